#include "hubs/search/wiring.hpp"

namespace tiernet::hubs {
namespace {

// Above this, traffic in a full layer is taken to use the direct links.
constexpr int kLargestRoutedFullLayer = 10;

}  // namespace

std::vector<double> WiringTask::loads() const {
  std::vector<double> load(nodes.size(), 0);
  for (const Demand& flow : flows) {
    load[flow.from] += flow.volume;
    load[flow.to] += flow.volume;
  }
  return load;
}

double wire_full(const WiringTask& task, std::vector<Join>& joins) {
  const int size = task.size();
  const bool routed = !task.flows.empty() && size <= kLargestRoutedFullLayer;
  Table distance(routed ? size : 0, 0);
  double cost = 0;
  joins.clear();
  for (int a = 0; a < size; ++a) {
    for (int b = 0; b < a; ++b) {
      joins.push_back({a, b});
      cost += task.cost(a, b);
      if (routed) distance.set_both(a, b, task.unit(a, b));
    }
  }
  shorten_all(distance);
  for (const Demand& flow : task.flows)
    cost += flow.volume * (routed ? distance[flow.from][flow.to] : task.unit(flow.from, flow.to));
  task.work += 4L * size * size;
  return cost;
}

double wire_star(const WiringTask& task, std::vector<Join>& joins) {
  const std::vector<double> load = task.loads();
  double least = kNotAllowed;
  int best = 0;
  for (int centre = 0; centre < task.size(); ++centre) {
    double cost = 0;
    for (int node = 0; node < task.size() && cost < least; ++node)
      cost += task.price(centre, node, load[node]);
    if (cost >= least) continue;
    least = cost;
    best = centre;
  }
  joins.clear();
  for (int node = 0; node < task.size(); ++node) {
    if (node != best) joins.push_back({best, node});
  }
  task.work += 2L * task.size() * task.size();
  return least;
}

RingSlot cheapest_slot(const GuideLayer& layer, std::span<const int> ring, int node, double flow) {
  RingSlot best{ring.empty() ? 0 : kNotAllowed, 0};
  const int size = static_cast<int>(ring.size());
  for (int place = 0, before = size - 1; place < size; before = place++) {
    const double cost = layer.price(node, ring[before], flow) + layer.price(node, ring[place], flow) -
                        layer.price(ring[before], ring[place], flow);
    if (cost < best.cost) best = {cost, place};
  }
  return best;
}

}  // namespace tiernet::hubs
