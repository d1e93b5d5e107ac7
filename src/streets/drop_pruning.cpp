#include "streets/drop_pruning.hpp"

#include <queue>

namespace tiernet::geo {
namespace {

// A drop must be able to save this many metres of street.
constexpr double kLeastSavedMetres = 2;
// And this many more for each whole step by which the saving factor passes 1.
constexpr double kSavedMetresPerStep = 14;
// A walk that gets this far at a low balance is in streets that are dug anyway.
constexpr int kMostWalkedNodes = 150;

struct Step {
  double peak = 0, balance = 0;
  int node = 0;

  bool operator<(const Step& other) const {
    return std::tie(peak, balance, node) > std::tie(other.peak, other.balance, other.node);
  }
};

}  // namespace

double saving_factor(const DropRules& rules, std::size_t buildings) {
  constexpr std::size_t kFewBuildings = 100;
  return buildings <= kFewBuildings ? 1 : rules.saving_factor;
}

DropPruner::DropPruner(const StreetNetwork& network, std::span<const int> sources,
                       const std::vector<Premises>& premises, std::vector<std::vector<Offer>>& offers,
                       const MapRules& rules, const Levels& levels)
    : network_(network),
      premises_(premises),
      offers_(offers),
      levels_(levels),
      factor_(saving_factor(rules.drops, premises.size())),
      least_saving_((kLeastSavedMetres + kSavedMetresPerStep * (factor_ - 1)) * rules.trench.cost_per_metre),
      along_(network.streets.size()),
      arcs_(network.junctions.size() + premises.size()),
      gains_(arcs_.size()),
      seen_in_(arcs_.size()) {
  for (const int source : sources) gains_[source] = kNoLimit;
  for (int i = 0; i < std::ssize(premises); ++i) {
    if (offers[i].empty()) continue;
    along_[offers[i][0].street()].emplace_back(offers[i][0].offset(), node_of(i));
    update_gain(i);
  }
  for (int i = 0; const Street& street : network.streets) {
    auto& nodes = along_[i++];
    std::ranges::sort(nodes);
    nodes.emplace(nodes.begin(), 0, street.from);
    nodes.emplace_back(std::max(nodes.back().first, length_of(street.points)), street.to);
    for (std::size_t j = 1; j < nodes.size(); ++j) {
      const double length = nodes[j].first - nodes[j - 1].first;
      arcs_[nodes[j - 1].second].push_back({nodes[j].second, street.kind, length});
      arcs_[nodes[j].second].push_back({nodes[j - 1].second, street.kind, length});
    }
  }
}

// A building that may be left out makes nothing certain.
void DropPruner::update_gain(int building) {
  const std::vector<Offer>& offers = offers_[building];
  double second = kNoLimit;
  for (std::size_t i = 1; i < offers.size(); ++i) second = std::min(second, offers[i].cost);
  gains_[node_of(building)] =
      premises_[building].optional ? 0 : factor_ * std::max(0.0, second - offers[0].cost);
}

DropPruner::Spot DropPruner::spot_of(const Offer& offer) const {
  const auto& nodes = along_[offer.street()];
  const auto after = std::ranges::upper_bound(nodes.begin() + 1, nodes.end() - 1, offer.offset(), {},
                                              &std::pair<double, int>::first);
  const auto before = after - 1;
  const int kind = network_.streets[offer.street()].kind;
  return {{{{before->second, kind, offer.offset() - before->first},
            {after->second, kind, std::abs(after->first - offer.offset())}}},
          offer.street()};
}

double DropPruner::cost_of(const Arc& arc, int level) const {
  const RouteKind& kind = network_.kinds[arc.kind];
  return kind.carries(level)
             ? arc.length * (kind.trench_per_metre + kind.cable_factor * levels_[level].cost_per_metre)
             : kNoLimit;
}

void DropPruner::prune(int building) {
  if (offers_[building].empty()) return;
  for (std::size_t cheaper = 0; cheaper + 1 < offers_[building].size(); ++cheaper)
    prune_after(building, cheaper);
  update_gain(building);
}

void DropPruner::prune_after(int building, std::size_t cheaper) {
  std::vector<Offer>& offers = offers_[building];
  if (!offers[cheaper].lead) return;  // It may turn out that there is no way to it.
  const int level = premises_[building].level;
  const Spot start = spot_of(offers[cheaper]);
  struct Rival {
    Spot spot;
    double allowance = 0;  // It is needless if it is reached at no higher peak.
    bool needless = false;
  };
  std::vector<Rival> rivals;
  for (std::size_t i = cheaper + 1; i < offers.size(); ++i) {
    Rival& rival = rivals.emplace_back(
        Rival{spot_of(offers[i]), factor_ * (offers[i].cost - offers[cheaper].cost) + least_saving_});
    if (rival.spot.street != start.street || rival.spot.ends[0].to != start.ends[0].to) continue;
    const Arc direct{0, start.ends[0].kind, std::abs(rival.spot.ends[0].length - start.ends[0].length)};
    rival.needless = cost_of(direct, level) <= rival.allowance;
  }

  std::priority_queue<Step> queue;
  const auto go = [&](const Step& from, const Arc& arc) {
    const double balance = from.balance + cost_of(arc, level);
    if (seen_in_[arc.to] != walk_ && balance != kNoLimit)
      queue.push({std::max(from.peak, balance), balance, arc.to});
  };
  ++walk_;
  for (const Arc& arc : start.ends) go({}, arc);
  for (int walked = 0; !queue.empty();) {
    Step step = queue.top();
    queue.pop();
    if (std::exchange(seen_in_[step.node], walk_) == walk_) continue;
    step.balance -= step.node == node_of(building) ? 0 : gains_[step.node];
    const bool certain = step.balance == -kNoLimit || ++walked == kMostWalkedNodes;
    bool undecided = false;
    for (Rival& rival : rivals) {
      if (rival.needless || step.peak > rival.allowance) continue;
      rival.needless = certain || std::ranges::any_of(rival.spot.ends, [&](const Arc& end) {
                         return end.to == step.node && step.balance + cost_of(end, level) <= rival.allowance;
                       });
      undecided |= !rival.needless;
    }
    if (!undecided) break;
    for (const Arc& arc : arcs_[step.node]) go(step, arc);
  }
  for (std::size_t i = rivals.size(); i-- > 0;) {
    if (rivals[i].needless) offers.erase(offers.begin() + cheaper + 1 + i);
  }
}

}  // namespace tiernet::geo
