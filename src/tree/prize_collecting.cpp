#include "tree/prize_collecting.hpp"

#include <algorithm>

#include "steiner/prizes/solve_prizes.hpp"
#include "tree/supply.hpp"

namespace tiernet::tree {
namespace {

steiner::PrizeGraph prize_graph(const TreeProblem& problem, const CostScale& scale) {
  const auto ticks = [&](double cost) { return cost == kNotAllowed ? kInfiniteCost : scale.ticks(cost); };
  steiner::PrizeGraph prizes{{problem.node_count(), problem.spec().edges}, {}, {}};
  for (const TreeEdge& edge : problem.spec().edges) prizes.cost.push_back(ticks(edge.cost[0]));
  for (const TreeNode& node : problem.spec().nodes)
    prizes.prize.push_back(node.level ? ticks(node.prize.value_or(kNotAllowed)) : 0);
  return prizes;
}

TreeDesign design_of_tree(const TreeProblem& problem, const steiner::PrizeTree& found) {
  Supply supply(problem);
  for (const int root : found.roots) supply.of(root, 0) = Supply::kSource;
  for (const int arc : found.arcs) {
    const TreeEdge& edge = problem.edge(arc / 2);
    supply.of(arc % 2 == 0 ? edge.to : edge.from, 0) = arc / 2;
  }
  return supply.design(supply.highest_levels());
}

}  // namespace

bool is_prize_collecting(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  return problem.level_count() == 1 && !spec.trunk_path &&
         std::ranges::none_of(spec.edges, &TreeEdge::oneway) &&
         std::ranges::any_of(spec.nodes, [](const TreeNode& node) { return node.prize.has_value(); });
}

void solve_prize_collecting(const TreeProblem& problem, const CostScale& scale, std::uint64_t seed,
                            const TreeDesign* start, const Findings& findings, const Stop& stop) {
  steiner::PrizeSettings settings{scale.all_whole(),
                                  seed,
                                  {},
                                  [&](const steiner::PrizeTree& found) {
                                    findings.on_design(design_of_tree(problem, found),
                                                       scale.cost(found.cost));
                                  },
                                  [&](Cost bound) { findings.on_bound(scale.cost(bound)); }};
  if (start != nullptr) {
    settings.hint.resize(problem.edge_count());
    for (const TreeLink& link : start->links) {
      if (link.edge >= 0 && link.edge < problem.edge_count()) settings.hint[link.edge] = 1;
    }
  }
  steiner::solve_prizes(prize_graph(problem, scale), problem.spec().roots, settings, stop);
}

}  // namespace tiernet::tree
