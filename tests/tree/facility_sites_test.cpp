#include "tree/facility_sites.hpp"

#include "support/seeds.hpp"
#include "tree/enumeration.hpp"
#include "tree/random_problem.hpp"

namespace tiernet::testing {
namespace {

// Long streets and dead ends between few customers, with costs that mostly allow the reduction.
TreeSpec sparse_streets(Random& random) {
  TreeSpec spec;
  spec.levels = {"a", "b", "c", "d"};
  spec.levels.resize(random.between(2, 4));
  const int levels = static_cast<int>(spec.levels.size());
  const auto amounts = [&](int count, int most) {
    std::vector<double> values(count);
    for (double& value : values) value = random.chance(0.04) ? kNotAllowed : random.below(most);
    return values;
  };
  spec.facility_cost = amounts(levels - 1, 6);
  spec.roots = {0};
  const int count = random.between(4, 8);
  for (int node = 0, customers = 0; node < count; ++node) {
    TreeNode& added = spec.nodes.emplace_back();
    added.id = std::to_string(node);
    if (random.chance(0.45) && ++customers <= 6 - levels) added.level = random.below(levels);
    if (added.level && random.chance(0.2)) added.prize = random.below(30);
    if (random.chance(0.15)) added.facility_cost = amounts(levels - 1, 6);
  }
  for (int edge = 1; edge < count + (levels < 4 ? random.below(2) : 0); ++edge) {
    TreeEdge& added = spec.edges.emplace_back();
    added.to = edge < count ? edge : random.below(count);
    added.from = edge < count && random.chance(0.7) ? edge - 1 : random.below(std::min(edge, count));
    added.cost = amounts(levels, 10);
    if (random.chance(0.9)) std::ranges::sort(added.cost, std::greater());
    added.oneway = random.chance(0.05);
  }
  return spec;
}

TEST(FacilitySites, ClosingTheNeedlessOnesKeepsTheOptimum) {
  int closed = 0;
  for_each_seed(1000, [&](Random& random) {
    TreeSpec spec = random.chance(0.8) ? sparse_streets(random) : random_spec(random, 5);
    const TreeProblem problem(spec);
    const std::vector<char> needless = tree::needless_sites(problem);
    for (int node = 0; node < problem.node_count(); ++node) {
      if (needless[node] != 0) spec.nodes[node].facility_cost.assign(problem.level_count() - 1, kNotAllowed);
      closed += needless[node];
    }
    EXPECT_EQ(enumerated_optimum(TreeProblem(spec)), enumerated_optimum(problem));
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(closed, 0);
}

}  // namespace
}  // namespace tiernet::testing
