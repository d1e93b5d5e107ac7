#include "plan/town_search.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

#include "core/stop.hpp"
#include "plan/drawn_sizes.hpp"
#include "plan/goals.hpp"

namespace tiernet::geo {
namespace {

// Shares of the time that is left.
constexpr double kPlainTreeShare = 0.1;
constexpr double kMostPlainTreeShare = 0.6;
constexpr double kShareBeforeCurve = 0.2;
// The plain tree is only a start and a yardstick, so it also ends at this gap, or after these seconds.
constexpr double kPlainTreeGap = 0.002;
constexpr double kLongestPlainTree = 30;
constexpr std::chrono::milliseconds kWatchInterval(5);

// Drawing a design's sizes may add to its cost, so the solver's last design need not give the best plan.
class BestDrawn {
 public:
  BestDrawn(const Rules& rules, const TreeProblem& problem, const ChangeLimits& limits = {})
      : rules_(rules),
        problem_(problem),
        stays_put_(limits.within || limits.free_nodes),
        prefers_later_(limits.change_cost > 0) {}

  // Returns whether it is the best so far.
  bool offer(const TreeDesign& found) {
    const bool is_comparing = best_.objective && !prefers_later_;
    if (!found.objective || (is_comparing && best_.objective < found.objective)) return false;
    TreeDesign drawn = with_drawn_sizes(rules_, problem_, found, stays_put_);
    if (is_comparing && best_.objective <= drawn.objective) return false;
    best_ = std::move(drawn);
    return true;
  }

  const TreeDesign& design() const { return best_; }

  TreeDesign result(const TreeDesign& solved) {
    offer(solved);
    if (!best_.objective) return solved;
    const bool is_proved = solved.status == Status::optimal && best_.objective <= solved.objective;
    best_.status = is_proved ? Status::optimal : Status::feasible;
    best_.bound = std::min(solved.bound, best_.objective);
    best_.seconds = solved.seconds;
    return std::move(best_);
  }

 private:
  const Rules& rules_;
  const TreeProblem& problem_;
  bool stays_put_;
  bool prefers_later_;  // With a change cost, which the objective leaves out.
  TreeDesign best_;
};

class TownSearch {
 public:
  TownSearch(const PreparedTown& town, const SolveOptions& options)
      : town_(town),
        problem_(town.posed.problem),
        options_(options),
        clock_(options.time_limit.value_or(kNoLimit)) {}

  Searched run(const TreeRevision& changes, const SearchTerms& terms) {
    if (town_.posed.unprotected && !terms.is_revised) solve_plain_tree(*town_.posed.unprotected);
    solve_plan(changes, terms.limits, terms.curve_points > 0 ? kShareBeforeCurve : 1);
    if (terms.curve_points > 0 && found_.design.objective) solve_curve(terms.curve_points);
    found_.design.seconds = clock_.elapsed();
    return std::move(found_);
  }

 private:
  void report(Progress progress) const {
    progress.seconds = clock_.elapsed();
    if (options_.on_progress) options_.on_progress(progress);
  }

  // The caller hears that time passes, but of no design or bound other than the plan's.
  SolveOptions side_options(double share) const {
    SolveOptions side = options_;
    if (side.time_limit) side.time_limit = share * clock_.remaining();
    side.on_design = {};
    side.on_progress = [this](const Progress&) { report({0, found_.design.objective, found_.design.bound}); };
    return side;
  }

  // A large town may need more than the usual share for its first design, without which the time would be
  // lost.
  void solve_plain_tree(const TreeProblem& unprotected) {
    const Stop usual(std::min(kPlainTreeShare * clock_.remaining(), kLongestPlainTree));
    std::atomic<bool> has_design = false, is_enough = false;
    const std::jthread watcher([&](const std::stop_token& ended) {
      while (!ended.stop_requested() && !is_enough) {
        is_enough = (options_.cancel != nullptr && *options_.cancel) || (has_design && usual.requested());
        std::this_thread::sleep_for(kWatchInterval);
      }
    });
    SolveOptions side = side_options(kMostPlainTreeShare);
    side.gap = std::max(side.gap, kPlainTreeGap);
    side.cancel = &is_enough;
    side.on_design = [&](const Outcome&) { has_design = true; };
    plain_start_ = solve(unprotected, side);
    found_.plain_tree = BestDrawn(town_.rules, unprotected).result(plain_start_);
  }

  // A protected design without its spare links is a plain tree, so the plain tree's bound holds for it too.
  std::optional<double> bound_with_plain_tree(std::optional<double> bound,
                                              std::optional<double> objective) const {
    bound = std::max(bound, plain_start_.bound);
    return objective ? std::min(bound, objective) : bound;
  }

  void solve_plan(const TreeRevision& changes, const ChangeLimits& limits, double share) {
    BestDrawn best(town_.rules, problem_, limits);
    const auto offer = [&](const TreeDesign& design) {
      if (best.offer(design) && options_.on_design) options_.on_design(best.design());
    };
    if (const TreeDesign* start = changes.unedited_start()) {
      TreeDesign priced = *start;
      const CheckResult checked = check(problem_, priced);
      priced.objective = checked.objective;
      priced.status = Status::feasible;
      if (checked.violations.empty()) offer(priced);
    }
    std::vector<Progress>& history = found_.history;
    SolveOptions watched = side_options(share);
    watched.on_design = [&](const Outcome& design) { offer(static_cast<const TreeDesign&>(design)); };
    watched.on_progress = [&](const Progress& solver) {
      const Progress progress{clock_.elapsed(), best.design().objective,
                              bound_with_plain_tree(solver.bound, best.design().objective)};
      if (history.empty() || history.back().objective != progress.objective ||
          history.back().bound != progress.bound)
        history.push_back(progress);
      report(progress);
    };
    TreeDesign solved =
        plain_start_.objective ? solve(problem_, watched, plain_start_) : changes.solve(watched);
    offer(solved);
    if (solved.objective) solved.bound = bound_with_plain_tree(solved.bound, solved.objective);
    found_.design = best.result(solved);
  }

  // The budgets rise in equal steps to the plan's own, or else to what the plan costs.
  void solve_curve(int points) {
    const Ledger ledger(problem_, found_.design);
    const double top =
        problem_.goals().budget != kNoLimit ? problem_.goals().budget : std::ceil(ledger.build_cost());
    std::vector<double> budgets;
    for (int point = 1; point <= points; ++point)
      budgets.push_back(point == points ? top : std::round(top * point / points));
    const TreeProblem weighted = weighted_by_load(town_.posed);
    const std::vector<TreeDesign> designs = solve_budgets(weighted, side_options(1), budgets);

    CurvePoint best;
    for (std::size_t i = 0; i < budgets.size(); ++i) {
      const auto consider = [&](const Ledger& account) {
        if (std::pair(account.served_load(), -account.build_cost()) <=
            std::pair(best.served_load, -best.build_cost))
          return;
        best.served_load = account.served_load();
        best.build_cost = account.build_cost();
      };
      TreeGoals goals = weighted.goals();
      goals.budget = best.budget = budgets[i];
      const TreeProblem within = weighted.with_goals(std::move(goals));
      if (designs[i].objective) consider(Ledger(within, with_drawn_sizes(town_.rules, within, designs[i])));
      if (ledger.build_cost() <= budgets[i]) consider(ledger);
      best.most_load =
          std::max(best.served_load, most_served_load(town_.posed, budgets[i], designs[i].bound.value_or(0)));
      best.is_searched = designs[i].objective || best.served_load > 0;
      found_.curve.push_back(best);
    }
  }

  const PreparedTown& town_;
  const TreeProblem& problem_;
  const SolveOptions& options_;
  Stop clock_;
  TreeDesign plain_start_;
  Searched found_;
};

}  // namespace

Searched search_town(const PreparedTown& town, const TreeRevision& changes, const SearchTerms& terms,
                     const SolveOptions& options) {
  return TownSearch(town, options).run(changes, terms);
}

}  // namespace tiernet::geo
