#include "tree/joining.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "edit/all_designs.hpp"
#include "support/seeds.hpp"

namespace tiernet::tree {
namespace {

TreeProblem with_optional_customers(const TreeProblem& problem) {
  TreeSpec spec = problem.spec();
  for (TreeNode& node : spec.nodes) {
    if (node.level) node.prize = 0;
  }
  return {std::move(spec), problem.sizes()};
}

// The least rise in cost of a design that has all of `design` and serves just one more customer.
double least_rise(const std::vector<TreeDesign>& designs, const TreeDesign& design, int joined) {
  double least = kNotAllowed;
  for (const TreeDesign& other : designs) {
    const auto is_alike = [&](const TreeCustomer& before, const TreeCustomer& now) {
      return before.node == joined ? now.level.has_value() : now.level == before.level;
    };
    const auto has_link = [&](const TreeLink& link) {
      return std::ranges::any_of(other.links, [&](const TreeLink& own) {
        return own.edge == link.edge && own.to == link.to && own.level == link.level;
      });
    };
    const auto has_facility = [&](const TreeFacility& facility) {
      return std::ranges::count(other.facilities, facility.node, &TreeFacility::node) > 0;
    };
    if (std::ranges::equal(design.customers, other.customers, is_alike) &&
        std::ranges::all_of(design.links, has_link) && std::ranges::all_of(design.facilities, has_facility))
      least = std::min(least, other.objective.value_or(0) - design.objective.value_or(0));
  }
  return least;
}

TEST(Joining, EveryFigureIsThatOfAValidExtension) {
  int figures = 0, cheapest = 0;
  testing::for_each_seed(25, [&](Random& random) {
    const TreeProblem problem = with_optional_customers(testing::random_tiny_problem(random, false));
    const std::vector<TreeDesign> designs = testing::all_designs(problem);
    for (std::size_t index = 0; index < designs.size(); index += 1 + designs.size() / 12) {
      const JoiningCosts costs = joining_costs(problem, designs[index]);
      double total = designs[index].objective.value_or(0);
      std::size_t links = designs[index].links.size();
      for (const JoiningCosts::Branch& branch : costs.branches) {
        total += branch.cost;
        links += branch.links.size();
      }
      const CheckResult checked = check(problem, costs.extended);
      for (const Violation& violation : checked.violations) ADD_FAILURE() << violation.message;
      EXPECT_NEAR(checked.objective, total, 1e-9);
      EXPECT_EQ(costs.extended.links.size(), links);
      for (const JoiningCosts::Customer& customer : costs.customers) {
        const double least = least_rise(designs, designs[index], customer.node);
        EXPECT_GE(customer.alone.value_or(kNotAllowed), least - 1e-9);
        if (least == kNotAllowed || problem.spec().trunk_path) continue;
        ++figures;
        if (customer.alone.value_or(kNotAllowed) < least + 1e-9) ++cheapest;
      }
    }
  });
  EXPECT_TRUE(!testing::runs_all_seeds() || cheapest > 0.9 * figures) << cheapest << " of " << figures;
}

}  // namespace
}  // namespace tiernet::tree
