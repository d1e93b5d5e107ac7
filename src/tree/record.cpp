#include "tree/record.hpp"

#include <cmath>
#include <stdexcept>

namespace tiernet::tree {
namespace {

// What a design says of itself was said of another problem, or not at all.
CheckResult check_afresh(const TreeProblem& problem, TreeDesign& design) {
  design.status = Status::feasible;
  design.objective = design.bound = std::nullopt;
  design.reasons.clear();
  return check(problem, design);
}

}  // namespace

std::optional<double> Record::offer(TreeDesign design) {
  const CheckResult checked = check_afresh(problem_, design);
  if (!checked.violations.empty()) return std::nullopt;
  keep(std::move(design), checked.objective);
  return checked.objective;
}

void Record::add(TreeDesign design) {
  const CheckResult checked = check_afresh(problem_, design);
  if (!checked.violations.empty()) {
    throw std::logic_error("the solver built a design that fails its check: " +
                           checked.violations.front().message);
  }
  keep(std::move(design), checked.objective);
}

void Record::keep(TreeDesign design, double objective) {
  const std::lock_guard lock(mutex_);
  if (best_.objective && *best_.objective <= objective) return;
  best_ = std::move(design);
  best_.objective = objective;
  monitor_.offer_objective(objective);
}

void Record::offer_bound(double bound) {
  const std::lock_guard lock(mutex_);
  bound_ = std::max(bound_, bound);
  if (std::isfinite(bound_)) monitor_.offer_bound(bound_);
}

TreeDesign Record::result(bool whole_costs) const {
  const std::lock_guard lock(mutex_);
  TreeDesign design = best_;
  design.seconds = monitor_.stop().elapsed();
  if (!design.objective) {
    design.status = std::isfinite(bound_) ? Status::unknown : Status::infeasible;
    if (std::isfinite(bound_)) design.bound = bound_;
    return design;
  }
  const double objective = *design.objective;
  // Only the order of summing can put a bound above a design's cost.
  if (bound_ > objective * (1 + 1e-9))
    throw std::logic_error("the solver's bound is above the cost of a design");
  const double bound = std::min(whole_costs ? std::ceil(bound_) : bound_, objective);
  design.bound = bound;
  design.status =
      objective - bound <= (whole_costs ? 0 : 1e-7 * objective) ? Status::optimal : Status::feasible;
  return design;
}

}  // namespace tiernet::tree
