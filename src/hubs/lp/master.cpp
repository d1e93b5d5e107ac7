#include "hubs/lp/master.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kStartingLinksByNode = 6;

}  // namespace

double MasterRow::violation(const MasterPoint& point) const {
  double level = 0;
  for (const MemberTerm& term : members) level += term.weight * point.z[term.node][term.hub];
  for (std::size_t entry = 0; entry < columns.size(); ++entry)
    level += weights[entry] * point.x[columns[entry]];
  return std::max(lower - level, level - upper);
}

std::vector<char> cheapest_in_row(const Table& cost, int node) {
  std::vector<std::pair<double, int>> ranked;
  ranked.reserve(cost.size());
  for (int other = 0; other < cost.size(); ++other) ranked.emplace_back(cost[node][other], other);
  const int kept = std::min(kStartingLinksByNode, cost.size());
  std::partial_sort(ranked.begin(), ranked.begin() + kept, ranked.end());
  std::vector<char> chosen(cost.size(), 0);
  for (int rank = 0; rank < kept; ++rank) chosen[ranked[rank].second] = 1;
  return chosen;
}

LinkColumns::LinkColumns(const Instance& instance, Layer layer, int priority, Master& master)
    : directed(instance.layers[layer].topology == Topology::tree),
      instance_(instance),
      layer_(layer),
      column_(instance.node_count, -1) {
  const LayerTables& tables = instance.layers[layer];
  if (tables.topology == Topology::star) return;
  for (int a = 0; a < instance.node_count; ++a) {
    const std::vector<char> starts = cheapest_in_row(tables.cost, a);
    for (int b = 0; b < instance.node_count; ++b) {
      if (tables.edge[a][b] < 0) continue;
      int& column = column_[a][b];
      column = b < a && !directed ? column_[b][a] : master.add({tables.cost[a][b], 0, 1, priority, true});
      if (starts[b] != 0) master.columns[column].resting = false;
    }
  }
}

void LinkColumns::append_built(std::span<const double> x, std::vector<HubsLink>& links) const {
  for (int a = 0; a < column_.size(); ++a) {
    for (int b = 0; b < a; ++b) {
      if (between(x, a, b) > 0.5) links.push_back(instance_.link(layer_, a, b));
    }
  }
}

}  // namespace tiernet::hubs
