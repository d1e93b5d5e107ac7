#pragma once

#include <cmath>
#include <mutex>
#include <optional>
#include <stdexcept>

#include "core/cost_grid.hpp"
#include "core/monitor.hpp"
#include "tiernet/network.hpp"

namespace tiernet {

/// The best design and bound of a solve. Every design that it keeps has passed `check`. Any thread may call
/// it.
template <class Problem, class Design>
class Record {
 public:
  Record(const Problem& problem, Monitor& monitor, const CostGrid& grid)
      : problem_(problem), monitor_(monitor), grid_(grid) {}

  /// Returns the design's cost if it passes `check`, and keeps it if it is the cheapest so far.
  std::optional<double> offer(Design design) {
    const CheckResult checked = check_and_keep(std::move(design));
    return checked.violations.empty() ? std::optional(checked.objective) : std::nullopt;
  }

  /// For a design that a solver holds to be valid: throws std::logic_error if it is not.
  double add(Design design) {
    const CheckResult checked = check_and_keep(std::move(design));
    if (checked.violations.empty()) return checked.objective;
    throw std::logic_error("the solver built a design that fails its check: " +
                           checked.violations.front().message);
  }

  /// A bound on all designs. An infinite one says that there is none.
  void offer_bound(double bound) {
    const std::lock_guard lock(mutex_);
    bound_ = std::max(bound_, grid_.round_up(bound));
    if (std::isfinite(bound_)) monitor_.offer_bound(bound_);
  }

  /// A bound from a search that has dropped designs above `cutoff`: infinite once it has finished.
  void offer_search_bound(double bound) { offer_bound(std::min(bound, grid_.bound_at_cutoff(objective()))); }

  /// Infinite while there is no design.
  double objective() const { return objective_; }
  /// Designs that cost more than this are not wanted.
  double cutoff() const { return grid_.cutoff(objective()); }
  double bound() const {
    const std::lock_guard lock(mutex_);
    return bound_;
  }
  /// Whether the bound says that no design costs so little.
  bool refutes(double cost) const { return grid_.contradicts(cost, bound()); }
  /// The best design is proved optimal, or the problem infeasible.
  bool settled() const {
    return bound() == kNotAllowed || (objective() != kNotAllowed && grid_.closes(objective(), bound()));
  }

  /// The best design, with its status, objective and bound.
  Design result() const {
    const std::lock_guard lock(mutex_);
    Design design = best_;
    design.seconds = monitor_.stop().elapsed();
    if (std::isfinite(bound_)) design.bound = bound_;
    if (!design.objective) {
      design.status = bound_ == kNotAllowed ? Status::infeasible : Status::unknown;
      return design;
    }
    const double objective = *design.objective;
    if (grid_.contradicts(objective, bound_))
      throw std::logic_error("the solver's bound is above the cost of a design");
    if (design.bound) design.bound = std::min(bound_, objective);
    design.status = grid_.closes(objective, bound_) ? Status::optimal : Status::feasible;
    return design;
  }

 private:
  CheckResult check_and_keep(Design design) {
    // What a design says of itself was said of another problem, or not at all.
    static_cast<Outcome&>(design) = Outcome();
    design.status = Status::feasible;
    CheckResult checked = check(problem_, design);
    const std::lock_guard lock(mutex_);
    if (checked.violations.empty() && checked.objective < objective_) {
      best_ = std::move(design);
      best_.objective = objective_ = checked.objective;
      monitor_.offer_design(best_);
    }
    return checked;
  }

  const Problem& problem_;
  Monitor& monitor_;
  CostGrid grid_;
  mutable std::mutex mutex_;
  Design best_;
  std::atomic<double> objective_ = kNotAllowed;
  double bound_ = -kNotAllowed;
};

}  // namespace tiernet
