#include "tree/size_obstacles.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/inspection.hpp"
#include "graph/heap.hpp"
#include "tree/resources.hpp"
#include "tree/topology.hpp"

namespace tiernet::tree {

SizeObstacles::SizeObstacles(const TreeProblem& problem) : problem_(problem), needs_(problem.level_count()) {
  for (int level = 0; level < problem.level_count(); ++level) {
    if (!problem.link_types(level).empty()) needs_[level] = needs_of(level);
  }
}

std::vector<SizeObstacles::Need> SizeObstacles::needs_of(int level) const {
  const int nodes = problem_.node_count();
  const Lists leaving = edges_leaving(problem_);
  std::vector<Need> needs(static_cast<std::size_t>(nodes) * problem_.level_count());
  Heap<Need> heap;
  const auto offer = [&](int state, Need need) {
    if (need < needs[state]) heap.push(needs[state] = need, state);
  };
  for (const int source : sources_of(problem_)) offer(source, {0, false});
  while (!heap.empty()) {
    const auto [need, state] = heap.pop();
    if (needs[state] < need) continue;
    const int node = state % nodes;
    const int own = state / nodes;
    if (own + 1 < problem_.level_count() && problem_.facility_cost(node, own) != kNotAllowed)
      offer(state + nodes, need);
    for (const int index : leaving[node]) {
      const TreeEdge& edge = problem_.edge(index);
      if (edge.cost[own] == kNotAllowed) continue;
      offer(own * nodes + (edge.from == node ? edge.to : edge.from),
            own == level ? Need{need.length + edge.length, true} : need);
    }
  }
  return needs;
}

std::string SizeObstacles::cause(int node, int level) const {
  const auto& names = problem_.spec().levels;
  const double load = problem_.node(node).load;
  for (int above = 0; above <= level; ++above) {
    if (above > 0 && !problem_.facility_types(above - 1).empty()) {
      const FacilityType& largest =
          *std::ranges::max_element(problem_.facility_types(above - 1), {}, &FacilityType::capacity);
      if (Inspection::exceeds(load, largest.capacity)) {
        return fmt::format(
            "its load of {:g} is {:g} above the capacity of {:g} of \"{}\", the largest facility type from "
            "{} to {}",
            load, load - largest.capacity, largest.capacity, largest.name, names[above - 1], names[above]);
      }
    }
    if (needs_[above].empty()) continue;
    const Need need = needs_[above][static_cast<std::size_t>(level) * problem_.node_count() + node];
    if (!need.has_link) continue;
    const auto rank = [&](const LinkType& type) {
      return Inspection::exceeds(load, type.capacity) ? std::pair(-type.capacity, 0.0)
                                                      : std::pair(-kNoLimit, type.drop);
    };
    const LinkType& best = *std::ranges::min_element(problem_.link_types(above), {}, rank);
    if (Inspection::exceeds(load, best.capacity)) {
      return fmt::format(
          "its load of {:g} is {:g} above the capacity of {:g} of \"{}\", the largest link type of level {}",
          load, load - best.capacity, best.capacity, best.name, names[above]);
    }
    const double drop = link_drop(best, need.length, load, problem_.drop_exponent(above));
    if (Inspection::exceeds(drop, problem_.max_drop(above), 2 * Inspection::kTolerance)) {
      return fmt::format(
          "even alone and in \"{}\", its shortest route drops {:g} on level {}, which is {:g} above the "
          "max_drop of {:g}",
          best.name, drop, names[above], drop - problem_.max_drop(above), problem_.max_drop(above));
    }
  }
  return {};
}

}  // namespace tiernet::tree
