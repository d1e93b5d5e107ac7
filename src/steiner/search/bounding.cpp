#include "steiner/search/bounding.hpp"

#include <algorithm>
#include <numeric>

#include "steiner/dual/carry.hpp"
#include "steiner/dual/dual_ascent.hpp"
#include "steiner/flows/carry_flows.hpp"
#include "steiner/flows/flow_cuts.hpp"
#include "steiner/flows/regions.hpp"

namespace tiernet::steiner {

namespace {

constexpr int kLeastArcsForFlows = 3000;
constexpr double kDoubtedShare = 0.5;  // Of the gap.
constexpr double kLeastDual = 0.003;   // Of a typical arc's cost, for a level set to become a cut.
constexpr double kStepAfterFlows = 20;
constexpr long kMostRowEntries = 20'000'000;
constexpr long kShortCutsPerArc = 25;  // In entries.
// Where every way is a few hops long, a region holds so few cuts that they are the cheaper form.
constexpr long kEntriesPerRegionArc = 2;
constexpr double kStiffnessAfterBranching = 1.5;
constexpr Cost kLopsidedMeanPerMedian = 30;
constexpr double kCoarseLift = 0.5;

// Where a few arcs make up nearly all of a solution's cost, no one stiffness suits a node.
bool has_lopsided_costs(const Instance& instance, const Solution& solution) {
  std::vector<Cost> costs;
  costs.reserve(solution.arcs.size());
  for (const int arc : solution.arcs) costs.push_back(instance.cost[arc]);
  const MedianCost median(std::move(costs));
  return median.count > 0 && solution.cost / median.count / kLopsidedMeanPerMedian > median.cost;
}

}  // namespace

bool Bounding::suits_flows() const {
  return !instance_.has_groups() && instance_.graph.arc_count() >= kLeastArcsForFlows;
}

DualBound Bounding::start(const Surroundings& around) {
  if (!suits_flows() || has_lopsided_costs(instance_, around.best))
    return start_relaxation(instance_, cuts_, around);
  DualBound dual{0, instance_.cost};
  flows_ = std::make_unique<FlowRelaxation>(instance_, regions_by_ascent(instance_, dual, around));
  return dual;
}

DualBound Bounding::advance(const Surroundings& around) {
  if (flows_ && !suits_flows()) turn_to_cuts(around);
  if (!flows_) return advance_relaxation(instance_, cuts_, around);
  DualBound dual = flows_->advance(around);
  cuts_.x = flows_->point();
  return dual;
}

Cost Bounding::inherited_bound(const Surroundings& around) {
  if (flows_) return flows_->bound(around).bound;
  DualBound dual = lagrangian_bound(instance_, cuts_.rows);
  around.work += ascend(instance_, dual, {.coarseness = kCoarseLift}, around.random, around.stop);
  return dual.bound;
}

double Bounding::point_cost() const {
  return std::inner_product(cuts_.x.begin(), cuts_.x.end(), instance_.cost.begin(), 0.0);
}

bool Bounding::doubts(Cost gap) const {
  return flows_ && flows_->doubt() > kDoubtedShare * static_cast<double>(gap);
}

std::vector<Row> Bounding::rows_within(long most_entries, const Surroundings& around) const {
  const auto least_dual = std::max<Cost>(1, static_cast<Cost>(kLeastDual * around.typical_cost));
  around.work += pass_work(instance_);
  return rows_of_flows(instance_, flows_->state(), least_dual, most_entries, around.stop);
}

void Bounding::take_rows(std::vector<Row> rows) {
  cuts_.rows = std::move(rows);
  cuts_.step = kStepAfterFlows;
  flows_.reset();
}

void Bounding::turn_to_cuts(const Surroundings& around) {
  if (flows_) take_rows(rows_within(kMostRowEntries, around));
}

void Bounding::try_cuts(bool is_gap_narrow, const Surroundings& around) {
  if (!flows_) return;
  long region_arcs = 0;
  for (const Commodity& commodity : flows_->state().commodities) {
    for (const Commodity::Member& member : commodity.region)
      region_arcs += instance_.graph.in(member.node).size();
  }
  const long most_entries = std::max(is_gap_narrow ? kShortCutsPerArc * instance_.graph.arc_count() : 0,
                                     kEntriesPerRegionArc * region_arcs);
  std::vector<Row> rows = rows_within(most_entries, around);
  long entries = 0;
  for (const Row& row : rows) entries += std::ssize(row.arcs);
  if (entries < most_entries) take_rows(std::move(rows));
}

std::vector<Bounding::Legacy> Bounding::bequeath(std::span<const int> fixed, std::span<const Reduction> parts,
                                                 bool has_branched) const {
  std::vector<Legacy> legacies(parts.size());
  if (cuts_.x.empty()) return legacies;
  std::vector<std::vector<Row>> rows(parts.size());
  std::vector<FlowState> flows(parts.size());
  if (flows_) {
    flows = carry_flows(instance_, flows_->state(), parts);
  } else {
    rows = carry_rows(instance_, cuts_.rows, fixed, parts);
  }
  for (std::size_t index = 0; index < parts.size(); ++index) {
    // A branching moves the optimum, so the potentials have some way to go again.
    if (has_branched) flows[index].stiffness = std::max(flows[index].stiffness, kStiffnessAfterBranching);
    legacies[index] = {
        {std::move(rows[index]), carry_point(parts[index].origins, cuts_.x), cuts_.step, cuts_.rounds},
        std::move(flows[index])};
  }
  return legacies;
}

void Bounding::inherit(Legacy legacy) {
  cuts_ = std::move(legacy.cuts);
  if (!legacy.flows.empty()) flows_ = std::make_unique<FlowRelaxation>(instance_, std::move(legacy.flows));
}

void Bounding::clear() {
  cuts_ = {};
  flows_.reset();
}

}  // namespace tiernet::steiner
