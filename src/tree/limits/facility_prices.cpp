#include "tree/limits/facility_prices.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace tiernet::tree {
namespace {

constexpr double kMostSharedSites = 0.8;
constexpr std::size_t kMostPairs = 60'000'000;
constexpr double kRateGrowth = 1.08;
constexpr int kMostRounds = 70;
constexpr double kLeastLoad = 1e-100;  // To divide by.

// One step between levels: its sites, and the customers that might pass it.
class StepPricing {
 public:
  StepPricing(const LimitedInstance& limited, int level, const Stop& stop)
      : limited_(limited), graph_(limited.graph()), level_(level), capacity_(limited.loose_capacity(level)) {
    std::vector<int> site_of_arc(graph_.arc_count(), -1);
    for (const int arc : graph_.arcs()) {
      if (!limited.is_facility(arc) || limited.meaning(arc).level != level) continue;
      if (!limited.is_reachable(graph_.tail(arc))) continue;
      site_of_arc[arc] = static_cast<int>(sites_.size());
      sites_.push_back(arc);
    }
    for (const int terminal : limited.instance().terminals) {
      if (limited.is_customer(terminal) && limited.instance().layer[terminal] > 2 * level)
        customers_.push_back(terminal);
    }
    rate_.assign(customers_.size(), 0);
    if (limited.loose_reach(level) != kNoLimit) find_sites_in_reach(site_of_arc, stop);
  }

  void add_to(FacilityPrices& prices, const Stop& stop) {
    if (sites_.empty() || customers_.empty()) return;
    if (in_reach_) {
      raise_rates(stop);
      add_covers(prices.covers);
    } else if (const double carried = std::min(capacity_, total_load());
               capacity_ != kNoLimit && carried > kLeastLoad) {
      std::fill(rate_.begin(), rate_.end(), marginal_cost() / carried);
    }
    // Prices round down and credits up, with room for the rounding of the sums.
    for (int customer = 0; customer < static_cast<int>(customers_.size()); ++customer) {
      if (load(customer) > capacity_) continue;
      for (const int arc : graph_.in(customers_[customer])) {
        if (limited_.meaning(arc).level >= level_)
          prices.change[arc] += static_cast<Cost>(rate_[customer] * load(customer));
      }
    }
    const double uniform_credit = rate_.front() * std::min(capacity_, total_load());
    for (int site = 0; site < static_cast<int>(sites_.size()); ++site) {
      const double credit = in_reach_ ? most_paid(site) : uniform_credit;
      prices.change[sites_[site]] -= static_cast<Cost>(std::ceil(credit * (1 + 1e-9)));
    }
  }

 private:
  double load(int customer) const { return limited_.load(customers_[customer]); }
  double cost(int site) const { return static_cast<double>(limited_.instance().cost[sites_[site]]); }
  double total_load() const {
    double total = 0;
    for (const int terminal : customers_) total += limited_.load(terminal);
    return total;
  }

  // Gives up where the lists grow too long; every site then counts as in reach of everyone.
  void find_sites_in_reach(const std::vector<int>& site_of_arc, const Stop& stop) {
    CatchmentSearch search(limited_);
    Lists sites;
    for (const int terminal : customers_) {
      if (sites.item_count() > kMostPairs * (sites.size() + 100) / customers_.size() || stop.requested())
        return;
      for (const int arc : search.arcs_towards(terminal, false)) {
        if (site_of_arc[arc] >= 0) sites.push(site_of_arc[arc]);
      }
      sites.close();
    }
    customers_of_ = sites.transposed(static_cast<int>(sites_.size()));
    in_reach_ = std::move(sites);
  }

  // What the dearest of the facilities costs that the load needs, if the cheapest are built.
  double marginal_cost() const {
    std::vector<double> costs(sites_.size());
    for (std::size_t site = 0; site < sites_.size(); ++site) costs[site] = cost(static_cast<int>(site));
    const double needed = capacity_ > 0 ? std::ceil(total_load() / capacity_) : 0;
    const auto place =
        costs.begin() + static_cast<long>(std::clamp(needed, 1.0, static_cast<double>(costs.size()))) - 1;
    std::nth_element(costs.begin(), place, costs.end());
    // All sites together may be credited with no more than sums of ticks can hold.
    return std::min(*place, 0x1p56 / static_cast<double>(costs.size()));
  }

  // A fractional knapsack.
  double most_paid(int site) {
    items_.clear();
    double total = 0;
    for (const int customer : customers_of_[site]) {
      items_.emplace_back(-rate_[customer], load(customer));
      total += load(customer);
    }
    if (total > capacity_) std::sort(items_.begin(), items_.end());
    double paid = 0;
    double room = capacity_;
    for (const auto& [negated_rate, amount] : items_) {
      paid -= negated_rate * std::min(amount, room);
      room = std::max(0.0, room - amount);
    }
    return paid;
  }

  // All rates per load rise together, and those around a site stop when its credit reaches its cost. Sites
  // below the marginal cost, such as existing ones, may be overdrawn: that costs the bound less than
  // stopping.
  void raise_rates(const Stop& stop) {
    const double marginal = marginal_cost();
    const auto budget = [&](int site) { return std::max(cost(site), marginal); };
    double rate = HUGE_VAL;
    std::fill(rate_.begin(), rate_.end(), 1);
    for (int site = 0; site < static_cast<int>(sites_.size()); ++site) {
      if (const double amount = most_paid(site); amount > kLeastLoad && budget(site) > 0)
        rate = std::min(rate, budget(site) / amount);
    }
    std::vector<int> rising;
    for (int customer = 0; customer < static_cast<int>(customers_.size()); ++customer) {
      rate_[customer] = 0;
      if (rate < HUGE_VAL && load(customer) > 0 && !(*in_reach_)[customer].empty())
        rising.push_back(customer);
    }
    Marks checked(static_cast<int>(sites_.size()));
    std::vector<char> full(sites_.size(), 0);
    double previous = 0;
    for (int round = 0; round < kMostRounds && !rising.empty() && !stop.requested(); ++round) {
      for (const int customer : rising) rate_[customer] = rate;
      checked.clear();
      const auto is_full = [&](int site) {
        if (checked.add(site) && most_paid(site) > budget(site) * (1 + 1e-9)) full[site] = 1;
        return full[site] != 0;
      };
      const auto stopped = std::stable_partition(rising.begin(), rising.end(), [&](int customer) {
        return std::ranges::none_of((*in_reach_)[customer], is_full);
      });
      std::for_each(stopped, rising.end(), [&](int customer) { rate_[customer] = previous; });
      rising.erase(stopped, rising.end());
      previous = std::exchange(rate, rate * kRateGrowth);
    }
  }

  bool must_pass(int terminal) const {
    for (const int arc : graph_.in(terminal)) {
      if (limited_.meaning(arc).level < level_ && limited_.is_reachable(graph_.tail(arc))) return false;
    }
    return true;
  }

  // Customers with few sites say the most. One whose sites are mostly those of a chosen one adds little.
  void add_covers(Lists& covers) const {
    std::vector<int> order(customers_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int customer) { return (*in_reach_)[customer].size(); });
    std::vector<char> taken(sites_.size(), 0);
    for (const int customer : order) {
      const auto sites = (*in_reach_)[customer];
      const auto shared = std::ranges::count_if(sites, [&](int site) { return taken[site] != 0; });
      if (!must_pass(customers_[customer]) ||
          static_cast<double>(shared) > kMostSharedSites * static_cast<double>(sites.size()))
        continue;
      for (const int site : sites) {
        taken[site] = 1;
        covers.push(sites_[site]);
      }
      covers.close();
    }
  }

  const LimitedInstance& limited_;
  const Digraph& graph_;
  int level_;  // The one that the sites feed.
  double capacity_;
  std::vector<int> sites_;      // Arcs.
  std::vector<int> customers_;  // Terminals.
  std::optional<Lists> in_reach_;
  Lists customers_of_;
  std::vector<double> rate_;  // In ticks per load.
  std::vector<std::pair<double, double>> items_;
};

}  // namespace

FacilityPrices price_facilities(const LimitedInstance& limited, const Stop& stop) {
  FacilityPrices prices{std::vector<Cost>(limited.graph().arc_count(), 0), {}};
  for (int level = 1; level < limited.problem().level_count(); ++level) {
    StepPricing(limited, level, stop).add_to(prices, stop);
  }
  return prices;
}

}  // namespace tiernet::tree
