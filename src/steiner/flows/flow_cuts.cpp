#include "steiner/flows/flow_cuts.hpp"

#include <algorithm>

#include "graph/marks.hpp"
#include "steiner/flows/flow_bound.hpp"

namespace tiernet::steiner {

std::vector<Row> rows_of_flows(const Instance& instance, const FlowState& state, Cost least_dual,
                               long most_entries, const Stop& stop) {
  const Digraph& graph = instance.graph;
  std::vector<Row> rows;
  Marks inside(graph.node_count());
  std::vector<int> cut;
  long room = most_entries;
  const auto add_nest = [&](std::span<const Reached> nodes, Cost length) {
    inside.clear();
    cut.clear();
    Cost paid = 0;
    for (std::size_t index = 0; index < nodes.size() && room > 0; ++index) {
      inside.add(nodes[index].node);
      for (const int arc : graph.in(nodes[index].node)) cut.push_back(arc);
      const Cost dual = (index + 1 < nodes.size() ? nodes[index + 1].distance : length) - paid;
      if (dual < least_dual) continue;
      paid += dual;
      std::erase_if(cut, [&](int arc) { return inside.has(graph.tail(arc)); });
      room -= std::ssize(cut);
      rows.push_back(cut_row(cut, static_cast<double>(dual), nodes.front().node));
    }
  };
  flow_bound(instance, state, stop, add_nest);
  for (int node = kRoot + 1; node < graph.node_count(); ++node) {
    if (const float toll = state.toll[node]; toll >= static_cast<float>(least_dual))
      rows.push_back(instance.is_terminal(node) ? entry_row(graph, node, toll)
                                                : balance_row(graph, node, toll));
  }
  return rows;
}

}  // namespace tiernet::steiner
