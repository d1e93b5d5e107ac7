#include "mesh/router.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
#include <utility>

namespace tiernet::mesh {
namespace {

// Which demands a step takes up and routes again, given a link in use. All are equally likely.
enum Rerouting : std::uint8_t { kAllAtItsNode, kFewOnIt, kAllOnItElsewhere, kAllOnIt, kReroutings };

constexpr int kFewDemands = 4;
constexpr double kHeatPerLinkCost = 0.05;

}  // namespace

Router::Router(const Instance& instance, MeshRecord& record, std::uint64_t seed)
    : instance_(instance), record_(record), random_(seed), tree_(instance.graph) {}

void Router::choose_hubs(std::vector<int> hubs) {
  hubs_ = std::move(hubs);
  paths_.assign(instance_.traffic_count(), {});
  load_.assign(instance_.edge_count(), 0);
  users_.assign(instance_.edge_count(), 0);
  cost_ = 0;
  for (const int hub : hubs_) cost_ += instance_.hub_cost[hub];
}

void Router::carry(int traffic, int sign) {
  for (const Path& path : paths_[traffic]) {
    for (const int index : path.edges) {
      const Edge& edge = instance_.edges[index];
      const bool was_built = users_[index] > 0;
      users_[index] += sign;
      load_[index] = users_[index] > 0 ? load_[index] + sign * path.volume : 0;
      cost_ += sign * (edge.unit_cost * path.volume + (was_built != (users_[index] > 0) ? edge.cost : 0));
    }
  }
}

// A link that is not built counts with `build_share` of its cost, since later demands may share it.
bool Router::route(int traffic, double build_share, int banned, const Guide* guide) {
  const Traffic& demand = instance_.traffic[traffic];
  // A share of a slight volume may round to 0, and parts of 0 would never end.
  const double least_part = std::max(instance_.splittable ? 1e-4 * demand.volume() : demand.volume(),
                                     std::numeric_limits<double>::denorm_min());
  for (double left = demand.volume(); left > 0;) {
    const auto room = [&](int edge) {
      return instance_.has_capacities ? instance_.edges[edge].capacity * (1 + 1e-12) - load_[edge] : kNoLimit;
    };
    const auto weight = [&](int index, int tail) {
      const Edge& edge = instance_.edges[index];
      const int head = edge.from + edge.to - tail;
      if (hubs_[instance_.group[head]] != head || index == banned) return kNotAllowed;
      // The margin for rounding is no room for a part.
      if (room(index) < left && edge.capacity - load_[index] < least_part) return kNotAllowed;
      if (users_[index] > 0) return edge.unit_cost * left;
      const double discount = guide != nullptr ? 1 - 0.98 * guide->edge[index] : 1;
      return edge.unit_cost * left + edge.cost * build_share * discount * std::max(1.0, left / room(index));
    };
    const int sink = hubs_[demand.delivery.sink];
    if (tree_.search({&hubs_[demand.source], 1}, weight, [&](int node) { return node == sink; }) < 0)
      return false;
    Path path{tree_.path_to(sink), left};
    for (const int edge : path.edges) {
      if (room(edge) < left)
        path.volume = std::min(path.volume, instance_.edges[edge].capacity - load_[edge]);
    }
    left -= path.volume;
    carry(traffic, -1);
    paths_[traffic].push_back(std::move(path));
    carry(traffic, 1);
  }
  return true;
}

bool Router::construct(const Guide& guide, const Stop& stop) {
  std::vector<int> hubs;
  const double noise = random_.uniform(0, 0.6);
  for (int group = 0; group < instance_.group_count(); ++group) {
    std::pair<double, int> best{-1, -1};
    for (const int node : instance_.members[group])
      best = std::max(best, {guide.hub[node] + noise * random_.uniform(), node});
    hubs.push_back(best.second);
  }
  choose_hubs(std::move(hubs));
  std::vector<std::pair<double, int>> order;
  order.reserve(instance_.traffic.size());
  for (int index = 0; index < instance_.traffic_count(); ++index) {
    order.emplace_back(-instance_.traffic[index].volume() * random_.uniform(1 - noise, 1), index);
  }
  std::sort(order.begin(), order.end());
  const double build_share = random_.uniform(0.3, 1);
  for (const auto& [key, index] : order) {
    if (!route(index, build_share, -1, &guide) || stop.requested()) return false;
  }
  record_design();
  return true;
}

void Router::adopt(std::vector<int> hubs, std::vector<std::vector<Path>> paths) {
  choose_hubs(std::move(hubs));
  paths_ = std::move(paths);
  for (int index = 0; index < instance_.traffic_count(); ++index) carry(index, 1);
  record_design();
}

std::vector<int> Router::links() const {
  std::vector<int> built;
  for (int edge = 0; edge < instance_.edge_count(); ++edge) {
    if (users_[edge] > 0) built.push_back(edge);
  }
  return built;
}

std::vector<int> Router::demands_near(int edge, bool whole_node) const {
  const int node = instance_.edges[edge].from;
  const auto is_near = [&](int other) {
    return other == edge ||
           (whole_node && (instance_.edges[other].from == node || instance_.edges[other].to == node));
  };
  std::vector<int> near;
  for (int index = 0; index < instance_.traffic_count(); ++index) {
    if (std::ranges::any_of(paths_[index],
                            [&](const Path& path) { return std::ranges::any_of(path.edges, is_near); })) {
      near.push_back(index);
    }
  }
  return near;
}

// Sums the cost afresh, since a dear link that came and went leaves its rounding behind.
void Router::record_design() {
  assert(std::ranges::none_of(paths_, [](const std::vector<Path>& paths) { return paths.empty(); }));
  assert(std::ranges::none_of(users_, [](int users) { return users < 0; }));
  cost_ = 0;
  for (const int hub : hubs_) cost_ += instance_.hub_cost[hub];
  for (int edge = 0; edge < instance_.edge_count(); ++edge) {
    if (users_[edge] > 0) cost_ += instance_.edges[edge].cost;
  }
  for (const std::vector<Path>& paths : paths_) {
    for (const Path& path : paths) {
      for (const int edge : path.edges) cost_ += instance_.edges[edge].unit_cost * path.volume;
    }
  }
  // Bounds are for exact capacities. A design below one fits only by the tolerance of `check`.
  if (instance_.has_capacities && record_.refutes(cost_)) return;
  if (cost_ <= record_.cutoff()) record_.offer(instance_.design(hubs_, paths_));
}

void Router::improve(long reroutings, const Stop& stop) {
  if (instance_.traffic.empty()) return;
  const double heat = kHeatPerLinkCost * cost_ / static_cast<double>(links().size());
  for (long done = 0; done < reroutings && !stop.requested();) {
    const std::vector<int>& some_path = paths_[random_.below(instance_.traffic_count())].front().edges;
    const int edge = some_path[random_.below(static_cast<int>(some_path.size()))];
    const auto way = static_cast<Rerouting>(random_.below(kReroutings));
    std::vector<int> taken = demands_near(edge, way == kAllAtItsNode);
    random_.shuffle(taken);
    if (way == kFewOnIt) taken.resize(std::min<std::size_t>(taken.size(), random_.between(1, kFewDemands)));
    const double before = cost_;
    std::vector<std::vector<Path>> old;
    for (const int index : taken) {
      carry(index, -1);
      old.push_back(std::exchange(paths_[index], {}));
    }
    const double allowed = before - heat * (1 - 1.0 * done / reroutings) * std::log(1 - random_.uniform());
    const double build_share = std::pow(std::ssize(taken), -random_.uniform());
    const bool fits = std::ranges::all_of(taken, [&](int index) {
      ++done;
      return route(index, build_share, way == kAllOnItElsewhere ? edge : -1, nullptr) && cost_ <= allowed &&
             (done % 32 != 0 || !stop.requested());
    });
    if (fits) {
      if (cost_ <= record_.cutoff()) record_design();
      continue;
    }
    for (std::size_t place = 0; place < taken.size(); ++place) {
      carry(taken[place], -1);
      paths_[taken[place]] = std::move(old[place]);
      carry(taken[place], 1);
    }
    cost_ = before;
  }
}

}  // namespace tiernet::mesh
