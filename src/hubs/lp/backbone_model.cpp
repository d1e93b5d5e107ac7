#include "hubs/lp/backbone_model.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kStartingLinksByNode = 6;

void add_link_columns(BackboneModel& model, Master& master) {
  const Table& cost = model.instance.backbone().cost;
  const int priority = model.topology == Topology::full ? 0 : 1;
  for (int a = 0; a < cost.size(); ++a) {
    const std::vector<char> starts = cheapest_in_row(cost, a);
    for (int b = 0; b < cost.size(); ++b) {
      if (cost[a][b] == kNotAllowed) continue;
      int& column = model.column[a][b];
      column = b < a && !model.directed ? model.column[b][a] : master.add({cost[a][b], 0, 1, priority, true});
      if (starts[b] != 0) master.columns[column].resting = false;
    }
  }
}

void add_degree_rows(const BackboneModel& model, Range hubs, Master& master) {
  const int nodes = model.instance.node_count;
  const int degree = model.directed ? 1 : model.topology == Topology::ring ? 2 : hubs.min - 1;
  for (int hub = 0; hub < nodes; ++hub) {
    MasterRow& row = master.rows.emplace_back(0, 0);
    for (int other = 0; other < nodes; ++other) model.add_term(row, other, hub, 1);
    if (degree > 0) row.add(hub, -degree);
    if (model.topology == Topology::star) row.add(model.centre[hub], 1);
    if (model.topology == Topology::tree) row.members.push_back({model.root, hub, 1});
  }
}

void add_centre_rows(const BackboneModel& model, Range hubs, Master& master) {
  MasterRow one_centre(1, 1);
  for (int hub = 0; hub < model.instance.node_count; ++hub) {
    one_centre.add(model.centre[hub], 1);
    for (const bool from_below : {true, false}) {
      MasterRow& row = master.rows.emplace_back(from_below ? 0 : -mip::kInfinity, from_below ? mip::kInfinity : 0);
      for (int other = 0; other < model.instance.node_count; ++other) model.add_term(row, hub, other, 1);
      row.add(model.centre[hub], 1 - (from_below ? hubs.min : hubs.max));
    }
  }
  master.rows.push_back(std::move(one_centre));
}

}  // namespace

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

BackboneModel::BackboneModel(const Instance& problem, Range hubs, Master& master)
    : instance(problem),
      topology(problem.backbone().topology),
      directed(topology == Topology::tree || topology == Topology::star),
      column(problem.node_count, -1) {
  if (topology == Topology::none) return;
  for (int node = 0; node < instance.node_count; ++node) {
    if (instance.must_be_hub(node) && !instance.must_be_hub(root)) root = node;
    centre.push_back(topology == Topology::star ? master.add({0, 0, 1, 3}) : node);
  }
  add_link_columns(*this, master);
  add_degree_rows(*this, hubs, master);
  if (topology == Topology::star) add_centre_rows(*this, hubs, master);
}

std::vector<HubsLink> BackboneModel::links(std::span<const double> x) const {
  std::vector<HubsLink> built;
  for (int a = 0; a < instance.node_count; ++a) {
    for (int b = 0; b < a; ++b) {
      if (value(x, a, b) > 0.5 || value(x, b, a) > 0.5) built.push_back(instance.link(kBackbone, a, b));
    }
  }
  return built;
}

}  // namespace tiernet::hubs
