#include "hubs/exact/enumeration.hpp"

#include <deque>

#include "hubs/distances.hpp"
#include "hubs/exact/completion.hpp"

namespace tiernet::hubs {
namespace {

constexpr std::size_t kMostStoredPairCosts = 1'000'000;
constexpr double kMostPrices = 1e8;  // Over all depths of one search.

class Enumeration {
 public:
  Enumeration(const Instance& instance, const Routes& routes, Record& record, Pace& pace)
      : instance_(instance),
        routes_(routes),
        record_(record),
        pace_(pace),
        nodes_(instance.node_count),
        completion_(instance, instance.single_hub() ? 0 : routes.least_traffic, record, pace),
        volume_(nodes_, 0),
        together_(nodes_, 0) {
    for (const Demand& demand : instance.demands) {
      if (instance.single_hub()) volume_.set_both(demand.from, demand.to, demand.volume);
    }
    const Topology access = instance.access().topology;
    for (int a = 0; a < nodes_; ++a) {
      for (int b = 0; b < a; ++b) {
        double cost = (access == Topology::full ? instance.access().cost[a][b] : 0) - instance.revenue(a, b);
        if (volume_[a][b] > 0 && access != Topology::star) cost += volume_[a][b] * routes.access[a][b];
        together_.set_both(a, b, cost);
      }
    }
  }

  void run() {
    choose_leaders(0);
    if (!pace_.stopped() && !has_skipped_leaders_) record_.offer_search_bound(completion_.unproved_bound());
  }

 private:
  void choose_leaders(int node) {
    const int count = static_cast<int>(leaders_.size());
    if (!pace_.spend(10) || count + nodes_ - node < instance_.cluster_count.min) return;
    if (node == nodes_) return search_assignments();
    if (!instance_.must_be_hub(node) || !instance_.single_hub()) choose_leaders(node + 1);
    if (!instance_.may_be_hub(node) || count == instance_.cluster_count.max) return;
    leaders_.push_back(node);
    choose_leaders(node + 1);
    leaders_.pop_back();
  }

  // What each open node adds with each leader: its own cost, its pairs with the placed nodes, and half of the
  // least that its pairs with the other open nodes can cost.
  using Prices = std::vector<double>;

  // Clusters are named by their place among the leaders.
  double pair_cost(int a, int first, int b, int second) const {
    const double volume = volume_[a][b];
    const double fixed = first == second ? together_[a][b] : 0;
    if (volume == 0 || (first == second && instance_.access().topology != Topology::star)) return fixed;
    return fixed + volume * (routes_.access[a][leaders_[first]] + between_[first][second] +
                             routes_.access[b][leaders_[second]]);
  }

  double least_pair_cost(int node, int cluster, int partner) const {
    double least = kNotAllowed;
    for (int other = 0; other < count_; ++other)
      least = std::min(least, pair_cost(node, cluster, partner, other));
    return least;
  }

  // What the pair has added to the node's price for a cluster. An infinite price stays so.
  double half_pair(int partner, int node, int cluster) const {
    const double least = least_pair_costs_.empty()
                             ? least_pair_cost(node, cluster, partner)
                             : least_pair_costs_[(partner * nodes_ + node) * count_ + cluster];
    return least == kNotAllowed ? 0 : least / 2;
  }

  double own_cost(int node, int leader) const {
    if (instance_.single_hub()) return routes_.tie[node][leader];
    const bool could_be_hub = instance_.may_be_hub(node) && node > leader;
    if (instance_.must_be_hub(node) && !could_be_hub) return kNotAllowed;
    // A further hub needs a link in all shapes but a star, and a full cluster's links are counted by pair.
    const Topology access = instance_.access().topology;
    const double* row = instance_.access().cost[node];
    const double link = access == Topology::full ? 0 : *std::min_element(row, row + nodes_);
    if (!could_be_hub) return link;
    return std::min(link, instance_.hub_cost(node) + (access == Topology::star ? 0 : link));
  }

  double prepare_backbone() {
    if (!instance_.single_hub()) return routes_.least_traffic;
    between_.assign(instance_.has_traffic() ? count_ : 0, 0);
    for (int a = 0; a < between_.size(); ++a) {
      for (int b = 0; b < a; ++b)
        between_.set_both(a, b, instance_.backbone().unit[leaders_[a]][leaders_[b]]);
    }
    shorten_all(between_, pace_);
    return backbone_build_ = completion_.backbone_build_cost(leaders_);
  }

  void search_assignments() {
    count_ = static_cast<int>(leaders_.size());
    if (1.0 * nodes_ * count_ * (nodes_ - count_) > kMostPrices) {
      has_skipped_leaders_ = true;
      return void(pace_.spend(1000L * nodes_));
    }
    double paid = prepare_backbone();
    cluster_of_.assign(nodes_, -1);
    sizes_.assign(count_, 1);
    for (int cluster = 0; cluster < count_; ++cluster) {
      cluster_of_[leaders_[cluster]] = cluster;
      paid += instance_.hub_cost(leaders_[cluster]);
      for (int other = 0; other < cluster; ++other)
        paid += pair_cost(leaders_[cluster], cluster, leaders_[other], other);
    }
    if (paid == kNotAllowed) return;
    open_.clear();
    for (int node = 0; node < nodes_; ++node) {
      if (cluster_of_[node] < 0) open_.push_back(node);
    }
    if (prices_.empty()) prices_.emplace_back();
    prices_.front().resize(static_cast<std::size_t>(nodes_) * count_);
    const std::size_t pair_entries = prices_.front().size() * nodes_;
    least_pair_costs_.resize(pair_entries <= kMostStoredPairCosts ? pair_entries : 0);
    for (const int node : open_) {
      for (int cluster = 0; cluster < count_; ++cluster) {
        if (!pace_.spend(4L * nodes_ * count_)) return;
        prices_.front()[node * count_ + cluster] = first_price(node, cluster);
      }
    }
    assign(0, paid);
  }

  double first_price(int node, int cluster) {
    double price = own_cost(node, leaders_[cluster]);
    for (int other = 0; other < count_; ++other) price += pair_cost(node, cluster, leaders_[other], other);
    for (const int partner : open_) {
      if (partner == node) continue;
      const double least = least_pair_cost(node, cluster, partner);
      price += least / 2;
      if (!least_pair_costs_.empty()) least_pair_costs_[(partner * nodes_ + node) * count_ + cluster] = least;
    }
    return price;
  }

  bool is_wanted(double bound) const {
    return bound != kNotAllowed && rounded_down(bound, std::abs(bound) + 2 * instance_.earnings) <= cutoff_;
  }

  // The open nodes before `depth` have been placed. `paid` is what they and the leaders cost among
  // themselves.
  void assign(int depth, double paid) {
    const int left = static_cast<int>(open_.size()) - depth;
    if (!pace_.spend(30 + 8L * left * count_ * (least_pair_costs_.empty() ? count_ : 1))) return;
    int lacking = 0;
    for (const int size : sizes_) lacking += std::max(0, instance_.cluster_size.min - size);
    if (lacking > left) return;
    if (left == 0) return complete();
    const int size_limit = lacking == left ? instance_.cluster_size.min : instance_.cluster_size.max;
    if (std::ssize(prices_) == depth + 1) prices_.emplace_back();
    const Prices& prices = prices_[depth];

    // Branches on the node that loses most by its second choice.
    double bound = paid;
    std::tuple chosen{-1.0, depth, 0.0};
    for (int place = depth; place < depth + left; ++place) {
      double first = kNotAllowed;
      double second = kNotAllowed;
      for (int cluster = 0; cluster < count_; ++cluster) {
        if (sizes_[cluster] >= size_limit) continue;
        const double price = prices[open_[place] * count_ + cluster];
        second = std::min(second, std::max(first, price));
        first = std::min(first, price);
      }
      if (first == kNotAllowed) return;
      bound += first;
      chosen = std::max(chosen, {second - first, place, first});
    }
    std::swap(open_[depth], open_[std::get<1>(chosen)]);
    const int node = open_[depth];
    for (int cluster = 0; cluster < count_; ++cluster) {
      const double price = prices[node * count_ + cluster];
      if (pace_.stopped()) return;
      if (sizes_[cluster] >= size_limit || !is_wanted(bound - std::get<2>(chosen) + price)) continue;
      cluster_of_[node] = cluster;
      ++sizes_[cluster];
      assign(depth + 1, paid + price - reprice(depth, cluster));
      --sizes_[cluster];
    }
  }

  // Fills in the next depth's prices. Returns the placed node's halves of the pairs, which those now hold in
  // full.
  double reprice(int depth, int cluster) {
    const int node = open_[depth];
    Prices& next = prices_[depth + 1];
    next.resize(prices_[depth].size());
    double halves = 0;
    for (std::size_t place = depth + 1; place < open_.size(); ++place) {
      const int partner = open_[place];
      halves += half_pair(partner, node, cluster);
      for (int other = 0; other < count_; ++other) {
        next[partner * count_ + other] = prices_[depth][partner * count_ + other] -
                                         half_pair(node, partner, other) +
                                         pair_cost(node, cluster, partner, other);
      }
    }
    return halves;
  }

  void complete() {
    clusters_.resize(count_);
    for (int cluster = 0; cluster < count_; ++cluster) {
      clusters_[cluster].nodes.clear();
      clusters_[cluster].centres.assign(1, leaders_[cluster]);
    }
    for (int node = 0; node < nodes_; ++node) clusters_[cluster_of_[node]].nodes.push_back(node);
    double backbone = backbone_build_;
    for (std::size_t index = 0; instance_.single_hub() && index < instance_.demands.size(); ++index) {
      const Demand& demand = instance_.demands[index];
      backbone += demand.volume * between_[cluster_of_[demand.from]][cluster_of_[demand.to]];
    }
    pace_.spend(100 + 2 * std::ssize(instance_.demands));
    completion_.complete(clusters_, backbone);
    cutoff_ = record_.cutoff();
  }

  const Instance& instance_;
  const Routes& routes_;
  Record& record_;
  Pace& pace_;
  int nodes_;
  Completion completion_;
  Table volume_;    // Zero with several hubs per cluster, where traffic is bounded as a whole.
  Table together_;  // The part of q for one cluster that does not depend on its leader.
  double cutoff_ = record_.cutoff();
  bool has_skipped_leaders_ = false;  // Then nothing is proved.
  // For the present leaders.
  std::vector<int> leaders_;
  int count_ = 0;
  Table between_;  // The least unit costs over the backbone.
  double backbone_build_ = 0;
  std::vector<double> least_pair_costs_;  // Empty if they would take too much memory.
  std::vector<int> open_;
  std::vector<int> cluster_of_;
  std::vector<int> sizes_;
  std::deque<Prices> prices_;  // By depth.
  std::vector<Part> clusters_;
};

}  // namespace

void enumerate_designs(const Instance& instance, const Routes& routes, Record& record, Pace& pace) {
  Enumeration(instance, routes, record, pace).run();
}

}  // namespace tiernet::hubs
