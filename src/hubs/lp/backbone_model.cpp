#include "hubs/lp/backbone_model.hpp"

namespace tiernet::hubs {

BackboneModel::BackboneModel(const Instance& problem, const MasterCase& covered, Master& master)
    : instance(problem),
      topology(problem.backbone().topology),
      centre(covered.centre),
      links(problem, kBackbone, topology == Topology::full ? 0 : 1, master) {
  if (topology == Topology::none) return;
  for (int node = 0; node < instance.node_count; ++node) {
    if (instance.must_be_hub(node) && !instance.must_be_hub(root)) root = node;
  }
  const int degree = topology == Topology::tree ? 1 : topology == Topology::ring ? 2 : covered.counts.min - 1;
  for (int hub = 0; hub < instance.node_count; ++hub) {
    if (topology != Topology::star) {
      MasterRow& row = master.rows.emplace_back(0, 0);
      for (int other = 0; other < instance.node_count; ++other) links.add_term(row, other, hub, 1);
      if (degree > 0) row.add(hub, -degree);
      if (topology == Topology::tree) row.members.push_back({root, hub, 1});
    } else if (hub == centre) {
      master.columns[hub].lower = 1;
    } else if (instance.backbone().edge[centre][hub] < 0) {
      master.columns[hub].upper = 0;
    } else {
      master.columns[hub].cost += instance.backbone().cost[centre][hub];
    }
  }
}

std::vector<HubsLink> BackboneModel::built(std::span<const double> x) const {
  std::vector<HubsLink> found;
  links.append_built(x, found);
  for (int hub = 0; topology == Topology::star && hub < instance.node_count; ++hub) {
    if (hub != centre && x[hub] > 0.5) found.push_back(instance.link(kBackbone, centre, hub));
  }
  return found;
}

}  // namespace tiernet::hubs
