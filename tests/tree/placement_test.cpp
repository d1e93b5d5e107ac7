#include "tree/design/placement.hpp"

#include "support/seeds.hpp"
#include "tree/enumeration.hpp"

namespace tiernet::testing {
namespace {

using tree::place_facilities;

TEST(Placement, IsExactForTwoLevelsOnATreeWithAFineGrid) {
  int feasible = 0;
  for_each_seed(600, [&](Random& random) {
    TreeSpec spec;
    spec.levels = {"upper", "lower"};
    spec.roots = {0};
    std::vector<int> edges;
    for (int node = 0; node < 8; ++node) {
      TreeNode& added = spec.nodes.emplace_back();
      added.id = std::to_string(node);
      if (random.chance(0.7)) added.level = random.chance(0.9) ? 1 : 0;
      added.facility_cost = {random.chance(0.3) ? kNotAllowed : random.between(0, 9)};
      if (node == 0) continue;
      const std::vector<double> costs{random.chance(0.2) ? kNotAllowed : random.between(3, 9),
                                      1.0 * random.between(0, 3)};
      spec.edges.push_back({random.below(node), node, costs, false, 1.0 * random.between(0, 3), 2, ""});
      edges.push_back(node - 1);
    }
    spec.facility_capacity = {1.0 * random.between(1, 4)};
    spec.reach = {kNoLimit, 1.0 * random.between(1, 6)};
    const TreeProblem problem(std::move(spec));
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    ++feasible;
    const CheckResult checked =
        check(problem, place_facilities(problem, edges, problem.spec().roots, 16, Stop()));
    EXPECT_TRUE(checked.violations.empty());
    EXPECT_EQ(checked.objective, *optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(feasible, 200);
}

}  // namespace
}  // namespace tiernet::testing
