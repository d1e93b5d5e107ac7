// A design supplies each of its states by one arc: a link, a facility, or a customer's choice of level. Every
// dual shifts cost between arcs so that no design without needless parts gets dearer. Such a design then
// costs at least the cheapest arc into each state that must be supplied, plus any negative one into the
// others.
//
// Amounts are below 2^62, and there are fewer than 2^32 of them, so no sum overflows 128 bits.
#include "tree/certificate/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "core/display.hpp"
#include "tree/certificate/verify_prices.hpp"

namespace tiernet {
namespace {

__extension__ using Ticks = __int128;

constexpr std::int64_t kMostTicks = std::int64_t{1} << 62;
constexpr int kLargestScale = 900;  // So that scaling a bound back is exact.

using verifying::Malformed;

// What everything costs in one of the two graphs: that of the links, or that of the trenches. Rounded down.
class Prices {
 public:
  Prices(const TreeCertificate& certificate, bool for_trenches)
      : of_trenches(for_trenches), scale_(certificate.scale), split_(certificate.trenches) {}

  Ticks ticks(double cost) const {
    return static_cast<std::int64_t>(std::min(std::ldexp(cost, scale_), 0x1p62));
  }

  std::optional<Ticks> link(const TreeEdge& edge, int level) const {
    const double cheapest = std::ranges::min(edge.cost);
    if ((of_trenches ? cheapest : edge.cost[level]) == kNotAllowed) return std::nullopt;
    const Ticks moved = split_ && split_->takes_cheapest_level ? ticks(cheapest) : 0;
    return of_trenches ? ticks(edge.trench_cost) + moved : ticks(edge.cost[level]) - moved;
  }

  Ticks prize(double amount) const {
    const Ticks moved = split_ ? ticks(amount) * split_->prize_percent / 100 : 0;
    return of_trenches ? moved : ticks(amount) - moved;
  }

  bool of_trenches;

 private:
  int scale_;
  const std::optional<TrenchDuals>& split_;
};

class StateGraph {
 public:
  StateGraph(const TreeProblem& problem, const Prices& prices)
      : problem_(problem),
        nodes_(problem.node_count()),
        levels_(prices.of_trenches ? 1 : problem.level_count()),
        is_strict_(problem.spec().strict_tree && !prices.of_trenches),
        has_plain_trunk_(problem.spec().trunk_path && !prices.of_trenches),
        arcs_into_(trunk_end() + 1),
        is_required_(trunk_end() + 1) {
    add_sources();
    for (const TreeEdge& edge : problem.spec().edges) add_links(edge, prices);
    for (int node = 0; node < nodes_; ++node) add_facilities_and_service(node, prices);
  }

  Ticks bound(const Duals& duals) {
    std::vector<std::int64_t> distance(arcs_into_.size() + 1, kUnlisted);
    for (const Duals::Moat& moat : duals.moats) charge_moat(moat, distance);
    Ticks total = charge_prices(duals);
    for (std::size_t state = 0; state < arcs_into_.size(); ++state) {
      const std::vector<Arc>& arcs = arcs_into_[state];
      if (arcs.empty()) continue;
      const Ticks least = std::ranges::min(arcs, {}, &Arc::cost).cost;
      total += is_required_[state] ? least : std::min<Ticks>(least, 0);
    }
    return total;
  }

 private:
  static constexpr std::int64_t kUnlisted = -1;

  struct Arc {
    Ticks cost;
    int tail;
    bool is_link;
  };

  int state(int node, int level) const { return level * nodes_ + node; }
  int trunk_end() const { return (levels_ + 1) * nodes_; }
  // Where every supply starts. No certificate can name it.
  int origin() const { return trunk_end() + 1; }
  void add(int tail, int head, Ticks cost, bool is_link = false) {
    arcs_into_[head].push_back({cost, tail, is_link});
  }

  void add_sources() {
    const auto& trunk = problem_.spec().trunk_path;
    const std::vector<int>& starts = trunk ? trunk->from : problem_.spec().roots;
    const bool are_certain = !trunk || std::ranges::min(starts) == std::ranges::max(starts);
    is_source_.resize(nodes_);
    for (const int node : starts) {
      add(origin(), state(node, 0), 0);
      is_source_[node] = are_certain;
    }
    if (!trunk) return;
    for (const int node : trunk->to) add(state(node, 0), trunk_end(), 0);
    is_required_[trunk_end()] = true;
  }

  bool may_enter(int node, int level) const {
    if (is_source_[node]) return level > 0 && !is_strict_;
    // The only link into a customer must be good enough for it.
    const TreeNode& item = problem_.node(node);
    return !is_strict_ || !item.level || item.prize || level <= *item.level;
  }

  void add_links(const TreeEdge& edge, const Prices& prices) {
    for (int level = 0; level < levels_ && edge.from != edge.to; ++level) {
      const auto cost = prices.link(edge, level);
      if (cost && may_enter(edge.to, level)) add(state(edge.from, level), state(edge.to, level), *cost, true);
      if (cost && !edge.oneway && may_enter(edge.from, level))
        add(state(edge.to, level), state(edge.from, level), *cost, true);
    }
  }

  void add_facilities_and_service(int node, const Prices& prices) {
    for (int level = 1; level < levels_; ++level) {
      const double cost = problem_.facility_cost(node, level - 1);
      if (cost != kNotAllowed) add(state(node, level - 1), state(node, level), prices.ticks(cost));
    }
    const TreeNode& customer = problem_.node(node);
    if (!customer.level) return;
    const int served = state(node, levels_);
    for (int level = 0; level <= std::min(*customer.level, levels_ - 1); ++level)
      add(state(node, level), served, 0);
    if (customer.prize) add(origin(), served, prices.prize(*customer.prize));
    is_required_[served] = true;
  }

  static int index_below(int index, std::size_t count, std::string_view thing) {
    if (index >= 0 && static_cast<std::size_t>(index) < count) return index;
    throw Malformed{fmt::format("it names {} {}, but there are {}, numbered from 0", thing, index, count)};
  }

  static std::int64_t amount_up_to(std::int64_t amount, std::int64_t most) {
    if (amount >= 0 && amount <= most) return amount;
    throw Malformed{fmt::format("it has the amount {} where 0 to {} is allowed", amount, most)};
  }

  // If the state is supplied, the path to it falls from `depth` to 0. Its arcs pay for their falls, and the
  // last one gets `depth` back.
  void charge_moat(const Duals::Moat& moat, std::vector<std::int64_t>& distance) {
    const std::int64_t depth = amount_up_to(moat.depth, kMostTicks);
    if (moat.states.size() != moat.distances.size())
      throw Malformed{"a moat does not have one distance for each state"};
    distance[index_below(moat.around, arcs_into_.size(), "state")] = 0;
    for (std::size_t i = 0; i < moat.states.size(); ++i) {
      std::int64_t& own = distance[index_below(moat.states[i], arcs_into_.size(), "state")];
      if (own != kUnlisted) throw Malformed{fmt::format("a moat has state {} twice", moat.states[i])};
      own = amount_up_to(moat.distances[i], depth);
    }
    const auto charge_arcs_into = [&](int head) {
      for (Arc& arc : arcs_into_[head]) {
        const std::int64_t far = distance[arc.tail] == kUnlisted ? depth : distance[arc.tail];
        arc.cost -= std::max<std::int64_t>(far - distance[head], 0);
      }
    };
    charge_arcs_into(moat.around);
    for (const int head : moat.states) charge_arcs_into(head);
    for (Arc& arc : arcs_into_[moat.around]) arc.cost += depth;
    distance[moat.around] = kUnlisted;
    for (const int listed : moat.states) distance[listed] = kUnlisted;
  }

  // Each price is on a rule that every design keeps. Returns what that takes off the bound, as 0 or less.
  Ticks charge_prices(const Duals& duals) {
    if (!duals.entries.empty() && !is_strict_)
      throw Malformed{"it prices entries, but there is no strict_tree"};
    if (!duals.forks.empty() && !has_plain_trunk_)
      throw Malformed{"it prices forks, but there is no trunk path"};
    const auto spread = [&](const std::vector<Duals::Price>& prices, std::size_t count,
                            std::string_view thing) {
      std::vector<Ticks> amounts(arcs_into_.size() + 1);
      for (const auto& [at, amount] : prices)
        amounts[index_below(at, count, thing)] += amount_up_to(amount, kMostTicks);
      return amounts;
    };
    const std::vector<Ticks> dead_end = spread(duals.dead_ends, state(0, levels_), "state");
    const std::vector<Ticks> entry = spread(duals.entries, nodes_, "node");
    std::vector<Ticks> fork = spread(duals.forks, nodes_ + 1, "node");
    fork[origin()] = std::exchange(fork[nodes_], 0);
    for (int head = 0; head < origin(); ++head) {
      for (Arc& arc : arcs_into_[head]) {
        // A state with a supply has an arc out.
        arc.cost += dead_end[head] - dead_end[arc.tail];
        // A node has one link in at most.
        if (arc.is_link) arc.cost += entry[head % nodes_];
        // The trunk leaves a node, or ends there, no more often than it gets there. It starts once.
        const bool on_trunk = head < nodes_ || head == trunk_end();
        if (on_trunk) arc.cost += fork[arc.tail] - fork[head];
      }
    }
    Ticks refund = -fork[origin()];
    for (const Ticks amount : entry) refund -= amount;
    return refund;
  }

  const TreeProblem& problem_;
  int nodes_;
  int levels_;
  bool is_strict_;
  bool has_plain_trunk_;
  std::vector<std::vector<Arc>> arcs_into_;
  std::vector<bool> is_required_;  // By state.
  std::vector<bool> is_source_;    // By node.
};

bool every_cost_is_whole(const TreeSpec& spec) {
  bool whole = true;
  const auto look = [&](double cost) { whole = whole && cost == std::floor(cost); };
  std::ranges::for_each(spec.facility_cost, look);
  for (const TreeNode& node : spec.nodes) {
    std::ranges::for_each(node.facility_cost, look);
    look(node.prize.value_or(0));
  }
  for (const TreeEdge& edge : spec.edges) {
    std::ranges::for_each(edge.cost, look);
    look(edge.trench_cost);
  }
  return whole;
}

bool every_type_costs_whole_amounts(const TreeProblem& problem) {
  const auto is_whole = [](double cost) { return cost == std::floor(cost); };
  for (const auto& types : problem.sizes().link_types) {
    for (const LinkType& type : types) {
      const auto costs_whole = [&](const TreeEdge& edge) { return is_whole(edge.length * type.cost); };
      if (type.load_cost > 0 || !std::ranges::all_of(problem.spec().edges, costs_whole)) return false;
    }
  }
  return std::ranges::all_of(problem.sizes().facility_types, [&](const auto& types) {
    return std::ranges::all_of(types, is_whole, &FacilityType::cost);
  });
}

double proved_bound(const TreeProblem& problem, const TreeCertificate& certificate) {
  if (certificate.scale < -kLargestScale || certificate.scale > kLargestScale)
    throw Malformed{fmt::format("its scale is {}, beyond {}", certificate.scale, kLargestScale)};
  const auto& trenches = certificate.trenches;
  if (trenches && (trenches->prize_percent < 0 || trenches->prize_percent > 100))
    throw Malformed{fmt::format("it counts {}% of the prizes with the trenches", trenches->prize_percent)};
  Ticks total = StateGraph(problem, Prices(certificate, false)).bound(certificate.links);
  if (trenches) total += StateGraph(problem, Prices(certificate, true)).bound(trenches->duals);
  // Cut down to 53 bits, the total is a double exactly.
  auto kept = static_cast<std::uint64_t>(std::clamp<Ticks>(total, 0, kMostTicks));
  const int spare_bits = std::max(0, static_cast<int>(std::bit_width(kept)) - 53);
  kept = kept >> spare_bits << spare_bits;
  const double bound = std::ldexp(static_cast<double>(kept), -certificate.scale);
  const bool is_whole = every_cost_is_whole(problem.spec());
  const double by_moats = is_whole ? std::ceil(bound) : bound;
  if (!certificate.prices) return by_moats;
  const double by_prices = verifying::bound_from_prices(problem, *certificate.prices, certificate.scale);
  return std::max(by_moats,
                  is_whole && every_type_costs_whole_amounts(problem) ? std::ceil(by_prices) : by_prices);
}

}  // namespace

CertificateVerdict verify(const TreeProblem& problem, const TreeCertificate& certificate) {
  CertificateVerdict verdict;
  if (certificate.checksum && certificate.checksum != checksum_of(certificate))
    verdict.violations.push_back({"altered-certificate", "the certificate does not match its checksum"});
  try {
    const double bound = verdict.bound.emplace(proved_bound(problem, certificate));
    if (!(certificate.bound <= bound)) {
      verdict.violations.push_back(
          {"unproved-bound",
           fmt::format("the certificate states a bound of {}, but proves only {} for this problem",
                       certificate.bound, display_amount(bound))});
    }
  } catch (const Malformed& fault) {
    verdict.violations.push_back(
        {"malformed-certificate", "the certificate does not fit this problem: " + fault.cause});
  }
  return verdict;
}

}  // namespace tiernet
