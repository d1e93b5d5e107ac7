#include "hubs/lp/assigned_clustering.hpp"

namespace tiernet::hubs {

AssignedClustering::AssignedClustering(const Instance& instance, Master& master)
    : instance_(instance), column_(instance.node_count, -1) {
  const int nodes = instance.node_count;
  const Table& cost = instance.access().cost;
  const bool is_star = instance.access().topology == Topology::star;
  if (!is_star) access_.emplace(instance, master);
  for (int node = 0; node < nodes; ++node) {
    column_[node][node] = node;
    const std::vector<char> starts = cheapest_in_row(cost, node);
    for (int hub = 0; hub < nodes && !instance.must_be_hub(node); ++hub) {
      if (hub == node || !instance.may_be_hub(hub) || (is_star && cost[node][hub] == kNotAllowed)) continue;
      column_[node][hub] =
          master.add({is_star ? cost[node][hub] : 0, 0, 1, is_star ? 1 : 0, starts[hub] == 0});
    }
  }
  const auto limit_size = [&](int hub, int size, double least, double most) {
    MasterRow& row = master.rows.emplace_back(least, most);
    row.add(hub, -size);
    for (int node = 0; node < nodes; ++node) row.members.push_back({node, hub, 1});
  };
  // An upper limit that only follows from the number of clusters would add rows and little else.
  const Range sizes = instance.cluster_size;
  const bool has_upper_limit = instance.spec.cluster_size.max.value_or(nodes) < nodes;
  for (int hub = 0; hub < nodes; ++hub) {
    if (sizes.min > 1) limit_size(hub, sizes.min, 0, mip::kInfinity);
    if (has_upper_limit) limit_size(hub, sizes.max, -mip::kInfinity, 0);
  }
}

mip::Constraint AssignedClustering::express(MasterRow row) {
  for (const MemberTerm& term : row.members) {
    const int column = column_[term.node][term.hub];
    const auto same = term.node == term.hub ? std::ranges::find(row.columns, column) : row.columns.end();
    if (same == row.columns.end()) {
      if (column >= 0) row.add(column, term.weight);
    } else if (const auto weight = row.weights.begin() + (same - row.columns.begin());
               (*weight += term.weight) == 0) {
      row.columns.erase(same);
      row.weights.erase(weight);
    }
  }
  return {std::move(row.columns), std::move(row.weights), row.lower, row.upper};
}

void AssignedClustering::read(MasterPoint& point) const {
  for (int node = 0; node < instance_.node_count; ++node) {
    for (int hub = 0; hub < instance_.node_count; ++hub) {
      if (column_[node][hub] >= 0) point.z[node][hub] = point.x[column_[node][hub]];
    }
  }
}

void AssignedClustering::separate(const MasterPoint& point, Pace& pace, std::vector<MasterRow>& cuts) const {
  if (access_) access_->separate(point, pace, cuts);
  // Other backbones have a stronger form of these cuts.
  const Topology backbone = instance_.backbone().topology;
  if (backbone != Topology::star && backbone != Topology::none) return;
  for (int node = 0; node < instance_.node_count; ++node) {
    for (int hub = 0; hub < instance_.node_count; ++hub) {
      if (point.z[node][hub] <= point.x[hub] + kLeastViolation) continue;
      MasterRow& row = cuts.emplace_back(-mip::kInfinity, 0);
      row.members = {{node, hub, 1}, {hub, hub, -1}};
    }
  }
}

void AssignedClustering::append_links(const MasterPoint& point, Pace& /*pace*/, HubsDesign& design) const {
  if (access_) return access_->columns().append_built(point.x, design.links);
  for (const Cluster& cluster : design.clusters) {
    for (const int node : cluster.nodes) {
      if (node != cluster.hubs.front())
        design.links.push_back(instance_.link(kAccess, node, cluster.hubs.front()));
    }
  }
}

std::vector<Cluster> AssignedClustering::round(const MasterPoint& point) const {
  const int nodes = instance_.node_count;
  std::vector<Cluster> clusters(nodes);
  const std::vector<int> linked = access_ ? access_->linked_hubs(point) : std::vector<int>(nodes, -1);
  for (int node = 0; node < nodes; ++node) {
    const double* share = point.z[node];
    const auto likeliest = static_cast<int>(std::max_element(share, share + nodes) - share);
    // With access links, z is not whole, and so is missing where the LP has failed.
    const int hub = point.x[node] >= 0.5                         ? node
                    : share[likeliest] == 0 && linked[node] >= 0 ? linked[node]
                                                                 : likeliest;
    if (point.x[hub] < 0.5) continue;
    clusters[hub].nodes.push_back(node);
    clusters[hub].hubs = {hub};
  }
  std::erase_if(clusters, [](const Cluster& cluster) { return cluster.nodes.empty(); });
  return clusters;
}

}  // namespace tiernet::hubs
