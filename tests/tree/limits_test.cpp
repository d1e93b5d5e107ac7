// The bounds and heuristics for limits, each alone. The exact model would hide their faults from whole
// solves.
#include "steiner/solve.hpp"
#include "support/seeds.hpp"
#include "tree/enumeration.hpp"
#include "tree/limits/flow_model.hpp"
#include "tree/limits/neighbourhood_search.hpp"
#include "tree/limits/placement.hpp"
#include "tree/random_problem.hpp"

namespace tiernet::testing {
namespace {

using namespace tree;

TreeProblem random_limited_problem(Random& random, int most_nodes) {
  TreeSpec spec = random_spec(random, most_nodes);
  add_limits(spec, random);
  return TreeProblem(std::move(spec));
}

Cost relaxed_optimum(const RelaxedInstance& relaxed) {
  return steiner::solve(relaxed.instance, {}, Stop()).bound + relaxed.constant;
}

TEST(Relaxations, NeverExceedTheOptimumAndOftenGainByThePrices) {
  int gains = 0;
  for_each_seed(1500, [&](Random& random) {
    const TreeProblem problem = random_limited_problem(random, 6);
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    const CostScale scale(problem);
    const LimitedInstance limited(problem, scale);
    const FacilityPrices prices = price_facilities(limited, Stop());
    const FacilityPrices none{std::vector<Cost>(prices.change.size(), 0), {}};
    for (const bool moves : {false, true}) {
      const Cost trenches = relaxed_optimum(trench_relaxation(limited, moves));
      const Cost priced = relaxed_optimum(layered_relaxation(limited, moves, prices));
      EXPECT_LE(scale.cost(trenches + priced), *optimum * (1 + 1e-12));
      gains += static_cast<int>(priced > relaxed_optimum(layered_relaxation(limited, moves, none)));
    }
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(gains, 20);
}

TEST(FlowModel, AloneFindsTheOptimum) {
  for_each_seed(500, [](Random& random) {
    const TreeProblem problem = random_limited_problem(random, 6);
    const CostScale scale(problem);
    const LimitedInstance limited(problem, scale);
    const SolveOptions options;
    Monitor monitor(options);
    tree::Record record(problem, monitor, scale.grid());
    record.offer_bound(0);
    BestNetwork best(limited, record);
    const auto model = FlowModel::build(limited, best, random);
    while (!best.is_proved()) model->run(1'000'000, Stop());
    const TreeDesign design = record.result();
    const auto optimum = enumerated_optimum(problem);
    ASSERT_EQ(design.status, optimum ? Status::optimal : Status::infeasible);
    EXPECT_NEAR(design.objective.value_or(0), optimum.value_or(0), 1e-7);
  });
}

TEST(NeighbourhoodSearch, KeepsEveryRuleAndKnowsItsCost) {
  int complete = 0;
  for_each_seed(600, [&](Random& random) {
    const TreeProblem problem = random_limited_problem(random, 25);
    const CostScale scale(problem);
    const LimitedInstance limited(problem, scale);
    NeighbourhoodSearch search(limited, random);
    search.start_from({}, Stop());
    search.run(50'000, Stop());
    const Network& network = search.network();
    EXPECT_EQ(network.cost(), limited.cost_of(network.arcs()));
    if (network.missing() > 0) return;
    ++complete;
    const CheckResult checked = check(problem, limited.layering().design(network.arcs()));
    for (const Violation& violation : checked.violations) ADD_FAILURE() << violation.message;
    EXPECT_NEAR(checked.objective, scale.cost(network.cost()), 1e-7);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(complete, 150);
}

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
