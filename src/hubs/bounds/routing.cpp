#include "hubs/bounds/routing.hpp"

#include <numeric>

namespace tiernet::hubs {
namespace {

constexpr double kMostWorkPerRoutingStep = 6e7;
// How far two kinds of multiplier move, for each unit of volume, compared with the others.
constexpr double kPriceScale = 0.3;
constexpr double kTransferScale = 2;

class RoutingRelaxation {
 public:
  RoutingRelaxation(const Instance& instance, const Counts& counts, const Routes& routes,
                    const std::vector<double>& prices)
      : instance_(instance),
        routes_(routes),
        nodes_(instance.node_count),
        allocation_(instance, counts, routes),
        length_(instance.backbone().unit),
        shares_(instance.demands.size()),
        ends_(nodes_),
        label_(nodes_),
        before_(nodes_) {
    for (int node = 0; node < nodes_; ++node)
      ascent_.add(prices[node], kPriceScale * instance.load[node] + 1e-9);
    for (const Demand& demand : instance.demands) {
      for (const int end : {demand.from, demand.to}) {
        ends_[end].push_back(static_cast<int>(rebates_.size()) / nodes_);
        for (int hub = 0; hub < nodes_; ++hub) {
          const double charge = allocation_.charge(end, demand.from + demand.to - end, hub);
          ascent_.add(charge == kNotAllowed ? 0 : demand.volume * charge, demand.volume);
          rebates_.push_back(demand.volume * allocation_.rebate(end, demand.from + demand.to - end, hub));
        }
      }
      for (int hub = 0; hub < nodes_; ++hub) ascent_.add(0, kTransferScale * demand.volume);
    }
  }

  double evaluate() {
    cost_ = allocation_.building();
    link_cost_ = instance_.backbone().cost;
    double bound = 0;
    magnitude_ = 0;
    for (int index = 0; index < std::ssize(shares_); ++index) bound += route(index);
    for (int node = 0; node < nodes_; ++node) {
      for (int hub = 0; hub < nodes_; ++hub) cost_[hub][node] -= take_rebates(node, hub);
    }
    bound += allocation_.solve(cost_, rank_links(), ascent_);
    if (bound == kNotAllowed) return bound;
    push_allocation();
    return rounded_down(bound, magnitude_);
  }

  bool step(double bound, double ceiling) { return ascent_.step(bound, ceiling); }
  long work() const { return 20L * ascent_.size() + std::ssize(shares_) * nodes_ * nodes_; }

 private:
  // What a demand pays towards a backbone link, whose ends are in order. It exists once the demand has used
  // it.
  struct Share {
    int a, b;
    int multiplier;
  };

  // The multiplier for hub 0 at one end of a demand; those for the other hubs follow.
  int first_charge(int demand, int side) const { return nodes_ * (1 + 3 * demand + side); }
  // The multiplier that moves a rebate from a demand's second end to its first.
  int transfer(int end, int hub) const { return first_charge(end / 2, 2) + hub; }

  // Leaves those that the node takes in `offers_`.
  double take_rebates(int node, int hub) {
    offers_.clear();
    if (instance_.access().topology == Topology::star) return 0;
    for (const int end : ends_[node]) {
      const double moved = ascent_[transfer(end, hub)];
      const double rebate = rebates_[end * nodes_ + hub] + (end % 2 == 0 ? moved : -moved);
      if (rebate > 0) offers_.emplace_back(rebate, end);
    }
    return allocation_.take_rebates(offers_);
  }

  // The cost of a demand's best choice. Its multipliers are passed on to the allocation and the links.
  double route(int index) {
    const Demand& demand = instance_.demands[index];
    const int out = first_charge(index, 0);
    const int in = first_charge(index, 1);
    const double per_unit = 1 / demand.volume;

    open_.clear();
    exit_.resize(nodes_);
    for (int hub = 0; hub < nodes_; ++hub) {
      if (!instance_.may_be_hub(hub)) continue;
      cost_[hub][demand.from] += ascent_[out + hub];
      cost_[hub][demand.to] += ascent_[in + hub];
      magnitude_ += std::abs(ascent_[out + hub]) + std::abs(ascent_[in + hub]);
      label_[hub] = routes_.access[demand.from][hub] - ascent_[out + hub] * per_unit;
      exit_[hub] = routes_.access[demand.to][hub] - ascent_[in + hub] * per_unit;
      before_[hub] = -1;
      open_.push_back(hub);
    }
    for (const Share& share : shares_[index]) {
      const double paid = ascent_[share.multiplier];
      if (paid == 0) continue;
      length_.set_both(share.a, share.b, length_[share.a][share.b] + paid * per_unit);
      link_cost_[share.a][share.b] -= paid;
      magnitude_ += paid;
    }
    const auto [cost, last] = cheapest_path();
    for (const Share& share : shares_[index])
      length_.set_both(share.a, share.b, instance_.backbone().unit[share.a][share.b]);
    int first = last;
    for (; cost != kNotAllowed && before_[first] >= 0; first = before_[first])
      use_link(index, first, before_[first]);
    ascent_.push(out + first, -1);
    ascent_.push(in + last, -1);
    return demand.volume * cost;
  }

  // Dijkstra's algorithm from all hubs at once. Returns the cost and the last hub.
  std::pair<double, int> cheapest_path() {
    std::pair best{kNotAllowed, 0};
    const double least_exit =
        exit_[*std::ranges::min_element(open_, {}, [&](int hub) { return exit_[hub]; })];
    auto next = std::ranges::min_element(open_, {}, [&](int hub) { return label_[hub]; });
    while (!open_.empty() && label_[*next] + least_exit < best.first) {
      const int hub = *next;
      *next = open_.back();
      open_.pop_back();
      const double reached = label_[hub];
      if (reached + exit_[hub] < best.first) best = {reached + exit_[hub], hub};
      const double* length = length_[hub];
      double least = kNotAllowed;
      next = open_.begin();
      for (auto other = open_.begin(); other != open_.end(); ++other) {
        double& label = label_[*other];
        if (reached + length[*other] < label) {
          label = reached + length[*other];
          before_[*other] = hub;
        }
        next = label < least ? other : next;
        least = std::min(least, label);
      }
    }
    return best;
  }

  void use_link(int demand, int a, int b) {
    if (a > b) std::swap(a, b);
    std::vector<Share>& own = shares_[demand];
    auto share = std::ranges::find_if(own, [&](const Share& item) { return item.a == a && item.b == b; });
    if (share == own.end())
      share = own.insert(share, {a, b, ascent_.add(0, instance_.demands[demand].volume, false)});
    ascent_.push(share->multiplier, 1);
  }

  int link_count(int hubs) const {
    const Topology topology = instance_.backbone().topology;
    if (topology == Topology::full) return hubs * (hubs - 1) / 2;
    if (topology == Topology::mesh) return std::clamp(profitable_links_, hubs - 1, hubs * (hubs - 1) / 2);
    return topology == Topology::ring ? hubs : hubs - 1;
  }

  // Sorts the links, and returns the rest of the cost by the number of hubs.
  std::vector<double> rank_links() {
    links_.clear();
    profitable_links_ = 0;
    for (int a = 0; a < nodes_; ++a) {
      for (int b = a + 1; b < nodes_; ++b) {
        links_.emplace_back(link_cost_[a][b], a, b);
        profitable_links_ += link_cost_[a][b] < 0 ? 1 : 0;
      }
    }
    std::partial_sort(links_.begin(), links_.begin() + link_count(instance_.cluster_count.max), links_.end());
    std::vector<double> by_count = allocation_.rest();
    double sum = 0;
    for (int count = instance_.cluster_count.min, taken = 0; count <= instance_.cluster_count.max; ++count) {
      for (; taken < link_count(count); ++taken) sum += std::get<0>(links_[taken]);
      by_count[count] += sum;
    }
    return by_count;
  }

  void push_allocation() {
    std::vector<std::vector<int>> hubs_of(nodes_);
    for (const int hub : allocation_.hubs()) {
      for (const int node : allocation_.members(hub)) {
        hubs_of[node].push_back(hub);
        take_rebates(node, hub);
        for (const auto& [rebate, end] : offers_) ascent_.push(transfer(end, hub), end % 2 == 0 ? -1 : 1);
      }
    }
    Square<char> built(nodes_, 0);
    for (int rank = link_count(static_cast<int>(allocation_.hubs().size())) - 1; rank >= 0; --rank)
      built[std::get<1>(links_[rank])][std::get<2>(links_[rank])] = 1;
    for (int index = 0; index < std::ssize(shares_); ++index) {
      for (const int hub : hubs_of[instance_.demands[index].from])
        ascent_.push(first_charge(index, 0) + hub, 1);
      for (const int hub : hubs_of[instance_.demands[index].to])
        ascent_.push(first_charge(index, 1) + hub, 1);
      for (const Share& share : shares_[index]) {
        if (built[share.a][share.b] != 0) ascent_.push(share.multiplier, -1);
      }
    }
  }

  const Instance& instance_;
  const Routes& routes_;
  int nodes_;
  Allocation allocation_;
  Ascent ascent_{200};
  Table length_;
  std::vector<std::vector<Share>> shares_;  // By demand.
  std::vector<std::vector<int>> ends_;      // At each node. Those of demand d are numbered 2d and 2d + 1.
  std::vector<double> rebates_;             // By end and hub, before the multipliers.
  std::vector<std::pair<double, int>> offers_;
  // At the present multipliers.
  Table cost_;
  Table link_cost_;
  std::vector<std::tuple<double, int, int>> links_;
  int profitable_links_ = 0;
  double magnitude_ = 0;
  // For the present demand, per unit of it.
  std::vector<double> label_;
  std::vector<double> exit_;
  std::vector<int> before_;
  std::vector<int> open_;
};

}  // namespace

bool suits_routing_bound(const Instance& instance) {
  const double work = std::pow(instance.node_count, 2) * static_cast<double>(instance.demands.size());
  return instance.single_hub() && instance.has_traffic() && work <= kMostWorkPerRoutingStep;
}

void raise_routing_bound(const Instance& instance, const Counts& counts, const Routes& routes,
                         const std::vector<double>& prices, Record& record, Pace& pace) {
  RoutingRelaxation relaxation(instance, counts, routes, prices);
  while (pace.spend(relaxation.work())) {
    const double bound = relaxation.evaluate();
    record.offer_bound(bound);
    if (!relaxation.step(bound, record.objective())) return;
  }
}

}  // namespace tiernet::hubs
