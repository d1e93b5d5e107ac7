#include "steiner/flows/regions.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

#include "graph/marks.hpp"
#include "steiner/dual/dual_ascent.hpp"
#include "steiner/flows/zones.hpp"

namespace tiernet::steiner {
namespace {

// Potentials count as shares of their nodes' sizes. A region spreads from nodes above the first, and keeps
// those above the second, so that it does not flicker.
constexpr float kSpreadingPotential = 0.15F;
constexpr float kKeptPotential = 0.03F;
constexpr float kTautShare = 0.5F;  // Of an arc's cost, claimed. A region spreads over no slacker arc.
constexpr int kScoutedHops = 10;
// On a large graph, a hasty ascent takes a third of the time and is as good a start.
constexpr int kLargeArcCount = 50'000;
constexpr double kPatienceWhenLarge = 20;
constexpr long kMembersPerNode = 48;  // On average. Lanes would run out soon after.
constexpr int kRefitsPerLook = 64;

// One thread's means of refitting regions.
class Refitter {
 public:
  Refitter(const Instance& instance, std::span<const float> node_size, const FlowState& state,
           std::span<const int> rank)
      : instance_(instance),
        node_size_(node_size),
        state_(state),
        rank_(rank),
        old_place_(instance.graph.node_count(), kUnknown),
        use_(instance.graph.arc_count(), Use::none) {}

  void refit(Commodity& commodity, int rank) {
    const std::vector<Commodity::Member>& old = commodity.region;
    for (int place = 0; place < std::ssize(old); ++place) old_place_[old[place].node] = place;
    for (const Commodity::Flow& flow : commodity.flows) {
      if (flow.amount > Commodity::kLeastLead)
        use_[flow.arc] = flow.lead > Commodity::kLeastLead ? Use::leads : Use::follows;
    }
    region_.clear();
    scouts_.clear();
    take(old.front());
    for (std::size_t next = 0; next < region_.size(); ++next) spread_from(region_[next], old, rank);
    if (!state_.is_rough()) scout(old, rank);
    for (const Commodity::Member& member : old) old_place_[member.node] = kUnknown;
    for (const Commodity::Member& member : region_) old_place_[member.node] = kUnknown;
    for (const Commodity::Flow& flow : commodity.flows) use_[flow.arc] = Use::none;
    commodity.region = region_;
  }

 private:
  static constexpr int kUnknown = -1;
  static constexpr int kTaken = -2;
  enum class Use : char { none, follows, leads };

  void take(Commodity::Member member) {
    region_.push_back(member);
    old_place_[member.node] = kTaken;
  }

  void spread_from(Commodity::Member member, std::span<const Commodity::Member> old, int rank) {
    const bool spreads = member.mean > kSpreadingPotential * node_size_[member.node];
    for (const int arc : instance_.graph.in(member.node)) {
      const int tail = instance_.graph.tail(arc);
      const int place = old_place_[tail];
      if (place == kTaken) continue;
      const bool is_kept =
          place >= 0 && (use_[arc] != Use::none || old[place].mean > kKeptPotential * node_size_[tail]);
      const bool is_wanted =
          is_kept || use_[arc] == Use::leads ||
          (spreads && state_.claims[arc] >= kTautShare * static_cast<float>(instance_.cost[arc]));
      if (!is_wanted || rank_[tail] < rank) continue;
      if (place < 0 && use_[arc] == Use::leads) scouts_.push_back(tail);
      take(place >= 0 ? old[place] : Commodity::Member{tail, 0, 0});
    }
  }

  // A leading flow would gain one hop a turn, so the region runs ahead of it, up the most used arcs.
  void scout(std::span<const Commodity::Member> old, int rank) {
    const Digraph& graph = instance_.graph;
    for (int node : scouts_) {
      for (int hop = 0; hop < kScoutedHops; ++hop) {
        int best = -1;
        for (const int arc : graph.in(node)) {
          if (state_.x[arc] > (best < 0 ? Commodity::kLeastLead : state_.x[best])) best = arc;
        }
        if (best < 0) break;
        node = graph.tail(best);
        const int place = old_place_[node];
        if (place == kTaken || rank_[node] < rank) break;
        take(place >= 0 ? old[place] : Commodity::Member{node, 0, 0});
      }
    }
  }

  const Instance& instance_;
  std::span<const float> node_size_;
  const FlowState& state_;
  std::span<const int> rank_;
  std::vector<int> old_place_;
  std::vector<Use> use_;
  std::vector<int> scouts_;  // New members at which a leading flow starts.
  std::vector<Commodity::Member> region_;
};

}  // namespace

FlowState regions_by_ascent(const Instance& instance, DualBound& dual, const Surroundings& around) {
  const Digraph& graph = instance.graph;
  // Until the end, a member's potential holds what its terminal had raised before it joined.
  std::vector<Commodity> commodities;
  std::vector<Cost> raised(instance.terminals.size(), 0);
  std::vector<int> index_of(graph.node_count(), -1);
  for (const int terminal : instance.terminals) {
    index_of[terminal] = static_cast<int>(commodities.size());
    commodities.push_back({{{terminal, 0, 0}}, {}});
  }
  Marks members(graph.node_count());
  int marked = -1;
  long room = kMembersPerNode * graph.node_count();
  AscentSettings settings{around.best.arcs};
  if (graph.arc_count() > kLargeArcCount) settings.patience = kPatienceWhenLarge;
  settings.on_growth = [&](std::span<const int> nodes, Cost step, int terminal) {
    const int index = index_of[terminal];
    std::vector<Commodity::Member>& region = commodities[index].region;
    if (std::exchange(marked, index) != index) {
      members.clear();
      for (const Commodity::Member& member : region) members.add(member.node);
    }
    for (const int node : nodes) {
      if (members.add(node) && --room > 0) region.push_back({node, static_cast<float>(raised[index]), 0});
    }
    raised[index] = std::min(raised[index] + step, kInfiniteCost);
  };
  around.work += kWorkPerAscentUnit * ascend(instance, dual, settings, around.random, around.stop);

  std::vector<int> order(commodities.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int index) { return raised[index]; });
  FlowState state;
  for (const int index : order) {
    for (Commodity::Member& member : commodities[index].region)
      member.mean = member.potential = static_cast<float>(raised[index]) - member.potential;
    state.commodities.push_back(std::move(commodities[index]));
  }
  state.x.assign(graph.arc_count(), 0);
  state.toll.assign(graph.node_count(), 0);
  for (const int arc : graph.arcs())
    state.claims.push_back(static_cast<float>(instance.cost[arc] - dual.reduced_cost[arc]));
  return state;
}

void follow_solution(const Instance& instance, const Solution& solution, FlowState& state) {
  constexpr int kStepsOutside = 3;
  const Digraph& graph = instance.graph;
  std::vector<int> parent(graph.node_count(), -1);
  for (const int arc : solution.arcs) {
    parent[graph.head(arc)] = arc;
    state.x[arc] = 1;
  }
  Marks members(graph.node_count());
  for (Commodity& commodity : state.commodities) {
    members.clear();
    for (const Commodity::Member& member : commodity.region) members.add(member.node);
    int outside = 0;
    for (int node = commodity.terminal(); parent[node] >= 0 && outside < kStepsOutside;
         node = graph.tail(parent[node])) {
      outside = members.has(node) ? 0 : outside + 1;
      commodity.flows.push_back({parent[node], 1, 0});
    }
  }
}

void refit_regions(const Instance& instance, std::span<const float> node_size, FlowState& state,
                   const Stop& stop) {
  const int count = static_cast<int>(state.commodities.size());
  // A cut around an earlier terminal is that one's to pay for.
  std::vector<int> rank(instance.graph.node_count(), count);
  for (int index = 0; index < count; ++index) rank[state.commodities[index].terminal()] = index;
  rank[kRoot] = -1;
  const Zones zones(instance.graph);
  std::vector<std::optional<Refitter>> refitters(zones.count());
  std::atomic<bool> is_stopped = false;
  zones.share(count, [&](int thread, int index) {
    if (is_stopped || (index % kRefitsPerLook == 0 && (is_stopped = stop.requested()))) return;
    if (!refitters[thread]) refitters[thread].emplace(instance, node_size, state, rank);
    refitters[thread]->refit(state.commodities[index], index);
  });
}

}  // namespace tiernet::steiner
