#include "steiner/dual/relaxation.hpp"

#include <algorithm>
#include <array>

#include "core/parallel.hpp"
#include "steiner/dual/dual_ascent.hpp"
#include "steiner/dual/proximal.hpp"
#include "steiner/dual/separation.hpp"
#include "steiner/primal/heuristics.hpp"

namespace tiernet::steiner {
namespace {

constexpr int kStepsPerRound = 14;
constexpr double kLeastViolation = 0.02;
constexpr int kNestedCuts = 3;
constexpr int kIdleRounds = 1;
constexpr double kGivenBack = 0.03;
constexpr double kCoarseness = 0.5;
constexpr int kRoundsPerLift = 3;
constexpr double kTelltaleOverdraft = 0.3;  // Of the gap.
constexpr double kStepGrowth = 1.5;
constexpr double kStepDecay = 0.9;
constexpr double kShortestStep = 1.5;
constexpr double kLongestStep = 300;
// Rows take four bytes an entry, and as much again while they are worked on or carried over.
constexpr long kMostEntries = 50'000'000;

void drop_idle_rows(std::vector<Row>& rows) {
  for (Row& row : rows) row.idle = row.dual > 0 ? 0 : row.idle + 1;
  std::erase_if(rows, [](const Row& row) { return row.idle > kIdleRounds; });
}

// If overdrawn duals explain much of the gap, they swing too widely; otherwise they could move faster.
void adapt_step(Relaxation& relaxation, const DualBound& dual, Cost target) {
  const auto gap = static_cast<double>(std::min(target - dual.bound, std::abs(dual.bound)));
  const double factor = dual.overdraft > kTelltaleOverdraft * gap ? kStepGrowth : kStepDecay;
  relaxation.step = std::clamp(relaxation.step * factor, kShortestStep, kLongestStep);
}

// A flow finds one cut at a time, but moving a dual's worth of cost over a long way takes a whole nest of
// them. An ascent finds such nests once the arcs are given back a little of what the duals took.
long add_ascent_cuts(const Instance& instance, const Relaxation& relaxation, DualBound dual,
                     const Surroundings& around, Random random, std::vector<Row>& rows) {
  for (const int arc : instance.graph.arcs()) {
    const Cost taken = std::max<Cost>(0, instance.cost[arc] - dual.reduced_cost[arc]);
    dual.reduced_cost[arc] += static_cast<Cost>(kGivenBack * static_cast<double>(taken));
  }
  long entries = 0;
  for (const Row& row : relaxation.rows) entries += std::ssize(row.arcs);
  long room = (kMostEntries - entries) / 2;
  const auto keep_if_violated = [&](std::span<const int> cut, Cost, int terminal) {
    double crossing = 0;
    for (const int arc : cut) crossing += relaxation.x[arc];
    if (crossing < 1 - kLeastViolation && (room -= std::ssize(cut)) > 0)
      rows.push_back(cut_row(cut, 0, terminal));
  };
  return ascend(instance, dual, {around.best.arcs, kCoarseness, keep_if_violated}, random, around.stop);
}

}  // namespace

DualBound start_relaxation(const Instance& instance, Relaxation& relaxation, const Surroundings& around) {
  DualBound dual{0, instance.cost};
  long room = kMostEntries;
  const auto keep = [&](std::span<const int> cut, Cost value, int terminal) {
    if ((room -= std::ssize(cut)) > 0)
      relaxation.rows.push_back(cut_row(cut, static_cast<double>(value), terminal));
  };
  around.work +=
      kWorkPerAscentUnit * ascend(instance, dual, {around.best.arcs, 0, keep}, around.random, around.stop);
  return dual;
}

DualBound advance_relaxation(const Instance& instance, Relaxation& relaxation, const Surroundings& around) {
  if (relaxation.x.empty()) relaxation.x = indicator(instance, around.best.arcs);
  Proximal proximal(instance, relaxation, around.typical_cost, around.random);
  proximal.run(kStepsPerRound, around.stop);
  proximal.store(relaxation);
  around.work += proximal.work();
  ++relaxation.rounds;
  DualBound dual = lagrangian_bound(instance, relaxation.rows);
  if (dual.bound >= around.target || around.stop.requested()) return dual;
  adapt_step(relaxation, dual, around.target);
  drop_idle_rows(relaxation.rows);
  const std::uint64_t seed = around.random.next();
  std::array<std::vector<Row>, 3> found;
  std::array<long, 2> ascent_work{};
  DualBound lifted;
  const auto by_ascent = [&] {
    ascent_work[0] = add_ascent_cuts(instance, relaxation, dual, around, Random(seed), found[1]);
  };
  const bool reach_apart = thread_limit() > 1;
  const auto by_reach = [&] {
    Random random(seed + 2);
    if (reach_apart)
      separate(instance, relaxation.x, {kLeastViolation, 1, true, {}, false, relaxation.group_reach_rows},
               random, around.stop, found[2]);
  };
  const auto by_flows = [&] {
    separate(
        instance, relaxation.x,
        {kLeastViolation, kNestedCuts, !reach_apart, dual.reduced_cost, true, relaxation.group_reach_rows},
        around.random, around.stop, found[0]);
  };
  // An ascent on what the duals leave lifts the bound.
  const bool lifts = relaxation.rounds % kRoundsPerLift == 0;
  const auto lift = [&] {
    Random random(seed + 1);
    if (lifts) ascent_work[1] = ascend(instance, lifted = dual, {{}, kCoarseness}, random, around.stop);
  };
  side_by_side({by_ascent, by_flows, by_reach, lift});
  around.work += kWorkPerAscentUnit * (ascent_work[0] + ascent_work[1]);
  for (std::vector<Row>& rows : found) std::ranges::move(rows, std::back_inserter(relaxation.rows));
  if (lifts) return lifted;
  return dual;
}

}  // namespace tiernet::steiner
