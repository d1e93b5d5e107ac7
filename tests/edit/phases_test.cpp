#include "tree/phases.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "edit/all_designs.hpp"
#include "support/messages.hpp"
#include "support/seeds.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet::tree {
namespace {

// A random tree of two levels whose links often share trenches.
struct PhasedTown {
  explicit PhasedTown(Random& random) {
    TreeSpec spec;
    spec.levels = {"high", "low"};
    spec.roots = {0};
    const int count = random.between(3, 7);
    for (int node = 0; node < count; ++node) {
      spec.nodes.push_back({std::to_string(node), {}, {}, 1, 0, 1, {1.0 * random.below(6)}});
      terms.revenue.push_back(random.below(6));
      if (node == 0) {
        design.facilities.push_back({0, 1});
        continue;
      }
      const int from = random.below(node);
      spec.edges.push_back(
          {from, node, {1.0 * random.below(5), 1.0 * random.below(5)}, false, 1, 1.0 * random.below(8), ""});
      design.links.push_back({node - 1, from, node, 0});
      if (random.chance(0.4)) {
        design.facilities.push_back({node, 1});
      } else {
        design.links.push_back({node - 1, from, node, 1});
      }
    }
    for (int node = 0; node < count; ++node) design.customers.push_back({node, 1});
    TreeGoals goals;
    if (random.chance(0.3)) {
      spec.edges.push_back({0, count - 1, {2, 2}, false, 1, 3, ""});
      design.spare_links.push_back({count - 1, 0, count - 1});
      goals.max_cut_load = count;
      terms.protects_every_year = false;
    }
    problem.emplace(std::move(spec), TreeSizes(), goals);
    terms.budgets = {1.0 * random.below(20), 1.0 * random.between(3, 15)};
    terms.years = random.between(1, 4);
    terms.discount_rate = random.below(3) * 0.2;
  }

  // Of the parts that these customers need.
  double cost_of(const Ledger& ledger, const std::vector<bool>& is_served) const {
    std::vector<bool> has_link(design.links.size()), has_facility(design.facilities.size()),
        is_dug(problem->edge_count());
    double cost = 0;
    for (const Ledger::CustomerEntry& customer : ledger.customers()) {
      for (Ledger::Feed feed = customer.feed; is_served[customer.node] && (feed.link || feed.facility);) {
        if (!feed.link) {
          if (!has_facility[*feed.facility]) cost += ledger.facilities()[*feed.facility].cost;
          has_facility[*feed.facility] = true;
          feed = ledger.facilities()[*feed.facility].feed;
          continue;
        }
        const int edge = design.links[*feed.link].edge;
        if (!has_link[*feed.link]) cost += ledger.links()[*feed.link].cost;
        if (!is_dug[edge]) cost += problem->edge(edge).trench_cost;
        has_link[*feed.link] = is_dug[edge] = true;
        feed = ledger.links()[*feed.link].feed;
      }
    }
    return cost;
  }

  // Over all chains of sets of customers, year by year.
  double best_revenue() const {
    const Ledger ledger(*problem, design);
    const int sets = 1 << problem->node_count();
    std::vector<double> costs, revenues(sets), best(sets);
    for (int set = 0; set < sets; ++set) {
      std::vector<bool> is_served;
      for (int node = 0; node < problem->node_count(); ++node) {
        is_served.push_back((set >> node & 1) != 0);
        if (is_served.back()) revenues[set] += terms.revenue[node];
      }
      costs.push_back(cost_of(ledger, is_served));
    }
    for (int year = 0; year < terms.years; ++year) {
      for (int set = sets - 1; set >= 0; --set) {
        for (int part = set; part > 0;) best[set] = std::max(best[set], best[part = (part - 1) & set]);
        const bool is_affordable = costs[set] <= terms.budgets[0] + year * terms.budgets[1];
        best[set] = is_affordable ? best[set] + revenues[set] * std::pow(1 + terms.discount_rate, -year) : -1;
      }
    }
    return std::ranges::max(best);
  }

  std::optional<TreeProblem> problem;
  TreeDesign design;
  PhaseTerms terms;
};

// Returns the discounted revenue of the years' networks, each of which must pass `check` within its money.
double expect_working_years(const TreeProblem& problem, const TreeDesign& design, const PhaseTerms& terms,
                            const Phases& phases) {
  TreeSpec spec = problem.spec();
  for (TreeNode& node : spec.nodes) {
    if (node.level) node.prize = 0;
  }
  TreeGoals goals = problem.goals();
  goals.budget = goals.min_served_load = 0;
  const Ledger end_state(problem, design);
  double revenue = 0;
  for (int year = 0; year < terms.years; ++year) {
    const auto is_built = [&](Phases::Year built) { return built && built <= year; };
    TreeDesign part;
    for (std::size_t i = 0; i < design.links.size(); ++i) {
      if (!is_built(phases.links[i])) continue;
      part.links.push_back(design.links[i]);
      part.link_sizes.push_back({end_state.links()[i].type});
      EXPECT_TRUE(is_built(phases.trenches[design.links[i].edge]));
    }
    for (std::size_t i = 0; i < design.spare_links.size(); ++i) {
      if (is_built(phases.spare_links[i])) part.spare_links.push_back(design.spare_links[i]);
    }
    for (std::size_t i = 0; i < design.facilities.size(); ++i) {
      if (is_built(phases.facilities[i])) part.facilities.push_back(design.facilities[i]);
    }
    for (const auto& [node, level] : design.customers) {
      part.customers.push_back({node, is_built(phases.customers[node]) ? level : std::nullopt});
      if (part.customers.back().level)
        revenue += terms.revenue[node] * std::pow(1 + terms.discount_rate, -year);
    }
    goals.budget += terms.budgets[std::min<std::size_t>(year, terms.budgets.size() - 1)];
    if (problem.spec().trunk_path && part.links.empty()) continue;
    for (const Violation& violation : check({spec, problem.sizes(), goals}, part).violations)
      ADD_FAILURE() << violation.message;
  }
  return revenue;
}

TEST(Phases, MatchEnumerationUnderTheirBound) {
  int trials = 0, best_found = 0;
  testing::for_each_seed(150, [&](Random& random) {
    const PhasedTown town(random);
    const Phases phases = plan_phases(*town.problem, town.design, town.terms);
    const double best = town.best_revenue();
    EXPECT_NEAR(expect_working_years(*town.problem, town.design, town.terms, phases),
                phases.discounted_revenue, 1e-9);
    EXPECT_LE(phases.discounted_revenue, best + 1e-9);
    EXPECT_GE(phases.bound, best - 1e-9);
    ++trials;
    if (phases.discounted_revenue > best - 1e-9) ++best_found;
  });
  EXPECT_GE(best_found, trials - trials / 50);
}

TEST(Phases, EachYearKeepsLimitsTrunksAndProtection) {
  testing::for_each_seed(20, [](Random& random) {
    const TreeProblem problem = testing::random_tiny_problem(random, random.chance(0.5));
    const std::vector<TreeDesign> designs = testing::all_designs(problem);
    const PhaseTerms terms{{1.0 * random.between(4, 12)}, {1, 5, 2, 0}, 0.1, 40};
    for (std::size_t index = 0; index < designs.size(); index += 1 + designs.size() / 3) {
      const Phases phases = plan_phases(problem, designs[index], terms);
      expect_working_years(problem, designs[index], terms, phases);
      double spent = 0;
      for (const Phases::Total& total : phases.totals) spent += total.spent;
      EXPECT_NEAR(spent, Ledger(problem, designs[index]).build_cost(), 1e-9);
    }
  });
}

TEST(Phases, RefuseTermsThatMakeNoSense) {
  Random random(0);
  const PhasedTown town(random);
  EXPECT_TRUE(refuses([&] { plan_phases(*town.problem, town.design, {{}, {}}); }, "first year"));
  EXPECT_TRUE(refuses([&] { plan_phases(*town.problem, town.design, {{1}, {-1}}); }, "revenue"));
  EXPECT_TRUE(refuses([&] { plan_phases(*town.problem, town.design, {{1}, {}, 0, 0}); }, "years"));
}

}  // namespace
}  // namespace tiernet::tree
