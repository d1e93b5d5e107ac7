#include "hubs/bounds/allocation.hpp"

namespace tiernet::hubs {

Allocation::Allocation(const Instance& instance, const Counts& counts, const Routes& routes)
    : instance_(instance),
      routes_(routes),
      building_(instance.node_count, 0),
      rest_(counts.access),
      magnitude_(counts.magnitude),
      members_(instance.node_count) {
  // Where little traffic must leave the clusters, a node's first link says less than the counting bound.
  const Topology access = instance.access().topology;
  const auto exporters = std::ranges::count_if(routes.outside_load, [](double load) { return load > 0; });
  const bool by_ties = access == Topology::star || (access != Topology::full && access != Topology::ring &&
                                                    2 * exporters > instance.node_count);
  for (std::size_t count = 0; by_ties && count < rest_.size(); ++count) rest_[count] = -counts.revenue[count];
  for (int hub = 0; hub < instance.node_count; ++hub) {
    for (int node = 0; node < instance.node_count; ++node) {
      if (by_ties) building_[hub][node] = routes.tie[node][hub];
      if (instance.must_be_hub(node)) building_[hub][node] = kNotAllowed;
    }
    building_[hub][hub] = instance.may_be_hub(hub) ? instance.hub_cost(hub) : kNotAllowed;
  }
}

double Allocation::charge(int end, int other, int hub) const {
  return routes_.access[end][hub] + (routes_.anyhow[other][hub] - routes_.anyhow[end][hub]) / 2;
}

double Allocation::rebate(int end, int other, int hub) const {
  const Table& access = routes_.access;
  if (instance_.access().topology == Topology::star || access[end][hub] + access[other][hub] == kNotAllowed)
    return 0;
  // Nodes with few demands can take all their rebates, so those must leave each end half of the direct cost.
  // Otherwise the end that is far from the hub gets more, since it is unlikely to go there.
  const auto partners = std::min(std::ssize(instance_.volumes[end]), std::ssize(instance_.volumes[other]));
  if (partners < 2L * instance_.cluster_size.max) return charge(end, other, hub) - access[end][other] / 2;
  const double saving = std::max(0.0, access[end][hub] + access[other][hub] - access[end][other]);
  return std::clamp(access[end][hub] - access[end][other] / 2, 0.0, saving);
}

double Allocation::take_rebates(std::vector<std::pair<double, int>>& offers) const {
  if (const int most = instance_.cluster_size.max - 1; std::ssize(offers) > most) {
    std::nth_element(offers.begin(), offers.begin() + most, offers.end(), std::greater());
    offers.resize(most);
  }
  double sum = 0;
  for (const auto& offer : offers) sum += offer.first;
  return sum;
}

double Allocation::pick_members(int hub, const double* cost, const std::vector<double>& prices) {
  const auto gather = [&](double below) {
    ranked_.clear();
    for (int node = 0; node < instance_.node_count; ++node) {
      if (cost[node] - prices[node] < below && node != hub)
        ranked_.emplace_back(cost[node] - prices[node], node);
    }
  };
  const Range sizes = instance_.cluster_size;
  gather(0);
  const int taken = std::clamp(static_cast<int>(ranked_.size()), sizes.min - 1, sizes.max - 1);
  if (taken > std::ssize(ranked_)) gather(kNotAllowed);
  if (taken > std::ssize(ranked_)) return kNotAllowed;
  std::nth_element(ranked_.begin(), ranked_.begin() + taken, ranked_.end());
  double value = cost[hub] - prices[hub];
  members_[hub].assign(1, hub);
  for (int rank = 0; rank < taken; ++rank) {
    value += ranked_[rank].first;
    members_[hub].push_back(ranked_[rank].second);
  }
  return value;
}

double Allocation::solve(const Table& cost, const std::vector<double>& by_count, Ascent& ascent) {
  double sum = 0;
  double magnitude = magnitude_;
  prices_.clear();
  for (int node = 0; node < instance_.node_count; ++node) {
    sum += prices_.emplace_back(ascent[node]);
    magnitude += std::abs(ascent[node]);
    ascent.push(node, 1);
  }
  std::vector<std::tuple<bool, double, int>> offers;
  for (int hub = 0; hub < instance_.node_count; ++hub) {
    if (instance_.may_be_hub(hub))
      offers.emplace_back(!instance_.must_be_hub(hub), pick_members(hub, cost[hub], prices_), hub);
  }
  std::sort(offers.begin(), offers.end());
  std::pair best{kNotAllowed, 0};
  for (int count = 1; count <= instance_.cluster_count.max; ++count) {
    sum += std::get<1>(offers[count - 1]);
    if (count >= instance_.cluster_count.min) best = std::min(best, {sum + by_count[count], count});
  }
  hubs_.clear();
  for (int rank = 0; rank < best.second; ++rank) {
    hubs_.push_back(std::get<2>(offers[rank]));
    magnitude += std::abs(std::get<1>(offers[rank]));
    for (const int node : members_[hubs_.back()]) ascent.push(node, -1);
  }
  return rounded_down(best.first, magnitude + std::abs(best.first));
}

std::vector<double> raise_allocation_bound(const Instance& instance, const Counts& counts,
                                           const Routes& routes, Record& record, Pace& pace) {
  const int nodes = instance.node_count;
  Allocation allocation(instance, counts, routes);
  Table cost = allocation.building();
  Ascent ascent(60);
  std::vector<std::pair<double, int>> offers;
  for (int node = 0; node < nodes; ++node) {
    double least = kNotAllowed;
    for (int hub = 0; hub < nodes; ++hub) {
      offers.clear();
      for (const Partner& partner : instance.volumes[node]) {
        cost[hub][node] += partner.amount * allocation.charge(node, partner.node, hub);
        const double rebate = allocation.rebate(node, partner.node, hub);
        if (rebate > 0) offers.emplace_back(partner.amount * rebate, partner.node);
      }
      cost[hub][node] -= allocation.take_rebates(offers);
      if (hub != node) least = std::min(least, cost[hub][node]);
    }
    if (least == kNotAllowed) least = cost[node][node];
    ascent.add(least == kNotAllowed ? 0 : least, 1);
    if (!pace.spend(nodes * (5 + 12 * std::ssize(instance.volumes[node])))) return {};
  }
  std::vector<double> by_count = allocation.rest();
  for (std::size_t count = 1; count < by_count.size(); ++count) by_count[count] += counts.backbone[count];
  while (pace.spend(3L * nodes * nodes + 200L * nodes)) {
    const double bound = allocation.solve(cost, by_count, ascent);
    record.offer_bound(bound);
    if (!ascent.step(bound, record.objective())) break;
  }
  return ascent.best_values(nodes);
}

}  // namespace tiernet::hubs
