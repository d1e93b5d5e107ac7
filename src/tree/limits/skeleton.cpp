#include "tree/limits/skeleton.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "steiner/solve.hpp"

namespace tiernet::tree {
namespace {

constexpr double kTicksOfAllArcs = 0x1p50;

// By state: the skeleton's node. All levels of a node become one, and so does its terminal unless it has a
// prize.
std::vector<int> merge_levels(const LimitedInstance& limited, steiner::InstanceBuilder& builder) {
  const TreeProblem& problem = limited.problem();
  std::vector<char> has_exit(problem.node_count(), 0);
  for (const TreeEdge& edge : problem.spec().edges) {
    has_exit[edge.from] = 1;
    if (!edge.oneway) has_exit[edge.to] = 1;
  }
  std::vector<int> merged(problem.node_count(), -1);
  const std::vector<int>& sources = sources_of(problem);
  const bool start_is_open =
      problem.spec().trunk_path && std::ranges::min(sources) != std::ranges::max(sources);
  builder.add_node(true, start_is_open ? 0 : 1);
  for (const int source : sources) merged[source] = start_is_open ? -1 : kRoot;
  std::vector<int> node_of(limited.state_count(), kRoot);
  for (int node = 0; node < problem.node_count(); ++node) {
    // A node that is only ever entered, as at the end of a drop, gets a layer of its own. Its one-way edges
    // then leave the streets undirected, for the stronger reductions.
    if (merged[node] < 0) merged[node] = builder.add_node(false, has_exit[node] != 0 ? 1 : 2);
    for (int level = 0; level < problem.level_count(); ++level)
      node_of[limited.layering().state(node, level)] = merged[node];
  }
  for (const int terminal : limited.terminals()) {
    const int node = limited.is_customer(terminal) ? limited.customer_node(terminal) : -1;
    node_of[terminal] = node < 0 || problem.node(node).prize ? builder.add_node(true, 3) : merged[node];
    builder.make_terminal(node_of[terminal]);
  }
  return node_of;
}

}  // namespace

Skeleton::Skeleton(const LimitedInstance& limited) : arc_of_(limited.arc_count(), kNoArc) {
  steiner::InstanceBuilder builder;
  const std::vector<int> node_of = merge_levels(limited, builder);
  const auto route = [&](int index) {
    const LimitedArc& arc = limited.arc(index);
    return std::tuple(node_of[arc.head], node_of[arc.tail], arc.kind, limited.layering().meaning(index).edge,
                      arc.is_link() ? 0 : limited.layering().meaning(index).node);
  };
  std::vector<int> order;
  double total = 0;
  for (const int index : limited.graph().arcs()) {
    const LimitedArc& arc = limited.arc(index);
    if (node_of[arc.tail] == node_of[arc.head]) continue;
    order.push_back(index);
    total += limited.least_cost(arc) + arc.length * limited.catalogue(arc).sizes().back().cost;
  }
  if (total > 0) ticks_per_unit_ = std::min(kTicksOfAllArcs / total, 1e300);
  std::ranges::stable_sort(order, {}, route);
  for (auto first = order.begin(); first != order.end();) {
    const auto last =
        std::find_if(first, order.end(), [&](int index) { return route(index) != route(*first); });
    double cost = kNotAllowed;
    for (const int index : std::span(first, last))
      cost = std::min(cost, limited.least_cost(limited.arc(index)));
    const LimitedArc& arc = limited.arc(*first);
    builder.add_arc(node_of[arc.tail], node_of[arc.head], ticks(cost), {first, last});
    first = last;
  }
  steiner::DerivedInstance built = std::move(builder).build();
  instance_ = std::move(built.instance);
  members_ = std::move(built.origins);
  for (const int arc : instance_.graph.arcs()) {
    for (const int member : members_[arc]) arc_of_[member] = arc;
  }
  state_of_.resize(instance_.graph.node_count());
  for (const int state : limited.graph().nodes()) state_of_[node_of[state]] = state;
}

Cost Skeleton::ticks(double cost) const {
  return static_cast<Cost>(std::min(cost * ticks_per_unit_, kTicksOfAllArcs));
}

std::vector<int> Skeleton::solve(long work_per_arc, std::uint64_t seed, const Stop& stop) const {
  steiner::Settings settings;
  settings.exact = false;
  settings.seed = seed;
  settings.work = work_per_arc * instance_.graph.arc_count();
  return steiner::solve(instance_, settings, stop).best.arcs;
}

}  // namespace tiernet::tree
