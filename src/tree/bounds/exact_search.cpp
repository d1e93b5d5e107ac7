#include "tree/bounds/exact_search.hpp"

#include <algorithm>
#include <cmath>

#include "steiner/dual/cut_form.hpp"
#include "steiner/dual/separation.hpp"
#include "tree/bounds/capacity_cuts.hpp"
#include "tree/bounds/curve_cuts.hpp"
#include "tree/design/sizing.hpp"

namespace tiernet::tree {
namespace {

constexpr double kLeastFlowViolation = 1e-3;
constexpr long kFirstLpWorkPerEntry = 8;  // For each row and column.
constexpr int kMostStatesToFinish = 300;
constexpr long kWorkUntilTired = 200'000'000'000;
constexpr long kWorkPerLpUnit = 30;
constexpr long kWorkPerPairOfStates = 30;  // In a round of separation.
constexpr double kPromiseOfTrailingModel = 0.5;

}  // namespace

std::unique_ptr<ExactSearch> ExactSearch::build(const LimitedInstance& limited, const LoadRanges& ranges,
                                                const Skeleton& skeleton, BestDesign& best, Random random) {
  std::optional<ExactModel> model = ExactModel::build(limited, ranges, skeleton);
  if (!model) return nullptr;
  return std::unique_ptr<ExactSearch>(
      new ExactSearch(limited, ranges, skeleton, best, std::move(*model), random));
}

ExactSearch::ExactSearch(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                         BestDesign& best, ExactModel model, Random random)
    : limited_(limited),
      ranges_(ranges),
      skeleton_(skeleton),
      best_(best),
      model_(std::move(model)),
      random_(random) {
  if (limited.problem().is_protected()) rings_.emplace(limited, model_);
  model_.add_goals(limited);
}

long ExactSearch::advance(long work, const Stop& stop) {
  if (!driver_) {
    mip::Tactics tactics;
    // The flows make each LP slow, so the nodes branch sooner and keep fewer cuts than usual.
    tactics.weak_node_rounds = 1;
    tactics.node_share = 0.2;
    tactics.slack_solves_before_drop = 3;
    if (best_.cost() != kNotAllowed)
      tactics.typical_cost = best_.cost() / static_cast<double>(best_.layout().arcs.size() + 1);
    driver_ = std::make_unique<mip::BranchAndCut>(std::move(model_.columns), std::move(model_.constraints),
                                                  std::vector<mip::Constraint>(),
                                                  static_cast<mip::Model&>(*this), tactics);
    // A large first LP cannot be interrupted, so the other workers get a start of about as long as it may
    // take.
    return kFirstLpWorkPerEntry * driver_->lp().column_count() * driver_->lp().row_count();
  }
  const long before = kWorkPerLpUnit * driver_->work() + separation_work_;
  driver_->run(work / kWorkPerLpUnit, stop);
  best_.record().offer_search_bound(driver_->bound());
  return kWorkPerLpUnit * driver_->work() + separation_work_ - before;
}

// It gives way while the prices prove more, but never wholly: only it can close the gap.
double ExactSearch::promise() const {
  if (!driver_) return 1;
  if (driver_->finished()) return 0;
  return best_.record().bound() > driver_->bound() * kClearLead ? kPromiseOfTrailingModel : 1;
}

// A small problem is always searched to the end.
bool ExactSearch::is_tired() const {
  return driver_ && limited_.state_count() > kMostStatesToFinish &&
         kWorkPerLpUnit * driver_->work() > kWorkUntilTired;
}

void ExactSearch::separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) {
  for (const int arc : limited_.graph().arcs()) {
    for (const CustomerFlow& flow : model_.flows[arc]) {
      if (x[flow.column] > x[arc] + kLeastFlowViolation)
        cuts.push_back({{flow.column, arc}, {1, -1}, -mip::kInfinity, 0});
    }
  }
  separate_curve_cuts(limited_, model_, x, cuts);
  steiner::separate_cut_form(limited_.layered(), x, random_, stop, cuts);
  separate_skeleton(x, stop, cuts);
  if (rings_) {
    rings_->separate(x, cuts);
    if (const std::optional<Layout> layout = layout_near(x)) rings_->separate_types(*layout, x, cuts);
  }
  separate_capacity_cuts(
      limited_, ranges_, model_, x, [&](int column) { return driver_->may_use(column); }, cuts);
  separation_work_ += kWorkPerPairOfStates * limited_.state_count() * limited_.state_count();
}

void ExactSearch::separate_skeleton(std::span<const double> x, const Stop& stop,
                                    std::vector<mip::Constraint>& cuts) {
  if (model_.first_route < 0) return;
  const steiner::Instance& instance = skeleton_.instance();
  std::vector<steiner::Row> rows;
  steiner::separate(instance, x.subspan(model_.first_route, instance.graph.arc_count()),
                    {kLeastFlowViolation, 2, false}, random_, stop, rows);
  for (const steiner::Row& row : rows) {
    if (!row.is_cut()) continue;
    mip::Constraint cut{{}, {}, 1, mip::kInfinity};
    for (const int arc : row.arcs) cut.add(model_.first_route + arc, 1);
    cuts.push_back(std::move(cut));
  }
}

std::optional<Layout> ExactSearch::layout_near(std::span<const double> x) const {
  std::vector<int> arcs;
  for (const int arc : limited_.graph().arcs()) {
    if (x[arc] > 0.5) arcs.push_back(arc);
  }
  const steiner::Solution tree = steiner::extract_solution(limited_.layered(), arcs);
  if (!tree.exists()) return std::nullopt;
  return Layout{tree.arcs, rings_ ? rings_->spares_beside(tree.arcs, x) : std::vector<int>()};
}

void ExactSearch::find_solutions(std::span<const double> x, bool whole, const Stop& /*stop*/) {
  const std::optional<Layout> layout = layout_near(x);
  if (!layout) return;
  best_.offer(size_design(limited_, *layout));
  if (!whole) return;
  // The sizing is not quite exact, and allows a little less than `check` does.
  std::vector<int> types(limited_.arc_count(), -1);
  for (const int arc : layout->arcs) {
    for (const SizeClass& each : model_.classes[arc]) {
      if (x[each.column] > 0.5) types[arc] = each.size.type;
    }
  }
  best_.offer(size_design(limited_, *layout, types));
}

}  // namespace tiernet::tree
