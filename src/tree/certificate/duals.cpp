#include "tree/certificate/duals.hpp"

#include <algorithm>
#include <cmath>

#include "steiner/dual/dual_ascent.hpp"
#include "steiner/dual/relaxation.hpp"
#include "steiner/primal/construction.hpp"
#include "tree/certificate/dual_writer.hpp"

namespace tiernet::tree {
namespace {

using steiner::DualBound;
using steiner::Instance;
using steiner::Row;

// The loop ends when this many rounds close less than this share of the gap.
constexpr std::size_t kPatientRounds = 30;
constexpr double kLeastProgress = 0.1;
constexpr int kRoundsPerWrittenLift = 3;
constexpr double kLiftCoarseness = 0.2;

// The rows that have a dual, and an ascent on what those leave.
std::vector<Row> lifted_rows(const Instance& instance, std::span<const Row> all, std::span<const int> guide,
                             Random& random, const Stop& stop, Cost& bound) {
  std::vector<Row> rows;
  std::ranges::copy_if(all, std::back_inserter(rows), [](const Row& row) { return row.mean_dual >= 1; });
  DualBound dual = lagrangian_bound(instance, rows);
  const auto keep = [&](std::span<const int> cut, Cost value, int terminal) {
    rows.push_back(steiner::cut_row(cut, static_cast<double>(value), terminal));
  };
  ascend(instance, dual, {guide, kLiftCoarseness, keep}, random, stop);
  bound = dual.bound;
  return rows;
}

std::vector<Row> best_rows(const Instance& instance, const steiner::Solution& guide, double gap,
                           const Stop& stop) {
  Random random(0);
  long work = 0;
  const double typical = static_cast<double>(guide.cost + 1) / static_cast<double>(guide.arcs.size() + 1);
  const steiner::Surroundings around{guide, guide.cost, typical, random, stop, work};
  steiner::Relaxation relaxation;
  relaxation.group_reach_rows = false;
  std::vector<Cost> bounds = {start_relaxation(instance, relaxation, around).bound};
  std::vector<Row> best = relaxation.rows;
  const auto has_stalled = [&] {
    if (bounds.size() <= kPatientRounds) return false;
    const Cost gain = bounds.back() - bounds[bounds.size() - 1 - kPatientRounds];
    return static_cast<double>(gain) <= kLeastProgress * static_cast<double>(guide.cost - bounds.back());
  };
  while (static_cast<double>(bounds.back()) < (1 - gap) * static_cast<double>(guide.cost) && !has_stalled() &&
         !stop.requested()) {
    advance_relaxation(instance, relaxation, around);
    Cost bound = 0;
    if (relaxation.rounds % kRoundsPerWrittenLift == 0) {
      std::vector<Row> rows = lifted_rows(instance, relaxation.rows, guide.arcs, random, stop, bound);
      if (bound > bounds.back()) best = std::move(rows);
    }
    bounds.push_back(std::max(bound, bounds.back()));
  }
  return best;
}

}  // namespace

Duals find_duals(const TreeProblem& problem, const TreeDesign& guide, const DualSettings& settings,
                 const Stop& stop) {
  if (stop.requested() || settings.dearest == 0) return {};
  const CostScale scale(problem, settings.dearest);
  const Layering layering(problem, scale, false);
  Instance instance = layering.instance();
  steiner::Solution solution = extract_solution(instance, layering.arcs_of(guide));
  if (!solution.exists())
    solution = construct(instance, instance.cost, steiner::Order::top_layer_first, stop);
  if (!solution.exists()) return {};
  return duals_of(problem, layering, best_rows(instance, solution, settings.gap, stop),
                  std::ldexp(scale.cost(1), settings.scale));
}

}  // namespace tiernet::tree
