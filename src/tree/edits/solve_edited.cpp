#include <algorithm>
#include <cmath>

#include "core/stop.hpp"
#include "tree/edits/edited_problem.hpp"
#include "tree/edits/mending.hpp"

namespace tiernet {
namespace {

// Takes the designs and bounds of the edited problem, and passes on the best in the original's terms.
class BestRevision {
 public:
  BestRevision(const TreeProblem& problem, const tree::Pins& pins, const tree::EditedProblem& edited,
               const SolveOptions& options)
      : problem_(problem), pins_(pins), edited_(edited), options_(options) {}

  void offer(const TreeDesign& found) {
    std::optional<TreeDesign> design = tree::mended(problem_, pins_, edited_.to_original(found));
    if (!design) return;
    const double charges = tree::change_charges(pins_, *design);
    if (best_.objective && *design->objective + charges >= *best_.objective + charges_) return;
    best_ = std::move(*design);
    charges_ = charges;
    if (options_.on_design) options_.on_design(best_);
  }

  void report(const Progress& progress) const {
    options_.on_progress({progress.seconds, best_.objective, bound(progress.bound)});
  }

  TreeDesign result(const TreeDesign& solved) && {
    constexpr double kRounding = 1e-12;
    best_.reasons = solved.reasons;
    best_.bound = bound(solved.bound);
    if (!best_.objective) {
      best_.status = solved.objective ? Status::unknown : solved.status;
      if (solved.objective)
        best_.reasons = {"no design was found that keeps its limits with all that is kept"};
    } else if (solved.status == Status::optimal) {
      const double proved = solved.objective.value_or(0) + edited_.paid_in_advance();
      if (*best_.objective + charges_ <= proved + kRounding * proved) {
        best_.status = Status::optimal;
        // The solver's tolerance is a share of a cost that has the charges in it.
        if (charges_ > 0 || solved.bound == solved.objective) best_.bound = best_.objective;
      } else {
        best_.reasons.emplace_back(
            "the search has ended, but its bound does not count all that stays as it was");
      }
    }
    return std::move(best_);
  }

 private:
  std::optional<double> bound(std::optional<double> edited) const {
    if (!edited) return std::nullopt;
    return std::clamp(*edited + edited_.paid_in_advance() - charges_, 0.0,
                      best_.objective.value_or(kNoLimit));
  }

  const TreeProblem& problem_;
  const tree::Pins& pins_;
  const tree::EditedProblem& edited_;
  const SolveOptions& options_;
  TreeDesign best_;
  double charges_ = 0;
};

}  // namespace

TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start, const ChangeLimits& limits) {
  if (edits.empty() && limits == ChangeLimits())
    return start ? solve(problem, options, *start) : solve(problem, options);
  const Stop clock;
  const tree::Pins pins = tree::pins_of(problem, edits, start, limits);
  const tree::EditedProblem edited(problem, pins);
  BestRevision best(problem, pins, edited, options);
  TreeDesign solved;
  if (edited.is_over_budget()) {
    solved.status = Status::infeasible;
    solved.reasons = {"what is kept, or charged for changing it, costs more than the budget"};
  } else {
    SolveOptions inner = options;
    if (options.time_limit > 0) inner.time_limit = std::max(0.0, *options.time_limit - clock.elapsed());
    inner.on_design = [&](const Outcome& found) { best.offer(static_cast<const TreeDesign&>(found)); };
    if (options.on_progress) inner.on_progress = [&](const Progress& progress) { best.report(progress); };
    solved =
        start ? solve(edited.problem(), inner, edited.to_edited(*start)) : solve(edited.problem(), inner);
  }
  TreeDesign design = std::move(best).result(solved);
  design.seconds = clock.elapsed();
  return design;
}

TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start) {
  return solve_edited(problem, options, edits, start, {});
}

}  // namespace tiernet
