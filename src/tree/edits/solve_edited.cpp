#include <algorithm>
#include <cmath>

#include "core/stop.hpp"
#include "tiernet/ledger.hpp"
#include "tree/edits/edited_problem.hpp"
#include "tree/edits/excerpt.hpp"
#include "tree/edits/far_areas.hpp"
#include "tree/edits/mending.hpp"
#include "tree/edits/shifted_start.hpp"
#include "tree/resources.hpp"

namespace tiernet {
namespace {

constexpr int kMostRevisionRounds = 4;
constexpr double kTrialShare = 0.5;  // Of the time limit.

// Solves edited problems, and passes on the best of their designs and bounds in the original's terms.
//
// A change cost is due for the larger of the numbers of facilities added and removed, since one of each is a
// move. An edited problem can only charge a share of it for each one added and the rest for each one removed.
// That is never more, so any share gives a bound. Each round shifts it to the kind that the last had more of.
class Reviser {
 public:
  Reviser(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
          const TreeDesign* start, const ChangeLimits& limits)
      : problem_(problem),
        options_(options),
        clock_(options.time_limit.value_or(kNoLimit)),
        pins_(tree::pins_of(problem, edits, start, limits)),
        start_(start) {
    if (start) guide_ = tree::with_shifted_facilities(problem, pins_, tree::parts_in_range(problem, *start));
  }

  TreeDesign run() && {
    if (!pins_.is_free.empty()) {
      const tree::Pins near = tree::with_far_areas_aside(problem_, *start_, pins_);
      if (near.far.hidden_load == 0) {
        search(near, 1);
        return result();
      }
      // Where loads are hidden, a short search shows whether they matter.
      search(near, kTrialShare);
      const bool matter = has_misjudged_ || (has_search_ended_ && pins_.change_cost == 0);
      if (!is_settled() && (matter || (options_.time_limit && !has_search_ended_)))
        search(matter ? pins_ : near, 1);
      return result();
    }
    search(pins_, 1);
    return result();
  }

 private:
  void search(const tree::Pins& pins, double share_of_time) {
    double share = 0.5, least = -1, most = 2;  // The first step goes all the way to 0 or 1.
    bool is_last = pins.change_cost == 0;
    for (int round = 1;; ++round) {
      const int surplus = solve_round(pins, share, share_of_time * (is_last ? 1 : 0.5));
      if (is_last || is_settled() || has_misjudged_ ||
          (surplus == 0 && (!options_.time_limit || has_search_ended_)))
        return;
      if (surplus != 0) (surplus > 0 ? least : most) = share;
      const double next = std::clamp((least + most) / 2, 0.0, 1.0);
      is_last = surplus == 0 || next == share || round + 1 == kMostRevisionRounds;
      if (surplus != 0) share = next;
    }
  }

  // Returns how many more facilities the solver's best design adds than it removes.
  int solve_round(const tree::Pins& pins, double share, double share_of_time) {
    const tree::EditedProblem edited(problem_, pins, share);
    if (edited.is_over_budget()) {
      status_ = Status::infeasible;
      reasons_ = {"what is kept, or charged for changing it, costs more than the budget"};
      return 0;
    }
    const auto raise_bound = [&](std::optional<double> bound) {
      if (bound) bound_ = std::max(bound_.value_or(0), *bound + edited.paid_in_advance());
    };
    const tree::Excerpt excerpt(edited.problem());
    int surplus = 0;
    SolveOptions inner = options_;
    if (options_.time_limit > 0) inner.time_limit = share_of_time * clock_.remaining();
    inner.on_design = [&](const Outcome& found) {
      TreeDesign design = edited.to_original(excerpt.to_whole(static_cast<const TreeDesign&>(found)));
      surplus = tree::count_changes(pins_, design).surplus;
      has_misjudged_ = !offer(std::move(design)) && pins.far.hidden_load > 0;
    };
    if (options_.on_progress) {
      inner.on_progress = [&](const Progress& progress) {
        raise_bound(progress.bound);
        options_.on_progress({clock_.elapsed(), best_.objective, stated_bound()});
      };
    }
    const TreeDesign* start = best_.objective ? &best_ : start_ ? &guide_ : nullptr;
    const TreeDesign solved =
        start ? solve(excerpt.problem(), inner, excerpt.from_whole(edited.to_edited(*start)))
              : solve(excerpt.problem(), inner);
    raise_bound(solved.bound);
    reasons_ = solved.reasons;
    has_search_ended_ = solved.status == Status::optimal;
    if (has_search_ended_)
      proved_ = std::max(proved_, solved.objective.value_or(0) + edited.paid_in_advance());
    if (solved.status == Status::infeasible) status_ = solved.status;
    if (solved.objective && !best_.objective)
      reasons_ = {"no design was found that keeps its limits with all that is kept"};
    return surplus;
  }

  // Returns whether it could be made valid.
  bool offer(TreeDesign found) {
    std::optional<TreeDesign> design = tree::mended(problem_, pins_, std::move(found));
    if (!design) return false;
    const double charges = pins_.change_cost * tree::count_changes(pins_, *design).charged;
    if (design->objective.value_or(0) + charges >= best_with_charges()) return true;
    if (charges > 0 &&
        Ledger(problem_, *design).build_cost() + charges > tree::with_tolerance(problem_.goals().budget))
      return true;
    best_ = std::move(*design);
    charges_ = charges;
    if (options_.on_design) options_.on_design(best_);
    return true;
  }

  double best_with_charges() const { return best_.objective.value_or(kNoLimit) + charges_; }

  bool is_proved() const {
    constexpr double kRounding = 1e-12;
    return best_with_charges() <= proved_ + kRounding * proved_;
  }

  bool is_settled() const {
    const std::optional<double> gap = relative_gap(best_.objective, stated_bound());
    return is_proved() || status_ == Status::infeasible || clock_.requested() ||
           (gap && *gap <= options_.gap) || (options_.cancel != nullptr && *options_.cancel);
  }

  std::optional<double> stated_bound() const {
    if (!bound_) return std::nullopt;
    return std::clamp(*bound_ - charges_, 0.0, best_.objective.value_or(kNoLimit));
  }

  TreeDesign result() {
    best_.reasons = reasons_;
    best_.seconds = clock_.elapsed();
    if (!best_.objective) best_.status = status_;
    if (best_.status != Status::infeasible) best_.bound = stated_bound();
    if (is_proved()) {
      best_.status = Status::optimal;
      // The solver's tolerance is a share of a cost that has the charges in it.
      if (charges_ > 0 || bound_ >= proved_) best_.bound = best_.objective;
    } else if (best_.objective && has_search_ended_) {
      best_.reasons.emplace_back(
          "the search has ended, but its bound does not count all that stays or changes");
    }
    return std::move(best_);
  }

  const TreeProblem& problem_;
  const SolveOptions& options_;
  Stop clock_;
  tree::Pins pins_;
  const TreeDesign* start_;
  TreeDesign guide_, best_;
  double charges_ = 0;  // Of the best design.
  // These two count the charges. The second is the highest optimum of an edited problem.
  std::optional<double> bound_;
  double proved_ = -1;
  bool has_search_ended_ = false;
  bool has_misjudged_ = false;  // The solver's best design breaks a limit under the far areas' whole load.
  Status status_ = Status::unknown;  // While there is no design.
  std::vector<std::string> reasons_;
};

}  // namespace

TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start, const ChangeLimits& limits) {
  if (edits.empty() && limits == ChangeLimits())
    return start ? solve(problem, options, *start) : solve(problem, options);
  return Reviser(problem, options, edits, start, limits).run();
}

TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start) {
  return solve_edited(problem, options, edits, start, {});
}

}  // namespace tiernet
