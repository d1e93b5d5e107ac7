#include "protection/rounding.hpp"

#include <algorithm>
#include <cmath>

namespace tiernet::protection {
namespace {

class Cover {
 public:
  Cover(const CyclePool& pool, std::vector<double> loads)
      : pool_(pool), copies_(pool.size(), 0), lacking_(std::move(loads)) {}

  double copies(int cycle) const { return copies_[cycle]; }

  void add(int cycle, double copies) {
    copies_[cycle] += copies;
    for_each_protected(cycle, [&](int edge, double units) { lacking_[edge] -= units * copies; });
  }

  // A cycle's worth only falls as others are added, so a stale one at the top is just weighed again.
  void fill(const std::vector<int>& cycles) {
    Heap<double> queue;
    for (const int cycle : cycles) queue.push(-kNoLimit, cycle);
    while (!queue.empty()) {
      const int cycle = queue.pop().item;
      double gain = 0;
      double repeats = kNoLimit;
      for_each_protected(cycle, [&](int edge, double units) {
        if (lacking_[edge] <= 0) return;
        gain += std::min(units, lacking_[edge]);
        repeats = std::min(repeats, std::floor(lacking_[edge] / units));
      });
      if (gain == 0) continue;
      const double price = pool_[cycle].cost / gain;
      if (queue.empty() || price <= queue.top().key) add(cycle, std::max(1.0, repeats));
      queue.push(price, cycle);
    }
  }

  void trim(std::vector<int> cycles) {
    std::erase_if(cycles, [&](int cycle) { return copies_[cycle] == 0; });
    std::stable_sort(cycles.begin(), cycles.end(),
                     [&](int a, int b) { return pool_[a].cost > pool_[b].cost; });
    for (const int cycle : cycles) {
      double needless = copies_[cycle];
      for_each_protected(cycle, [&](int edge, double units) {
        needless = std::min(needless, std::floor(-lacking_[edge] / units));
      });
      add(cycle, -needless);
    }
  }

 private:
  template <class Visit>
  void for_each_protected(int cycle, const Visit& visit) const {
    for (const int edge : pool_[cycle].edges) visit(edge, 1);
    for (const int edge : pool_[cycle].chords) visit(edge, 2);
  }

  const CyclePool& pool_;
  std::vector<double> copies_;
  std::vector<double> lacking_;
};

}  // namespace

void complete_design(const Instance& instance, const CyclePool& pool, std::span<const double> copies,
                     std::vector<Route> routes, Record& record) {
  constexpr int kMostTried = 3000;
  const std::vector<double> loads = instance.loads(routes);
  Cover cover(pool, loads);
  std::vector<int> cycles;
  for (int cycle = 0; cycle < pool.size(); ++cycle) {
    const double wanted = cycle < std::ssize(copies) ? copies[cycle] : 0;
    if (wanted > 0) cover.add(cycle, std::floor(wanted + 1e-5));
    if (wanted > 0 || cycle < kMostTried + instance.graph.edge_count()) cycles.push_back(cycle);
  }
  cover.fill(cycles);
  cover.trim(cycles);

  ProtectionDesign design;
  std::vector<double> spare(loads.size(), 0);
  for (const int cycle : cycles) {
    if (cover.copies(cycle) == 0) continue;
    design.cycles.push_back({pool[cycle].edges, cover.copies(cycle)});
    for (const int edge : pool[cycle].edges) spare[edge] += cover.copies(cycle);
  }
  double cost = 0;
  for (int edge = 0; edge < instance.graph.edge_count(); ++edge) {
    if (loads[edge] + spare[edge] == 0) continue;
    design.links.push_back(
        {{edge, instance.graph.ends(edge).from, instance.graph.ends(edge).to}, loads[edge], spare[edge]});
    cost += instance.cost[edge] * (loads[edge] + spare[edge]);
  }
  if (cost >= record.objective()) return;
  design.routes = std::move(routes);
  design.routes.insert(design.routes.end(), instance.fixed_routes.begin(), instance.fixed_routes.end());
  std::ranges::stable_sort(design.routes, {}, &Route::demand);
  record.add(std::move(design));
}

}  // namespace tiernet::protection
