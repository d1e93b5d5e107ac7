#include <algorithm>
#include <stdexcept>
#include <utility>

#include "edit/edited_problem.hpp"

namespace tiernet {

TreeDesign solve_edited(const TreeProblem& problem, const SolveOptions& options, const Edits& edits,
                        const TreeDesign* start) {
  if (edits.empty()) return start ? solve(problem, options, *start) : solve(problem, options);
  const EditedProblem edited(problem, edits);
  TreeDesign design = edited.to_original(start ? solve(edited.problem(), options, edited.to_edited(*start))
                                               : solve(edited.problem(), options));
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

}  // namespace tiernet
