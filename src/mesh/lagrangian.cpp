// The relaxed problem. The ascent is in volume.cpp.
#include "mesh/lagrangian.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "core/vectors.hpp"

namespace tiernet::mesh {
namespace {

constexpr long kMostPotentials = 12'000'000;
constexpr long kWorkBetweenStopChecks = 10'000'000;
constexpr double kTollStride = 4;

// What all demands together would gain on a link, each in its better direction.
TIERNET_WIDE_VECTORS double free_gain(const double* from, const double* to, const double* volume,
                                      double unit_cost, int count) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int index = 0; index < count; ++index) {
    const double gain = std::abs(to[index] - from[index]) - unit_cost * volume[index];
    sum += gain + std::abs(gain);
  }
  return sum / 2;
}

// The same for demands that must share a direction. It is negative if they go against the edge.
double directed_gain(const double* from, const double* to, const double* volume, double unit_cost,
                     int count) {
  double along = 0;
  double against = 0;
  for (int index = 0; index < count; ++index) {
    along += std::max(0.0, to[index] - from[index] - unit_cost * volume[index]);
    against += std::max(0.0, from[index] - to[index] - unit_cost * volume[index]);
  }
  return along >= against ? along : -against;
}

// Calls `visit(traffic, tree)` with the distances from each demand's source group, with every link built.
template <class Visit>
void for_each_source_tree(const Instance& instance, int first, int last, const Stop& stop,
                          const Visit& visit) {
  PathTree tree(instance.graph);
  for (int index = first; index < last; ++index) {
    const int source = instance.traffic[index].source;
    if (index == first || source != instance.traffic[index - 1].source) {
      if (stop.requested()) return;
      tree.search(
          instance.members[source], [&](int edge, int) { return instance.edges[edge].unit_cost; },
          [](int) { return false; });
    }
    double nearest = kNotAllowed;
    for (const int node : instance.members[instance.traffic[index].delivery.sink])
      nearest = std::min(nearest, tree.distance(node));
    visit(index, tree, nearest);
  }
}

}  // namespace

Lagrangian::Lagrangian(const Instance& instance, const Stop& stop)
    : instance_(instance),
      width_(static_cast<int>(
          std::min<long>(instance.traffic_count(), kMostPotentials / std::max(1, instance.node_count())))),
      first_toll_(static_cast<std::size_t>(width_) * instance.node_count()),
      node_value_(instance.node_count()),
      edge_value_(instance.edge_count()),
      guide_{std::vector<double>(instance.node_count(), 0), std::vector<double>(instance.edge_count(), 0)} {
  for_each_source_tree(instance, width_, instance.traffic_count(), stop,
                       [&](int index, const PathTree&, double nearest) {
                         others_cost_ += instance.traffic[index].volume() * nearest;
                       });
  std::vector<int> ends;
  for (int index = 0; index < width_; ++index) {
    const Traffic& traffic = instance.traffic[index];
    if (index == 0 || traffic.source != instance.traffic[index - 1].source) commodity_start_.push_back(index);
    volume_.push_back(traffic.volume());
    ends.insert(ends.end(), {traffic.source, traffic.delivery.sink});
  }
  commodity_start_.push_back(width_);
  ends_at_ = Lists::by_key(ends, instance.group_count());

  // Toll 0 stays at zero, and serves the nodes that are alone in their group.
  std::vector<int> toll_owner{-1};
  std::vector<int> toll_in_bundle(instance.node_count(), 0);
  for (int bundle = 0; bundle < instance.bundle_count(); ++bundle) {
    const int first = static_cast<int>(toll_owner.size());
    for (const int edge : instance.bundle(bundle)) {
      for (const int node : {instance.edges[edge].from, instance.edges[edge].to}) {
        if (instance.members[instance.group[node]].size() > 1 && toll_in_bundle[node] < first) {
          toll_in_bundle[node] = static_cast<int>(toll_owner.size());
          toll_owner.push_back(node);
        }
        toll_of_.push_back(toll_in_bundle[node]);
      }
    }
  }
  tolls_at_ = Lists::by_key(toll_owner, instance.node_count());

  stride_.assign(first_toll_ + toll_owner.size(), kTollStride);
  stride_[first_toll_] = 0;
  const double mean_volume = instance.total_volume / std::max(1, instance.traffic_count());
  // Large demands have large potentials.
  for (std::size_t index = 0; index < first_toll_; ++index)
    stride_[index] = (2 * volume_[index % width_] / mean_volume + 1) / 3;
  violation_.resize(stride_.size());
  direction_.resize(stride_.size());
}

std::vector<double> Lagrangian::first_multipliers(const Stop& stop) const {
  std::vector<double> multipliers(stride_.size(), 0);
  for_each_source_tree(instance_, 0, width_, stop, [&](int index, const PathTree& tree, double nearest) {
    for (int node = 0; node < instance_.node_count(); ++node) {
      multipliers[static_cast<std::size_t>(node) * width_ + index] =
          volume_[index] * std::min(nearest, tree.distance(node));
    }
  });
  return multipliers;
}

// May be too low where it is not below `exact_below`.
double Lagrangian::link_value(int edge, const std::vector<double>& multipliers, double exact_below) const {
  const Edge& link = instance_.edges[edge];
  const double* from = multipliers.data() + static_cast<std::size_t>(link.from) * width_;
  const double* to = multipliers.data() + static_cast<std::size_t>(link.to) * width_;
  double value = link.cost + multipliers[toll_index(edge, 0)] + multipliers[toll_index(edge, 1)];
  const double rough = value - free_gain(from, to, volume_.data(), link.unit_cost, width_);
  if (rough >= exact_below) return rough;
  for (std::size_t commodity = 0; commodity + 1 < commodity_start_.size(); ++commodity) {
    const int first = commodity_start_[commodity];
    value -= std::abs(directed_gain(from + first, to + first, volume_.data() + first, link.unit_cost,
                                    commodity_start_[commodity + 1] - first));
  }
  return value;
}

double Lagrangian::choose_hubs(const Choices& choices, const std::vector<double>& multipliers) {
  double sum = 0;
  chosen_.hubs.assign(instance_.group_count(), -1);
  for (int node = 0; node < instance_.node_count(); ++node) {
    if (choices.may_be_hub[node] == 0) continue;
    double& value = node_value_[node] = instance_.hub_cost[node];
    for (const int end : ends_at_[instance_.group[node]]) {
      const double potential = multipliers[static_cast<std::size_t>(node) * width_ + end / 2];
      value += end % 2 == 1 ? potential : -potential;
      magnitude_ += std::abs(potential);
    }
    for (const int toll : tolls_at_[node]) value -= multipliers[first_toll_ + toll];
    magnitude_ += std::abs(value);
    int& hub = chosen_.hubs[instance_.group[node]];
    if (hub < 0 || value < node_value_[hub]) hub = node;
  }
  for (const int hub : chosen_.hubs) sum += node_value_[hub];
  return sum;
}

// Without `exactly`, the values of links that are not chosen may be too low. Minus infinity if it is stopped.
double Lagrangian::evaluate(const Choices& choices, const std::vector<double>& multipliers, bool exactly,
                            const Stop& stop) {
  magnitude_ = others_cost_;
  double sum = others_cost_ + choose_hubs(choices, multipliers);
  work_ += static_cast<long>(open_edges_.item_count()) * (width_ + 10);
  chosen_.links.clear();
  long unasked_work = 0;
  for (int bundle = 0; bundle < open_edges_.size(); ++bundle) {
    unasked_work += std::ssize(open_edges_[bundle]) * width_;
    if (unasked_work > kWorkBetweenStopChecks) {
      if (stop.requested()) return -kNotAllowed;
      unasked_work = 0;
    }
    double least = choices.must_link[bundle] != 0 ? kNotAllowed : 0;
    int best = -1;
    for (const int edge : open_edges_[bundle]) {
      edge_value_[edge] = link_value(edge, multipliers, exactly ? kNotAllowed : least);
      if (edge_value_[edge] < least) std::tie(least, best) = std::pair(edge_value_[edge], edge);
    }
    if (best < 0) continue;
    sum += least;
    chosen_.links.push_back(best);
    magnitude_ += instance_.edges[best].cost + std::abs(least);
  }
  return sum;
}

// The subgradient at the solution that `evaluate` chose.
void Lagrangian::measure_violations(const std::vector<double>& multipliers) {
  for (const auto& [first, last] : live_) std::fill(&violation_[first], violation_.data() + last, 0);
  for (const int hub : chosen_.hubs) {
    for (const int end : ends_at_[instance_.group[hub]]) {
      violation_[static_cast<std::size_t>(hub) * width_ + end / 2] += end % 2 == 1 ? 1 : -1;
    }
    for (const int toll : tolls_at_[hub]) violation_[first_toll_ + toll] -= 1;
  }
  for (const int edge : chosen_.links) {
    const Edge& link = instance_.edges[edge];
    const std::size_t from = static_cast<std::size_t>(link.from) * width_;
    const std::size_t to = static_cast<std::size_t>(link.to) * width_;
    for (const int end : {0, 1}) violation_[toll_index(edge, end)] += 1;
    for (std::size_t commodity = 0; commodity + 1 < commodity_start_.size(); ++commodity) {
      const int first = commodity_start_[commodity];
      const int last = commodity_start_[commodity + 1];
      const double sign = directed_gain(&multipliers[from + first], &multipliers[to + first], &volume_[first],
                                        link.unit_cost, last - first) >= 0
                              ? 1
                              : -1;
      for (int index = first; index < last; ++index) {
        const double rise = sign * (multipliers[to + index] - multipliers[from + index]);
        const double flow = rise > link.unit_cost * volume_[index] ? sign : 0;
        violation_[from + index] += flow;
        violation_[to + index] -= flow;
      }
    }
  }
}

void Lagrangian::fix(Choices& choices, double cutoff) const {
  const double room = cutoff - bound_ + 1e-11 * magnitude_;
  // A hub costs its own value, and takes the best links of its group's other nodes away.
  std::vector<double> hub_extra(instance_.node_count(), 0);
  for (int node = 0; node < instance_.node_count(); ++node) {
    if (choices.may_be_hub[node] != 0)
      hub_extra[node] = node_value_[node] - node_value_[chosen_.hubs[instance_.group[node]]];
  }
  std::vector<double> with_links = hub_extra;
  std::vector<double> own_best(instance_.node_count());
  for (int bundle = 0; bundle < instance_.bundle_count(); ++bundle) {
    const double none = choices.must_link[bundle] != 0 ? kNotAllowed : 0;
    const Edge& sample = instance_.edges[instance_.bundle(bundle).first];
    const std::array sides{instance_.members[instance_.group[sample.from]],
                           instance_.members[instance_.group[sample.to]]};
    for (const auto& side : sides) {
      for (const int node : side) own_best[node] = none;
    }
    double least = none;
    for (const int edge : instance_.bundle(bundle)) {
      if (choices.may_build[edge] == 0) continue;
      least = std::min(least, edge_value_[edge]);
      for (const int node : {instance_.edges[edge].from, instance_.edges[edge].to})
        own_best[node] = std::min(own_best[node], edge_value_[edge]);
    }
    for (const auto& side : sides) {
      for (const int node : side) with_links[node] += own_best[node] - least;
    }
    for (const int edge : instance_.bundle(bundle)) {
      const double ends = hub_extra[instance_.edges[edge].from] + hub_extra[instance_.edges[edge].to];
      if (choices.may_build[edge] != 0 && edge_value_[edge] - least + ends > room)
        choices.may_build[edge] = 0;
    }
    if (-least > room) choices.must_link[bundle] = 1;
  }
  for (int node = 0; node < instance_.node_count(); ++node) {
    if (with_links[node] > room) choices.may_be_hub[node] = 0;
  }
}

}  // namespace tiernet::mesh
