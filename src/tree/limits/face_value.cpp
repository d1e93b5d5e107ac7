#include "tree/limits/face_value.hpp"

#include <algorithm>
#include <atomic>

#include "tree/design/sizing.hpp"
#include "tree/solve_unlimited.hpp"

namespace tiernet::tree {
namespace {

TreeProblem at_face_value(const LimitedInstance& limited) {
  TreeSpec spec = limited.problem().spec();
  spec.facility_capacity = spec.reach = {};
  for (int level = 0; level < limited.problem().level_count(); ++level) {
    const double unit_cost = limited.links_of(level).cheapest(0).cost;
    for (TreeEdge& edge : spec.edges) edge.cost[level] += edge.trench_cost + edge.length * unit_cost;
    if (level > 0) add_to_facility_costs(spec, level - 1, limited.facilities_feeding(level).cheapest(0).cost);
  }
  for (TreeEdge& edge : spec.edges) edge.trench_cost = 0;
  return TreeProblem(std::move(spec));
}

// Whether some size of the level's links could cost its face value.
bool has_flat_size(const Catalogue& catalogue) {
  return std::ranges::any_of(catalogue.sizes(), [](const Size& size) { return size.load_cost == 0; });
}

}  // namespace

void add_to_facility_costs(TreeSpec& spec, int step, double cost) {
  spec.facility_cost.resize(spec.levels.size() - 1, 0);
  spec.facility_cost[step] += cost;
  for (TreeNode& node : spec.nodes) {
    if (!node.facility_cost.empty()) node.facility_cost[step] += cost;
  }
}

void solve_at_face_value(const LimitedInstance& limited, const SolveOptions& options, BestDesign& best,
                         const Stop& stop) {
  if (std::ranges::any_of(limited.problem().spec().edges, has_shared_trench) ||
      !std::ranges::all_of(limited.catalogues(), has_flat_size))
    return;
  const TreeProblem plain = at_face_value(limited);
  const CostScale scale(plain);
  std::atomic<bool> binds = false;
  const Stop until_binding(stop.remaining(), [&] { return binds || stop.requested(); });
  const auto on_design = [&](const TreeDesign& design, double face_value) {
    const std::optional<double> cost = best.offer(size_design(limited, {limited.layering().arcs_of(design)}));
    if (!cost || *cost > face_value * (1 + 1e-9)) binds = true;
  };
  // Adding up the costs of a part may have rounded upwards.
  const double safely = scale.all_whole() ? 1 : 1 - 1e-14;
  const auto on_bound = [&](double bound) { best.offer_bound(bound * safely); };
  solve_unlimited(plain, scale, options.seed, nullptr, {on_design, on_bound}, until_binding);
}

}  // namespace tiernet::tree
