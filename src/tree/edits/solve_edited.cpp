#include <algorithm>
#include <stdexcept>
#include <utility>

#include "tree/edits/edited_problem.hpp"

namespace tiernet {

namespace {

TreeDesign in_original_terms(const TreeProblem& problem, const EditedProblem& edited,
                             const TreeDesign& found) {
  TreeDesign design = edited.to_original(found);
  if (!design.objective) return design;

  // Links that ended at a gate are gone, so the design is priced again.
  design.objective.reset();
  const auto bound = std::exchange(design.bound, std::nullopt);
  const CheckResult result = check(problem, design);
  if (!result.violations.empty()) {
    throw std::logic_error("the edited design is not valid: " + result.violations[0].message);
  }
  design.objective = result.objective;
  if (bound) design.bound = std::min(*bound, result.objective);
  return design;
}

}  // namespace

TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start) {
  if (edits.empty()) return start ? solve(problem, options, *start) : solve(problem, options);
  const EditedProblem edited(problem, edits);
  SolveOptions inner = options;
  if (options.on_design) {
    inner.on_design = [&](const Outcome& found) {
      options.on_design(in_original_terms(problem, edited, static_cast<const TreeDesign&>(found)));
    };
  }
  return in_original_terms(
      problem, edited,
      start ? solve(edited.problem(), inner, edited.to_edited(*start)) : solve(edited.problem(), inner));
}

}  // namespace tiernet
