#include "streets/drops.hpp"

#include <fmt/format.h>

#include <queue>

#include "core/display.hpp"
#include "streets/drop_pruning.hpp"

namespace tiernet::geo {
namespace {

// Ways round obstacles are sought to this many streets at most, since a closed yard fails for all alike.
constexpr std::size_t kMostSearches = 10;
// A line that exists already wins a tie with the street that it lies in.
constexpr double kTieForExisting = 0.05;

Offer offer_of(const Tap& tap, Lead lead, const WayRequest& request) {
  const double cost = length_of(lead.way.points) * request.cost_per_metre + lead.way.crossing_cost;
  return {tap, cost, std::move(lead)};
}

// For each junction, the metres to the nearest of `starts`.
std::vector<double> distances_from(const StreetNetwork& network, const std::vector<int>& starts, int level) {
  std::vector<std::vector<std::pair<int, double>>> around(network.junctions.size());
  for (const Street& street : network.streets) {
    if (!network.kinds[street.kind].carries(level)) continue;
    around[street.from].emplace_back(street.to, length_of(street.points));
    around[street.to].emplace_back(street.from, around[street.from].back().second);
  }
  std::vector<double> distances(around.size(), kNoLimit);
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (const int start : starts) queue.emplace(distances[start] = 0, start);
  while (!queue.empty()) {
    const auto [reached, junction] = queue.top();
    queue.pop();
    if (reached > distances[junction]) continue;
    for (const auto& [next, length] : around[junction]) {
      if (reached + length < distances[next]) queue.emplace(distances[next] = reached + length, next);
    }
  }
  return distances;
}

class DropChooser {
 public:
  DropChooser(const StreetFinder& streets, const Obstacles& obstacles, const MapRules& rules,
              const Levels& levels, Findings& findings)
      : network_(streets.network()),
        finder_(streets, obstacles, rules, levels),
        rules_(rules),
        levels_(levels),
        findings_(findings),
        supply_distances_(levels.size()) {}

  // Where a level starts only at given places, the nearest street may be the one that is out of their reach.
  void heed_reach(const SupplyJoints& supply, bool only_at_sites) {
    for (int level = 0; level < std::ssize(levels_); ++level) {
      if (levels_[level].reach == kNoLimit || (level > 0 && !only_at_sites)) continue;
      std::vector<int> starts = level == 0 ? supply.sources() : std::vector<int>();
      for (const auto& [junction, node] : supply.nodes()) {
        if (level > 0 && node.role == StreetGraph::Role::site &&
            supply.sites()[node.index].level.value_or(level) == level)
          starts.push_back(junction);
      }
      supply_distances_[level] = distances_from(network_, starts, level);
    }
  }

  // The cheapest drop, and then each closest approach of a street as one that may be worth having.
  std::vector<Offer> first_offers(const Premises& premises) const {
    WayRequest request = finder_.request_for(premises);
    const std::vector<Tap> all = finder_.supplied_taps(premises, request.max_length);
    std::vector<Tap> taps;
    std::ranges::copy_if(all, std::back_inserter(taps), [&](const Tap& tap) {
      return network_.streets[tap.street].in_the_open && is_in_reach(tap, premises.level);
    });
    if (auto best = finder_.cheapest(taps, request)) {
      std::vector<Offer> offers{std::move(*best)};
      for (const Tap& tap : taps) {
        const bool is_best = tap.street == offers[0].street() && tap.offset == offers[0].tap.offset;
        if (tap.closest_approach && !is_best && rules_.drops.choices > 1)
          offers.push_back({tap, std::max(offers[0].cost, tap.line.length() * request.cost_per_metre)});
      }
      return offers;
    }
    // A drop leaves a bridge or a tunnel only where there is no other way.
    std::optional<Offer> last = taps.size() < all.size() ? finder_.cheapest(all, request) : std::nullopt;
    if (!last && rules_.drops.cross_buildings) {
      request.obstacles = Obstacles::kNoGo | Obstacles::kBarriers;
      last = finder_.cheapest(all, request);
      if (last) findings_.repairs.push_back({"drop led through a building", last->tap.line.at(0.5)});
    }
    return last ? std::vector{std::move(*last)} : std::vector<Offer>();
  }

  void route_alternatives(const Premises& premises, std::vector<Offer>& offers) const {
    if (offers.size() < 2) return;
    const WayRequest request = finder_.request_for(premises);
    std::vector<Offer> kept{std::move(offers[0])};
    for (std::size_t i = 1; i < offers.size(); ++i) {
      if (auto offer = finder_.routed(offers[i].tap, request)) kept.push_back(std::move(*offer));
    }
    std::ranges::stable_sort(kept.begin() + 1, kept.end(), {}, &Offer::cost);
    offers = std::move(kept);
  }

 private:
  bool is_in_reach(const Tap& tap, int level) const {
    const std::vector<double>& distances = supply_distances_[level];
    if (distances.empty()) return true;
    const Street& street = network_.streets[tap.street];
    const double along = std::min(distances[street.from] + tap.offset,
                                  distances[street.to] + length_of(street.points) - tap.offset);
    return along + tap.line.length() <= levels_[level].reach;
  }

  const StreetNetwork& network_;
  DropFinder finder_;
  const MapRules& rules_;
  const Levels& levels_;
  Findings& findings_;
  std::vector<std::vector<double>> supply_distances_;  // By level; empty where reach does not bind.
};

}  // namespace

WayRequest DropFinder::request_for(const Premises& premises) const {
  // Were a drop free, nothing would keep it short.
  const double per_metre =
      std::max(rules_.drops.trench_cost_per_metre + levels_[premises.level].cost_per_metre, kSamePlace);
  return {premises.walls, premises.buildings, {}, per_metre, rules_.drops.max_length};
}

std::vector<Tap> DropFinder::supplied_taps(const Premises& premises, double radius) const {
  const StreetNetwork& network = streets_.network();
  std::vector<Tap> taps = streets_.nearest(premises.walls, radius);
  std::erase_if(taps, [&](const Tap& tap) {
    return !streets_.is_supplied(tap.street) || !network.kind_of(tap.street).carries(premises.level);
  });
  const auto existing =
      std::ranges::find_if(taps, [&](const Tap& tap) { return network.kind_of(tap.street).exists(); });
  if (existing != taps.end() && existing->line.length() <= taps[0].line.length() + kTieForExisting)
    std::rotate(taps.begin(), existing, existing + 1);
  return taps;
}

std::optional<Offer> DropFinder::routed(const Tap& tap, const WayRequest& request) const {
  auto lead = streets_.lead_to(tap, obstacles_, request);
  return lead ? std::optional(offer_of(tap, std::move(*lead), request)) : std::nullopt;
}

std::optional<Offer> DropFinder::cheapest(const std::vector<Tap>& taps, WayRequest request) const {
  std::optional<Offer> best;
  std::vector<const Tap*> searched;
  for (const Tap& tap : taps) {
    if (tap.line.length() * request.cost_per_metre >= request.max_cost) break;
    const bool covered =
        searched.size() == kMostSearches || std::ranges::any_of(searched, [&](const Tap* other) {
          return other->street == tap.street && std::abs(other->offset - tap.offset) < kLeadWindow;
        });
    if (!covered) searched.push_back(&tap);
    auto lead =
        covered ? straight_lead(tap, obstacles_, request) : streets_.lead_to(tap, obstacles_, request);
    if (!lead) continue;
    best = offer_of(tap, std::move(*lead), request);
    request.max_cost = best->cost - kTieForExisting * request.cost_per_metre;
  }
  return best;
}

std::vector<std::vector<Offer>> offer_drops(const std::vector<Premises>& premises,
                                            const StreetFinder& streets, const Obstacles& obstacles,
                                            const SupplyJoints& supply, bool only_at_sites,
                                            const MapRules& rules, const Levels& levels, Findings& findings,
                                            const Stop& stop) {
  DropChooser chooser(streets, obstacles, rules, levels, findings);
  chooser.heed_reach(supply, only_at_sites);
  std::vector<std::vector<Offer>> offers;
  offers.reserve(premises.size());
  for (const Premises& one : premises) {
    heed(stop);
    offers.push_back(chooser.first_offers(one));
  }
  // Ways round obstacles are dear to find, so the straight taps are thinned out first.
  DropPruner pruner(streets.network(), supply.sources(), premises, offers, rules, levels);
  for (int i = 0; i < std::ssize(premises); ++i) {
    heed(stop);
    pruner.prune(i);
    chooser.route_alternatives(premises[i], offers[i]);
    pruner.prune(i);
  }
  // Each drop that went has made some street more certain to be dug.
  std::size_t cut_short = 0;
  for (int i = 0; i < std::ssize(premises); ++i) {
    heed(stop);
    pruner.prune(i);
    if (std::ssize(offers[i]) <= rules.drops.choices) continue;
    offers[i].resize(rules.drops.choices);
    ++cut_short;
  }
  std::size_t count = 0;
  for (const std::vector<Offer>& own : offers) count += own.size();
  std::string text = fmt::format("{} offered, of up to {} m", counted(count, "drop is", "drops are"),
                                 display_amount(rules.drops.max_length));
  if (const double factor = saving_factor(rules.drops, premises.size()); factor > 1)
    text += fmt::format(
        "; a building's longer drops are among them only if they could save over {} times their extra cost "
        "(drops.saving_factor)",
        display_amount(factor));
  findings.notes.push_back(
      {"drops", text + "; a bound, and the status optimal, hold among the routes offered"});
  if (cut_short > 0) {
    findings.notes.push_back(
        {"drops", fmt::format("{} more than {} drops that could save digging, and the longest are not "
                              "offered; drops.choices in the rules sets that number",
                              counted(cut_short, "building has", "buildings have"), rules.drops.choices)});
  }
  return offers;
}

}  // namespace tiernet::geo
