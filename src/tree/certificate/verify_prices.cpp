// Any design pays for its arcs. Let each customer pay their prices along their path, and each arc earn the
// prices of those whom it carries: the two cancel. The customers pay no less than their cheapest paths, and
// the arcs lose no more than their best choices would. Rows add rewards that every design collects, or fees
// that it cannot owe.
#include "tree/certificate/verify_prices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <queue>
#include <unordered_map>
#include <utility>

namespace tiernet::verifying {
namespace {

using Real = long double;
constexpr Real kEndless = std::numeric_limits<Real>::infinity();
constexpr std::size_t kMostMembers = 64;

struct PricedBid {
  double price;
  double load;
  double lightest;
};

struct Payer {
  double load = 0;
  double lightest = kNoLimit;
};

// A family's region, with the arcs into it. The region's states come first, and then the tails outside it.
struct Region {
  struct Way {
    int tail;
    int head;
    int arc;
    int priced = -1;         // Its place among the family's arcs.
    std::uint64_t open = 0;  // A bit for each member whose reach allows it.
  };

  std::vector<int> states;
  std::size_t inner = 0;
  std::vector<Way> ways;
  std::vector<Payer> members;
  Payer all;
  std::vector<double> rim_reach;  // By state outside: the most that is left of any member's reach there.
  std::vector<Real> rim_price;    // The same: what all members together pay at least to get there.
  bool has_parent = false;
};

class PriceVerifier {
 public:
  PriceVerifier(const TreeProblem& problem, const ArcPrices& prices, int scale)
      : graph_(problem),
        prices_(prices),
        scale_(scale),
        rewards_(graph_.arc_count()),
        route_rewards_(graph_.arc_count()),
        tolls_(graph_.arc_count()),
        bids_(graph_.arc_count()),
        local_(graph_.origin() + 1, -1),
        has_paid_(graph_.origin()) {
    for (int arc = 0; arc < graph_.arc_count(); ++arc)
      tolls_[arc] = graph_.is_open(arc) ? graph_.toll(graph_.arc(arc)) : 0;
  }

  double run() {
    take_cuts();
    for (const ArcPrices::Row& row : prices_.exclusive_arcs) take_exclusive(row, false);
    for (const ArcPrices::Row& row : prices_.exclusive_routes) take_exclusive(row, true);
    for (const ArcPrices::Family& family : prices_.families) lay_out(family);
    for (std::size_t index = regions_.size(); index-- > 0;)
      buy_paths(prices_.families[index], regions_[index]);
    sell_arcs();
    // Every amount has been rounded to a double a few times, and every sum to a Real at most `steps_` times.
    return static_cast<double>(
        total_ - size_ * (1e-14L + static_cast<Real>(steps_) * std::numeric_limits<Real>::epsilon()));
  }

 private:
  double amount(std::int64_t ticks) {
    if (ticks < 0) throw Malformed{fmt::format("it has the negative amount {}", ticks)};
    ++steps_;
    return std::ldexp(static_cast<double>(ticks), -scale_);
  }
  static int checked(int index, int count, std::string_view thing) {
    if (index >= 0 && index < count) return index;
    throw Malformed{fmt::format("it names {} {}, but there are {}, numbered from 0", thing, index, count)};
  }
  int terminal(int state) const {
    if (graph_.is_terminal(checked(state, graph_.origin(), "state"))) return state;
    throw Malformed{fmt::format("state {} is not a customer's or the end of the trunk path", state)};
  }
  void add(Real value) {
    total_ += value;
    size_ += std::abs(value);
  }

  // A cut is a set of routes without which the terminal cannot be reached on any level.
  void take_cuts() {
    std::vector<std::vector<std::pair<int, int>>> routes_into(graph_.origin() + 1);  // With their tails.
    for (int number = 0; number < graph_.arc_count(); ++number) {
      const PricedArc& arc = graph_.arc(number);
      if (!graph_.is_open(number) || graph_.place(arc.head) == graph_.place(arc.tail)) continue;
      auto& routes = routes_into[graph_.place(arc.head)];
      if (routes.empty() || routes.back().first != arc.route)
        routes.emplace_back(arc.route, graph_.place(arc.tail));
    }
    std::vector<const ArcPrices::Row*> cut_by(graph_.arc_count());
    std::vector<const ArcPrices::Row*> seen_by(graph_.origin() + 1);
    for (const ArcPrices::Row& cut : prices_.cuts) {
      const double reward = amount(cut.amount);
      add(reward);
      for (const int route : cut.arcs) {
        cut_by[checked(route, graph_.arc_count(), "arc")] = &cut;
        route_rewards_[route] += reward;
        size_ += reward;
      }
      for (std::vector<int> stack{graph_.place(terminal(cut.around))}; !stack.empty();) {
        const int place = stack.back();
        stack.pop_back();
        if (place == graph_.origin())
          throw Malformed{fmt::format("a cut leaves a way to state {}", cut.around)};
        for (const auto& [route, tail] : routes_into[place]) {
          if (cut_by[route] != &cut && std::exchange(seen_by[tail], &cut) != &cut) stack.push_back(tail);
        }
      }
    }
    for (int place = 0; place < graph_.origin(); ++place) {
      for (const auto& entry : routes_into[place]) head_of_route_[entry.first] = place;
    }
  }

  bool are_exclusive(const std::vector<const PricedArc*>& arcs) const {
    const TreeSpec& spec = graph_.problem().spec();
    const auto all_agree = [&](const auto& key) {
      return std::ranges::all_of(
          arcs, [&](const PricedArc* arc) { return key(*arc) >= 0 && key(*arc) == key(*arcs.front()); });
    };
    const auto enters = [&](const PricedArc& arc) {
      return spec.strict_tree && (arc.step == Step::link || arc.step == Step::trunk_start)
                 ? graph_.place(arc.head)
                 : -1;
    };
    const auto leads_trunk_from = [&](const PricedArc& arc) {
      const bool is_trunk = arc.step == Step::link
                                ? arc.level == 0
                                : arc.step == Step::trunk_start || arc.step == Step::trunk_end;
      return spec.trunk_path && is_trunk ? arc.tail : -1;
    };
    return all_agree([](const PricedArc& arc) { return arc.head; }) || all_agree(enters) ||
           all_agree(leads_trunk_from);
  }

  // A design has one of these at most. Those that no design needs are passed over.
  void take_exclusive(const ArcPrices::Row& row, bool of_routes) {
    const double fee = amount(row.amount);
    add(-fee);
    std::vector<int> numbers = row.arcs;
    std::ranges::sort(numbers);
    if (std::ranges::adjacent_find(numbers) != numbers.end())
      throw Malformed{"an exclusive row names an arc twice"};
    std::vector<const PricedArc*> arcs;
    std::vector<int> heads;
    for (const int number : numbers) {
      (of_routes ? route_rewards_ : rewards_)[checked(number, graph_.arc_count(), "arc")] -= fee;
      size_ += fee;
      if (!of_routes && graph_.is_open(number)) arcs.push_back(&graph_.arc(number));
      if (of_routes && head_of_route_.contains(number)) heads.push_back(head_of_route_[number]);
    }
    if (!are_exclusive(arcs) || std::ranges::adjacent_find(heads, std::not_equal_to()) != heads.end())
      throw Malformed{"an exclusive row has arcs that one design could have together"};
  }

  void number_states(const Region& region) {
    for (std::size_t place = 0; place < region.states.size(); ++place)
      local_[region.states[place]] = static_cast<int>(place);
  }
  void forget_states(const Region& region) {
    for (const int state : region.states) local_[state] = -1;
  }
  // The state's place, or -1 unless it is within the region at hand.
  int inner_place(const Region& region, int state) const {
    return local_[state] < static_cast<int>(region.inner) ? local_[state] : -1;
  }

  void take_members(const ArcPrices::Family& family, Region& region) {
    if (family.members.size() > kMostMembers)
      throw Malformed{fmt::format("a family has more than {} members", kMostMembers)};
    for (const int member : family.members) {
      Payer payer;
      bool paid_before = false;
      if (member >= 0) {
        payer = {graph_.load(terminal(member)), graph_.load(member)};
        paid_before = has_paid_[member];
        has_paid_[member] = true;
      } else {
        Region& child = regions_[checked(-1 - member, static_cast<int>(regions_.size()), "earlier family")];
        payer = child.all;
        paid_before = std::exchange(child.has_parent, true);
      }
      if (paid_before) throw Malformed{fmt::format("member {} belongs to two families", member)};
      region.members.push_back(payer);
      region.all = {region.all.load + payer.load, std::min(region.all.lightest, payer.lightest)};
    }
  }

  // The reach begins anew above each facility.
  double reach_at_tail(const PricedArc& arc, double left) const {
    if (arc.step == Step::link) return left - arc.length;
    return arc.step == Step::trunk_end ? kNoLimit
                                       : graph_.reach(arc.level - (arc.step == Step::facility ? 1 : 0));
  }

  // Marks the ways that lie within the member's reach. `first_way` is by head.
  void open_ways(Region& region, const std::vector<std::size_t>& first_way, int member, std::size_t lane) {
    std::vector<double> left(region.states.size(), -1);
    std::priority_queue<std::pair<double, int>> queue;
    const auto reach = [&](int place, double length) {
      if (place < 0 || length < 0 || length <= left[place]) return;
      left[place] = length;
      if (place < static_cast<int>(region.inner)) queue.emplace(length, place);
    };
    if (member >= 0) reach(inner_place(region, member), kNoLimit);
    for (std::size_t rim = 0; member < 0 && rim < regions_[-1 - member].rim_reach.size(); ++rim) {
      const Region& child = regions_[-1 - member];
      reach(inner_place(region, child.states[child.inner + rim]), child.rim_reach[rim]);
    }
    while (!queue.empty()) {
      const auto [length, head] = queue.top();
      queue.pop();
      for (std::size_t index = first_way[head]; length == left[head] && index < first_way[head + 1];
           ++index) {
        Region::Way& way = region.ways[index];
        const double there = reach_at_tail(graph_.arc(way.arc), length);
        if (there >= 0) way.open |= std::uint64_t{1} << lane;
        reach(way.tail, there);
      }
    }
    for (std::size_t rim = 0; rim < region.rim_reach.size(); ++rim)
      region.rim_reach[rim] = std::max(region.rim_reach[rim], left[region.inner + rim]);
  }

  void lay_out(const ArcPrices::Family& family) {
    Region region;
    take_members(family, region);
    const auto place_of = [&](int state) {
      if (local_[state] < 0) region.states.push_back(state);
      return local_[state] < 0 ? local_[state] = static_cast<int>(region.states.size()) - 1 : local_[state];
    };
    for (const int state : family.region) place_of(checked(state, graph_.origin(), "state"));
    region.inner = region.states.size();
    if (family.prices.size() != family.arcs.size() * family.members.size())
      throw Malformed{"a family does not have one price for each arc and member"};
    std::unordered_map<int, int> priced;
    for (std::size_t index = 0; index < family.arcs.size(); ++index)
      priced[family.arcs[index]] = static_cast<int>(index);
    std::vector<std::size_t> first_way{0};
    for (int head = 0; head < static_cast<int>(region.inner); ++head) {
      for (const int arc : graph_.arcs_into(region.states[head]))
        region.ways.push_back(
            {place_of(graph_.arc(arc).tail), head, arc, priced.contains(arc) ? priced[arc] : -1});
      first_way.push_back(region.ways.size());
    }
    region.rim_reach.assign(region.states.size() - region.inner, -1);
    region.rim_price.assign(region.rim_reach.size(), 0);
    for (std::size_t lane = 0; lane < family.members.size(); ++lane)
      open_ways(region, first_way, family.members[lane], lane);
    forget_states(region);
    std::ranges::sort(region.ways, {}, &Region::Way::tail);
    regions_.push_back(std::move(region));
  }

  // By place: the least that one member pays to get there. Their prices become bids.
  std::vector<Real> cheapest_paths(const ArcPrices::Family& family, const Region& region, std::size_t lane) {
    const Payer& payer = region.members[lane];
    std::vector<Real> distance(region.states.size(), kEndless);
    using Entry = std::pair<Real, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (std::size_t rim = 0; rim < region.rim_price.size(); ++rim) {
      if (region.rim_price[rim] == kEndless) continue;
      distance[region.inner + rim] =
          payer.load > 0 ? region.rim_price[rim] * payer.load / region.all.load : 0;
      queue.emplace(distance[region.inner + rim], static_cast<int>(region.inner + rim));
    }
    while (!queue.empty()) {
      const auto [paid, tail] = queue.top();
      queue.pop();
      if (paid > distance[tail]) continue;
      const auto first = std::ranges::lower_bound(region.ways, tail, {}, &Region::Way::tail);
      const auto last = std::ranges::upper_bound(first, region.ways.end(), tail, {}, &Region::Way::tail);
      for (const Region::Way& way : std::span(first, last)) {
        if ((way.open >> lane & 1) == 0) continue;
        const double price =
            way.priced < 0 ? 0 : amount(family.prices[way.priced * family.members.size() + lane]);
        if (price > 0) bids_[way.arc].push_back({price, payer.load, payer.lightest});
        const Real through = paid + price + static_cast<Real>(tolls_[way.arc]) * payer.load;
        if (through < distance[way.head]) queue.emplace(distance[way.head] = through, way.head);
      }
    }
    steps_ += region.states.size();
    return distance;
  }

  void buy_paths(const ArcPrices::Family& family, const Region& region) {
    number_states(region);
    for (std::size_t lane = 0; lane < family.members.size(); ++lane) {
      const std::vector<Real> distance = cheapest_paths(family, region, lane);
      const auto paid_at = [&](int state) {
        return inner_place(region, state) < 0 ? 0 : distance[local_[state]];
      };
      const int member = family.members[lane];
      if (member >= 0 && paid_at(member) != kEndless) add(paid_at(member));
      for (std::size_t rim = 0; member < 0 && rim < regions_[-1 - member].rim_price.size(); ++rim) {
        Region& child = regions_[-1 - member];
        child.rim_price[rim] = paid_at(child.states[child.inner + rim]);
      }
    }
    forget_states(region);
  }

  // Whatever worth is put on room, the earnings are at most the worth of all the room, plus what each bid
  // pays beyond the worth of its load. Sorting only serves to find the best such worth.
  static Real most_earnings(const std::vector<PricedBid>& bids, Real rate, double room) {
    const auto fits = [&](const PricedBid& bid) { return bid.lightest <= room * (1 + 1e-9); };
    Real worth = 0;
    Real filled = 0;
    for (auto bid = bids.begin(); bid != bids.end() && filled <= room; ++bid) {
      if (fits(*bid) && (filled += bid->load) > room)
        worth = std::max<Real>(0, bid->price / bid->load - rate);
    }
    // For a tiny load the quotient overflows, and an endless worth of no room would be no number.
    worth = std::min<Real>(worth, std::numeric_limits<double>::max());
    Real earnings = worth * room * (1 + 1e-9L);
    for (const PricedBid& bid : bids)
      earnings += fits(bid) ? std::max<Real>(0, bid.price - (rate + worth) * bid.load) : 0;
    return earnings;
  }

  // The least that the arc costs beyond its earnings, if it is built.
  Real net_cost(int number) {
    const PricedArc& arc = graph_.arc(number);
    std::vector<PricedBid> bids = std::move(bids_[number]);
    std::ranges::sort(bids, std::greater(),
                      [](const PricedBid& bid) { return bid.load > 0 ? bid.price / bid.load : kNoLimit; });
    Real least = kEndless;
    for (const Option& option : graph_.options(arc)) {
      const Real rate = std::max(0.0, arc.length * option.rate - tolls_[number]);
      least = std::min(least, arc.length * option.cost - most_earnings(bids, rate, option.room));
    }
    for (const PricedBid& bid : bids) size_ += 2 * bid.price;
    return arc.cost + least - rewards_[number];
  }

  // An edge is dug or not, and each of its levels runs one way at most. Its route runs one way too, along a
  // level.
  void sell_arcs() {
    std::map<int, std::vector<int>> bundles;
    for (int number = 0; number < graph_.arc_count(); ++number) {
      const PricedArc& arc = graph_.arc(number);
      if (graph_.is_open(number)) bundles[arc.edge >= 0 ? -1 - arc.edge : arc.route].push_back(number);
    }
    for (const auto& [key, numbers] : bundles) {
      std::vector<Real> costs;
      std::vector<Real> best_of_level(graph_.problem().level_count(), 0);
      for (const int number : numbers) {
        Real& best = best_of_level[graph_.arc(number).level];
        best = std::min(best, costs.emplace_back(net_cost(number)));
      }
      Real routed = 0;
      for (std::size_t index = 0; index < numbers.size(); ++index) {
        const PricedArc& arc = graph_.arc(numbers[index]);
        routed = std::min(routed, costs[index] - best_of_level[arc.level] - route_rewards_[arc.route]);
      }
      Real loss = routed + (key < 0 ? graph_.problem().edge(-1 - key).trench_cost : 0);
      for (const Real best : best_of_level) loss += best;
      add(std::min<Real>(loss, 0));
    }
  }

  PricedGraph graph_;
  const ArcPrices& prices_;
  int scale_;
  std::vector<Real> rewards_;  // By arc, like the next three.
  std::vector<Real> route_rewards_;
  std::vector<double> tolls_;
  std::vector<std::vector<PricedBid>> bids_;
  std::unordered_map<int, int> head_of_route_;
  std::vector<Region> regions_;
  std::vector<int> local_;  // By state: its place in the region at hand.
  std::vector<bool> has_paid_;
  Real total_ = 0;
  Real size_ = 0;  // Of all that has gone into the total.
  std::size_t steps_ = 100;
};

}  // namespace

double bound_from_prices(const TreeProblem& problem, const ArcPrices& prices, int scale) {
  return PriceVerifier(problem, prices, scale).run();
}

}  // namespace tiernet::verifying
