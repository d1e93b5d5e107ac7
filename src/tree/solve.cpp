#include "tree/solve.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "tree/diagnosis.hpp"
#include "tree/limits/solve_limited.hpp"
#include "tree/solve_unlimited.hpp"

namespace tiernet {
namespace {

constexpr int kTinyEdgeCount = 200;
constexpr int kTinyEdgeCountWithLimits = 8;

TreeDesign search_unlimited(const TreeProblem& problem, tree::CostScale scale, const SolveOptions& options,
                            const TreeDesign* start, const Stop& stop, tree::Record& record) {
  const tree::Findings findings{[&](TreeDesign design, double) { record.add(std::move(design)); },
                                [&](double bound) { record.offer_bound(bound); }};
  double cap = kNotAllowed;
  while (true) {
    tree::solve_unlimited(problem, scale, options.seed, start, findings, stop);
    TreeDesign design = record.result();
    // A complete search that ends with a gap had ticks too coarse for the smallest costs. Nothing that costs
    // more than the design can be in a better one, so capping such costs gives finer ticks.
    const double next_cap = 2 * design.objective.value_or(kNotAllowed);
    if (design.status != Status::feasible || stop.requested() || next_cap >= cap) return design;
    cap = next_cap;
    scale = tree::CostScale(problem, cap);
  }
}

TreeDesign search(const TreeProblem& problem, const SolveOptions& options, const TreeDesign* start,
                  Monitor& monitor, std::vector<tree::Tangent>* tangents) {
  const tree::CostScale scale(problem);
  tree::Record record(problem, monitor, scale.grid());
  record.offer_bound(0);
  const bool has_limits = tree::has_limits(problem);
  // Waking a thread takes longer than solving a tiny problem.
  const bool is_tiny = problem.edge_count() < (has_limits ? kTinyEdgeCountWithLimits : kTinyEdgeCount);
  TreeDesign design;
  with_threads(is_tiny && options.threads == 0 ? 1 : options.threads, [&] {
    if (has_limits) {
      const std::optional<TreeDesign> attempt =
          tree::solve_limited(problem, scale, options, start, monitor, record, tangents);
      design = record.result();
      if (design.status == Status::unknown && attempt)
        design.reasons = tree::explain_attempt(problem, *attempt);
      if (!record.settled() && !monitor.stop().requested())
        design.reasons.emplace_back(
            "the search ended because neither the design nor the bound was still improving; with a time "
            "limit it goes on until then");
      return;
    }
    if (start != nullptr) record.offer(*start);
    design = search_unlimited(problem, scale, options, start, monitor.stop(), record);
  });
  return design;
}

}  // namespace

TreeDesign tree::solve_and_explain(const TreeProblem& problem, const SolveOptions& options,
                                   const TreeDesign* start, std::vector<Tangent>* tangents) {
  Monitor monitor(options);
  TreeDesign design;
  // Without limits or a trunk path, the search finds a plain obstacle at once, so looking for one can wait.
  const bool looks_first = tree::has_limits(problem) || problem.spec().trunk_path;
  if (looks_first) design.reasons = tree::plain_obstacles(problem);
  bool has_obstacle = !design.reasons.empty();
  if (!has_obstacle) design = search(problem, options, start, monitor, tangents);
  if (!looks_first && !design.objective) {
    design.reasons = tree::plain_obstacles(problem);
    has_obstacle = !design.reasons.empty();
  }
  if (has_obstacle) {
    design.status = Status::infeasible;
    design.bound.reset();
  } else if (design.status == Status::infeasible) {
    // Each of the few easier problems may take about as long as the proof did.
    const double patience = std::max(1.0, design.seconds);
    design.reasons = tree::explain_conflict(problem, [&](const TreeProblem& easier) {
      const SolveOptions quiet{std::min(patience, monitor.stop().remaining()),
                               0,
                               options.threads,
                               options.seed,
                               {},
                               options.cancel};
      Monitor own(quiet);
      return search(easier, quiet, nullptr, own, nullptr);
    });
  }
  design.seconds = monitor.stop().elapsed();
  return design;
}

TreeDesign solve(const TreeProblem& problem, const SolveOptions& options) {
  return tree::solve_and_explain(problem, options, nullptr);
}

TreeDesign solve(const TreeProblem& problem, const SolveOptions& options, const TreeDesign& start) {
  return tree::solve_and_explain(problem, options, &start);
}

}  // namespace tiernet
