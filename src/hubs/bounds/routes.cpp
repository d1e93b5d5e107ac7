#include "hubs/bounds/routes.hpp"

#include "hubs/distances.hpp"

namespace tiernet::hubs {
namespace {

Table distances_over_both_layers(const Instance& instance, Pace& pace) {
  Table length = instance.access().unit;
  for (int a = 0; a < instance.node_count; ++a) {
    for (int b = 0; b < instance.node_count; ++b)
      length[a][b] = std::min(length[a][b], instance.backbone().unit[a][b]);
  }
  return shortest_distances(std::move(length), pace);
}

double load_beyond_cluster(const Instance& instance, int node) {
  std::vector<double> volumes;
  for (const Partner& partner : instance.volumes[node]) volumes.push_back(partner.amount);
  std::sort(volumes.begin(), volumes.end());
  double load = 0;
  for (int rank = 0; rank < std::ssize(volumes) - (instance.cluster_size.max - 1); ++rank)
    load += volumes[rank];
  return load;
}

void find_ties(const Instance& instance, const Routes& routes, int node, double* tie) {
  const LayerTables& access = instance.access();
  const int count = instance.node_count;
  const double load = routes.outside_load[node];
  if (access.topology == Topology::star) {
    std::copy_n(access.cost[node], count, tie);
  } else if (load == 0) {
    std::fill_n(tie, count, *std::min_element(access.cost[node], access.cost[node] + count));
  } else {
    std::fill_n(tie, count, kNotAllowed);
    for (int next = 0; next < count; ++next) {
      const double first = access.cost[node][next] + load * access.unit[node][next];
      for (int hub = 0; hub < count; ++hub)
        tie[hub] = std::min(tie[hub], first + load * routes.access[next][hub]);
    }
    for (int hub = 0; hub < count; ++hub) {
      if (tie[hub] != kNotAllowed) tie[hub] -= load * routes.access[node][hub];
    }
  }
  tie[node] = 0;
}

}  // namespace

Routes::Routes(const Instance& instance, Pace& pace) {
  const int count = instance.node_count;
  if (instance.has_traffic()) anyhow = distances_over_both_layers(instance, pace);
  for (const Demand& demand : instance.demands)
    least_traffic += demand.volume * anyhow[demand.from][demand.to];
  if (!instance.single_hub()) return;
  if (instance.has_traffic()) {
    access = instance.access().unit;
    for (int node = 0; node < count; ++node) access[node][node] = 0;
    if (instance.access().topology != Topology::star) access = shortest_distances(std::move(access), pace);
  }
  for (int node = 0; node < count; ++node) outside_load.push_back(load_beyond_cluster(instance, node));
  tie.assign(count, 0);
  if (instance.access().topology == Topology::full) return;
  for (int node = 0; node < count && pace.spend(outside_load[node] > 0 ? count * count : count); ++node)
    find_ties(instance, *this, node, tie[node]);
}

}  // namespace tiernet::hubs
