// Money and protection on problems that are built by hand, and curves of budgets against enumeration.
#include <gmock/gmock.h>

#include "support/seeds.hpp"
#include "tree/enumeration.hpp"
#include "tree/random_sizes.hpp"

namespace tiernet::testing {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;

// One level. The first node is the root, and those with a load are customers.
TreeSpec one_level(const std::vector<double>& loads, const std::vector<std::pair<int, int>>& edges) {
  TreeSpec spec;
  spec.levels = {"main"};
  spec.roots = {0};
  for (const double load : loads) {
    spec.nodes.push_back({"n" + std::to_string(spec.nodes.size()), {}, {}, {}, {}, load, {}});
    if (load > 0) spec.nodes.back().level = 0;
  }
  for (const auto& [from, to] : edges)
    spec.edges.push_back({from, to, {10}, false, 1, 0, "street " + std::to_string(spec.edges.size())});
  return spec;
}

TEST(Protection, NamesTheStreetWithNoWayRoundAndItsLoad) {
  const TreeSpec spec = one_level({0, 0, 0, 3, 4}, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 2}});
  const TreeDesign design = solve(TreeProblem(spec, {}, {.max_cut_load = 5}));
  EXPECT_EQ(design.status, Status::infeasible);
  ASSERT_EQ(design.reasons.size(), 1);
  EXPECT_THAT(design.reasons.front(), AllOf(HasSubstr("\"street 0\""), HasSubstr("a load of 7")));

  const TreeDesign ring = solve(TreeProblem(spec, {}, {.max_cut_load = 0, .reliable = {true, true}}));
  EXPECT_EQ(ring.objective, 50);
  EXPECT_EQ(ring.spare_links.size(), 1);
}

TEST(Protection, SizesEveryLinkOfARingForAllOfItsLoad) {
  const TreeSizes sizes{.link_types = {{{"thin", 4, 1}, {"thick", 7, 5}}}};
  const TreeSpec spec = one_level({0, 3, 4}, {{0, 1}, {1, 2}, {2, 0}});
  EXPECT_EQ(solve(TreeProblem(spec, sizes)).objective, 22);
  EXPECT_EQ(solve(TreeProblem(spec, sizes, {.max_cut_load = 0})).objective, 45);
}

// The two light customers hang from spurs, although the heavy one is protected through them.
TEST(Protection, LetsAOneWaySpareLinkSaveSomeCustomersOfASpur) {
  TreeSpec spec = one_level({0, 1, 1, 9}, {{0, 1}, {0, 2}, {1, 3}, {2, 3}, {1, 2}});
  spec.edges[2].oneway = spec.edges[3].oneway = true;
  spec.edges[4].cost = {1000};
  SolveOptions options;
  options.on_progress = [](const Progress& progress) { EXPECT_LE(progress.bound.value_or(0), 40); };
  EXPECT_EQ(solve(TreeProblem(spec, {}, {.max_cut_load = 1}), options).objective, 40);
}

TEST(Money, TakesCostsNearTheLargestAmount) {
  TreeSpec spec = one_level({0, 3, 4}, {{0, 1}, {0, 2}});
  spec.nodes[1].prize = 30;
  spec.nodes[2].prize = 20;
  const Units units{.money = 1e13};
  EXPECT_EQ(solve(in_other_units({spec, {}, {.budget = 15}}, units)).objective, 30e13);
  EXPECT_EQ(solve(in_other_units({spec, {}, {.min_served_load = 5}}, units)).objective, 20e13);
}

TEST(Money, SaysHowFarALimitIsOutOfReach) {
  TreeSpec spec = one_level({0, 3, 4, 2}, {{0, 1}, {1, 2}});
  spec.nodes[3].prize = 1;
  EXPECT_THAT(solve(TreeProblem(spec, {}, {.budget = 15})).reasons,
              Contains(HasSubstr("costs 20 to build, 5 more than the budget of 15")));
  EXPECT_THAT(solve(TreeProblem(spec, {}, {.min_served_load = 8})).reasons,
              Contains(HasSubstr("a load of 7, which is 1 below the min_served_load of 8")));
}

TEST(SolveBudgets, MatchesEnumerationAtEachBudget) {
  for_each_seed(120, [](Random& random) {
    const TreeProblem problem = random_problem_with_goals(random, 4);
    const std::vector<double> budgets{1.0 * random.below(30), 1.0 * random.below(200), 0, kNoLimit};
    const std::vector<TreeDesign> designs = solve_budgets(problem, {}, budgets);
    ASSERT_EQ(designs.size(), budgets.size());
    for (std::size_t index = 0; index < budgets.size(); ++index) {
      TreeGoals goals = problem.goals();
      goals.budget = budgets[index];
      const auto optimum = enumerated_optimum(problem.with_goals(goals));
      ASSERT_EQ(designs[index].status, optimum ? Status::optimal : Status::infeasible);
      EXPECT_NEAR(designs[index].objective.value_or(0), optimum.value_or(0), 1e-6 * optimum.value_or(0));
    }
  });
}

TEST(SolveBudgets, SharesDesignsAndBoundsBetweenUnfinishedSolves) {
  for_each_seed(8, [](Random& random) {
    const TreeProblem problem = with_random_money(random_loose_problem(random, 120), random);
    SolveOptions options;
    options.time_limit = 0.25;
    const std::vector<TreeDesign> designs = solve_budgets(problem, options, {100, 200, 400, 800});
    for (std::size_t index = 1; index < designs.size(); ++index) {
      const TreeDesign& smaller = designs[index - 1];
      EXPECT_LE(designs[index].objective.value_or(kNoLimit),
                smaller.objective.value_or(kNoLimit) * (1 + 1e-6));
      EXPECT_LE(designs[index].bound.value_or(0), smaller.objective.value_or(kNoLimit) * (1 + 1e-9));
    }
  });
}

TEST(SolveBudgets, RefusesABadBudget) {
  EXPECT_THROW(solve_budgets(TreeProblem(one_level({0, 1}, {{0, 1}})), {}, {5, -1}), InputError);
}

}  // namespace
}  // namespace tiernet::testing
