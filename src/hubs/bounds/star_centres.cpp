#include "hubs/bounds/star_centres.hpp"

#include <numeric>

namespace tiernet::hubs {
namespace {

constexpr int kCentrePatience = 40;

// The relaxation's value about a centre, given what each hub is worth without its backbone link.
double bound_about(const Instance& instance, int centre, const std::vector<double>& worth,
                   const std::vector<double>& prices) {
  std::vector<double> others;
  for (int hub = 0; hub < instance.node_count; ++hub) {
    if (hub != centre) others.push_back(worth[hub] + instance.backbone().cost[centre][hub]);
  }
  const auto gaining =
      static_cast<int>(std::ranges::count_if(others, [](double value) { return value < 0; }));
  const int taken = std::clamp(gaining, instance.cluster_count.min - 1, instance.cluster_count.max - 1);
  std::nth_element(others.begin(), others.begin() + taken, others.end());
  others.resize(taken);
  others.push_back(worth[centre]);
  others.insert(others.end(), prices.begin(), prices.end());
  double magnitude = 0;
  for (const double term : others) magnitude += std::abs(term);
  return rounded_down(std::accumulate(others.begin(), others.end(), 0.0), 2 * magnitude);
}

}  // namespace

bool suits_centre_bounds(const Instance& instance) {
  return instance.backbone().topology == Topology::star && instance.access().topology == Topology::star &&
         instance.single_hub() && !instance.has_traffic() && !instance.has_pairs();
}

void raise_centre_bounds(const Instance& instance, const Counts& counts, const Routes& routes,
                         const std::vector<double>& prices, Record& record, Pace& pace) {
  const int nodes = instance.node_count;
  Allocation allocation(instance, counts, routes);
  Table cost = allocation.building();
  std::vector<double> bounds(nodes, -kNotAllowed);
  std::vector<char> ascended(nodes, 0);
  std::vector<std::vector<double>> price_sets{prices};
  std::vector<int> best_set(nodes, 0);
  while (pace.spend(15L * nodes * nodes)) {
    std::vector<double> worth(nodes);
    for (int hub = 0; hub < nodes; ++hub)
      worth[hub] = allocation.pick_members(hub, allocation.building()[hub], price_sets.back());
    for (int centre = 0; centre < nodes; ++centre) {
      const double bound = bound_about(instance, centre, worth, price_sets.back());
      if (bound > bounds[centre]) best_set[centre] = static_cast<int>(price_sets.size()) - 1;
      bounds[centre] = std::max(bounds[centre], bound);
    }
    const auto centre = static_cast<int>(std::ranges::min_element(bounds) - bounds.begin());
    record.offer_bound(bounds[centre]);
    if (bounds[centre] == kNotAllowed || std::exchange(ascended[centre], 1) != 0) return;

    for (int hub = 0; hub < nodes; ++hub)
      cost[hub][hub] =
          allocation.building()[hub][hub] + (hub == centre ? 0 : instance.backbone().cost[centre][hub]);
    Ascent ascent(kCentrePatience);
    for (const double price : price_sets[best_set[centre]]) ascent.add(price, 1);
    while (pace.spend(2L * nodes * nodes) &&
           ascent.step(allocation.solve(cost, allocation.rest(), ascent), record.objective())) {
    }
    price_sets.push_back(ascent.best_values(nodes));
  }
}

}  // namespace tiernet::hubs
