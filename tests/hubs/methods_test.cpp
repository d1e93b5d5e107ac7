// Each exact method and each bound alone, with no heuristic whose design could hide a wrong bound.
#include "hubs/bounds/lagrangian.hpp"
#include "hubs/brute_force.hpp"
#include "hubs/exact/enumeration.hpp"
#include "hubs/lp/assigned_clustering.hpp"
#include "hubs/lp/master_search.hpp"
#include "hubs/obstacles.hpp"
#include "hubs/random_problem.hpp"
#include "hubs/search/annealing.hpp"
#include "support/seeds.hpp"

namespace tiernet::testing {
namespace {

// What one method needs, with a record of its own.
struct Bench {
  explicit Bench(const HubsProblem& problem) : instance(problem), record(problem, monitor, instance.grid) {}

  bool is_plainly_infeasible() const { return !hubs::plain_obstacles(instance).empty(); }
  double proved_optimum() const {
    EXPECT_TRUE(record.settled());
    return record.result().objective.value_or(kNotAllowed);
  }

  SolveOptions options;
  Monitor monitor{options};
  hubs::Instance instance;
  hubs::Record record;
  hubs::Pace pace{monitor.stop()};
};

double by_enumeration(const HubsProblem& problem) {
  Bench bench(problem);
  if (bench.is_plainly_infeasible()) return kNotAllowed;
  enumerate_designs(bench.instance, hubs::Routes(bench.instance, bench.pace), bench.record, bench.pace);
  return bench.proved_optimum();
}

void expect_same_optimum(double found, double optimum) {
  if (found != optimum) {
    EXPECT_NEAR(found, optimum, 1e-6 * std::abs(optimum) + 1e-9);
  }
}

void expect_masters_find(const HubsProblem& problem, double optimum) {
  for (const hubs::ClusterModel model : {hubs::ClusterModel::generated, hubs::ClusterModel::assigned}) {
    Bench bench(problem);
    if (bench.is_plainly_infeasible() || !choose_cluster_model(bench.instance)) return;
    if (model == hubs::ClusterModel::assigned &&
        (bench.instance.has_pairs() || problem.spec().access == Topology::full))
      return;
    search_master(bench.instance, model, hubs::Counts(bench.instance, bench.pace), {}, bench.record,
                  bench.pace);
    expect_same_optimum(bench.proved_optimum(), optimum);
  }
}

// No bound may pass the optimum.
void expect_valid_bounds(const HubsProblem& problem, double optimum) {
  Bench bench(problem);
  if (bench.is_plainly_infeasible()) return;
  const hubs::Instance& instance = bench.instance;
  const double ceiling = optimum + 1e-11 * (1 + std::abs(optimum));
  const hubs::Counts counts(instance, bench.pace);
  const hubs::Routes routes(instance, bench.pace);
  ASSERT_LE(counts.bound(instance, instance.cluster_count) + routes.least_traffic, ceiling);
  raise_lagrangian_bounds(instance, counts, routes, bench.record, bench.pace);
  ASSERT_LE(bench.record.bound(), ceiling);
}

TEST(HubsMethods, MatchBruteForce) {
  for_each_seed(30, [](Random& random) {
    for_each_topology_pair([&](HubsRecipe recipe) {
      recipe.traffic = random.chance(0.5);
      recipe.several_hubs = random.chance(0.4);
      recipe.nodes = random.chance(0.1) ? random.between(1, 3) : random.between(4, recipe.traffic ? 6 : 7);
      recipe.most_edges = !recipe.traffic ? 14 : recipe.several_hubs ? 8 : 11;
      const HubsProblem problem = random_hubs_problem(random, recipe);
      const double optimum = brute_force_optimum(problem.spec());
      expect_same_optimum(by_enumeration(problem), optimum);
      expect_masters_find(problem, optimum);
      if (optimum != kNotAllowed) expect_valid_bounds(problem, optimum);
    });
  });
}

TEST(HubsMethods, MatchBruteForceWithAmountsOfAllSizes) {
  for_each_seed(12, [](Random& random) {
    for_each_topology_pair([&](HubsRecipe recipe) {
      WideAmounts amounts(random);
      const HubsProblem problem = random_wide_problem(random, recipe, amounts);
      const double optimum = brute_force_optimum(problem.spec());
      Bench bench(problem);
      if (bench.is_plainly_infeasible()) return;
      enumerate_designs(bench.instance, hubs::Routes(bench.instance, bench.pace), bench.record, bench.pace);
      amounts.expect_optimum(bench.record.result(), optimum, kCancelledGap);
      if (optimum != kNotAllowed) expect_valid_bounds(problem, optimum);
      // Rounding may keep a master from a proof, and leave that to the enumeration.
      if (const auto model = choose_cluster_model(bench.instance)) {
        Bench master(problem);
        search_master(master.instance, *model, hubs::Counts(master.instance, master.pace), {}, master.record,
                      master.pace);
        EXPECT_LE(master.record.bound(), optimum + 1e-11 * std::abs(optimum));
      }
    });
  });
}

// After a failed LP, the driver knows only the whole columns.
TEST(HubsMethods, ClustersFollowFromWholeColumnsAlone) {
  HubsSpec spec;
  spec.backbone = Topology::none;
  spec.access = Topology::tree;
  for (const char* id : {"a", "b", "c", "d"}) spec.nodes.emplace_back().id = id;
  spec.edges = {{0, 1, {1, 1}, {}, {}}, {2, 3, {1, 1}, {}, {}}};
  const HubsProblem problem(spec);
  const hubs::Instance instance(problem);
  hubs::Master master{std::vector<mip::Column>(4), {}};
  const hubs::AssignedClustering clustering(instance, master);
  std::vector<double> x{0, 1, 0, 1};
  while (x.size() < master.columns.size()) x.push_back(master.columns[x.size()].priority > 0 ? 1 : 0);
  hubs::MasterPoint point{x, hubs::Table(4, 0)};
  clustering.read(point);
  const std::vector<Cluster> clusters = clustering.round(point);
  ASSERT_EQ(clusters.size(), 2U);
  EXPECT_EQ(clusters[0].nodes, (std::vector{0, 1}));
  EXPECT_EQ(clusters[1].nodes, (std::vector{2, 3}));
}

// Too large for brute force, and large enough for cuts, branching and rings over rings.
TEST(HubsMethods, MasterMatchesEnumeration) {
  for_each_seed(5, [](Random& random) {
    for_each_topology_pair([&](HubsRecipe recipe) {
      recipe.nodes = random.between(recipe.access == Topology::ring ? 9 : 8, 10);
      recipe.most_edges = 60;
      const HubsProblem problem = random_hubs_problem(random, recipe);
      const double optimum = by_enumeration(problem);
      expect_masters_find(problem, optimum);
      if (optimum != kNotAllowed) expect_valid_bounds(problem, optimum);
    });
  });
}

TEST(HubsMethods, HeuristicAndTrafficBoundsEncloseTheOptimum) {
  int feasible = 0;
  int found = 0;
  for_each_seed(3, [&](Random& random) {
    for_each_topology_pair([&](HubsRecipe recipe) {
      recipe.several_hubs = random.chance(0.2);
      recipe.nodes = recipe.several_hubs                                                    ? 5
                     : recipe.access == Topology::ring && recipe.backbone == Topology::ring ? 9
                                                                                            : 7;
      recipe.most_edges = 60;
      recipe.traffic = true;
      const HubsProblem problem = random_hubs_problem(random, recipe);
      const double optimum = by_enumeration(problem);
      if (optimum == kNotAllowed) return;
      expect_valid_bounds(problem, optimum);
      Bench bench(problem);
      const hubs::Guide guide(bench.instance, bench.monitor.stop());
      hubs::Annealing(guide, bench.record, random.next()).run(5'000'000, bench.monitor.stop());
      EXPECT_GE(bench.record.objective(), optimum - 1e-6 * std::abs(optimum) - 1e-9);
      ++feasible;
      found += bench.record.objective() <= optimum + 0.02 * std::abs(optimum) ? 1 : 0;
    });
  });
  if (!runs_all_seeds()) return;
  EXPECT_GE(found, 0.8 * feasible);
}

}  // namespace
}  // namespace tiernet::testing
