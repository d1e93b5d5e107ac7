#include "tree/bounds/first_rows.hpp"

#include <algorithm>

#include "steiner/dual/relaxation.hpp"

namespace tiernet::tree {
namespace {

constexpr double kCloseEnough = 3e-4;  // Of the guide's cost.
constexpr int kMostCutRounds = 30;
constexpr long kMostCutWork = 300'000'000;
constexpr double kMostTimeForCuts = 0.08;

// The skeleton, with each arc in the cheapest size that holds those who cannot do without it.
steiner::Instance sized_skeleton(const LimitedInstance& limited, const LoadRanges& ranges,
                                 const Skeleton& skeleton) {
  steiner::Instance instance = skeleton.instance();
  for (const int route : instance.graph.arcs()) {
    double least = kNoLimit;
    for (const int member : skeleton.members(route)) {
      const LimitedArc& arc = limited.arc(member);
      for (const SummedSize& each : ranges.sizes(member))
        least = std::min(least, arc.cost + limited.trench_cost(arc) + arc.length * each.size.cost);
    }
    if (least != kNoLimit) instance.cost[route] = skeleton.ticks(least);
  }
  return instance;
}

std::vector<steiner::Row> priced_cuts(const steiner::Instance& instance, std::span<const int> guide,
                                      Random& random, const Stop& stop) {
  const steiner::Solution best = steiner::extract_solution(instance, guide);
  if (!best.exists() || best.cost == 0) return {};
  long work = 0;
  const auto target = static_cast<Cost>(static_cast<double>(best.cost) * (1 - kCloseEnough));
  const steiner::Surroundings around{
      best,   target, static_cast<double>(best.cost) / static_cast<double>(best.arcs.size()),
      random, stop,   work};
  steiner::Relaxation relaxation;
  Cost bound = steiner::start_relaxation(instance, relaxation, around).bound;
  std::vector<steiner::Row> rows = relaxation.rows;
  const Stop turn = stop.portion(kMostTimeForCuts);
  while (bound < target && relaxation.rounds < kMostCutRounds && work < kMostCutWork && !turn.requested()) {
    steiner::advance_relaxation(instance, relaxation, around);
    std::erase_if(relaxation.rows, [](const steiner::Row& row) { return !row.is_cut(); });
    const Cost proved = steiner::lagrangian_bound(instance, relaxation.rows).bound;
    if (proved <= bound) continue;
    bound = proved;
    rows = relaxation.rows;
  }
  std::erase_if(rows, [](const steiner::Row& row) { return row.node < 0 || row.mean_dual <= 0; });
  return rows;
}

}  // namespace

PricedRows first_rows(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                      std::span<const int> guide, Random& random, const Stop& stop) {
  const steiner::Instance instance = sized_skeleton(limited, ranges, skeleton);
  PricedRows rows;
  std::vector<int> parts;
  const auto add_routes = [&](const auto& routes, int sign, int node, double ticks) {
    parts.clear();
    for (const int route : routes) parts.push_back(limited.arc_count() + route);
    rows.add(parts, sign, skeleton.state_of(node), skeleton.cost(ticks));
  };
  std::vector<double> left(instance.cost.begin(), instance.cost.end());
  for (const steiner::Row& cut : priced_cuts(instance, guide, random, stop)) {
    add_routes(cut.arcs, 1, cut.node, cut.mean_dual);
    for (const int route : cut.arcs) left[route] -= cut.mean_dual;
  }
  // The cuts' bound has each node take its cheapest arc, which these rows put into multipliers.
  for (int node = kRoot + 1; node < instance.graph.node_count(); ++node) {
    const IndexRange in = instance.graph.in(node);
    if (in.size() == 0) continue;
    const double least = *std::min_element(left.begin() + in.first, left.begin() + in.last);
    if (instance.is_terminal(node)) add_routes(in, 1, node, std::max(least, 0.0));
    if (in.size() > 1 && least < 0) add_routes(in, -1, node, -least);
  }
  for (const int state : limited.graph().nodes()) {
    parts.clear();
    std::ranges::copy_if(limited.ways_into(state), std::back_inserter(parts),
                         [&](int arc) { return !ranges.sizes(arc).empty(); });

    if (parts.size() > 1 && !limited.is_terminal(state)) rows.add(parts, -1, state, 0);
  }
  const Lists& groups = limited.layered().groups;
  for (int group = 0; group < groups.size(); ++group) rows.add(groups[group], -1, -1, 0);
  return rows;
}

}  // namespace tiernet::tree
