#include "cli/commands.hpp"
#include "cli/common/changed_run.hpp"
#include "cli/common/process.hpp"
#include "io/output_file.hpp"
#include "report/design_view.hpp"
#include "report/html_report.hpp"
#include "report/summary.hpp"

namespace tiernet::cli {
namespace {

class SolveOutputs {
 public:
  using Text = std::function<std::string()>;

  explicit SolveOutputs(const SolveCommand& command) : prints_json_(command.flags.json) {
    if (!command.output.empty())
      output_ = OutputFile(command.output, {command.problem, command.changes.start});
    if (!command.report.empty()) {
      report_ = OutputFile(command.report, {command.problem, command.changes.start, command.output});
    }
  }

  int deliver(const Outcome& design, const Text& make_json, const Text& summary, const Text& page) const {
    const std::string json = output_ || prints_json_ ? make_json() : "";
    // The file first, so that a closed pipe cannot lose it; and if the file fails, the result is still shown.
    const auto show = [&] { print_result(prints_json_ ? json : summary()); };
    try {
      if (output_) output_->write(json);
      if (report_ && design.objective) report_->write(page());
    } catch (const InputError&) {
      show();
      throw;
    }
    show();
    if (report_ && !design.objective) print_note("There is no design, so no report was written.\n");
    return design.objective ? kExitSuccess : kExitNoValidDesign;
  }

 private:
  bool prints_json_;
  std::optional<OutputFile> output_, report_;
};

int solve_and_deliver(const TreeProblem& problem, const SolveCommand& command, const SolveOutputs& outputs) {
  if (!command.report.empty() && !has_coordinates(problem))
    throw InputError("--report needs x and y on every node");
  const ChangedRun result = solve_with_changes(problem, command.flags, command.changes);
  const TreeDesign& design = result.run.design;
  return outputs.deliver(
      design, [&] { return to_json(problem, design, result.fields); },
      [&] { return text_summary(problem, design) + result.text; },
      [&] { return html_report(problem, design, result.run.history); });
}

template <class Spec>
int solve_and_deliver(const Validated<Spec>& problem, const SolveCommand& command,
                      const SolveOutputs& outputs) {
  const EditRequests& edits = command.changes.edits;
  if (!command.changes.start.empty() || !edits.keep_links.empty() || !edits.forbid_links.empty() ||
      !edits.keep_facilities.empty() || !edits.forbid_facilities.empty()) {
    throw InputError(
        "--start and the flags that keep or forbid parts of a design apply to tree problems only");
  }
  decltype(solve(problem)) design;
  const std::vector<Progress> history =
      watch_solver(command.flags,
                   [&](const SolveOptions& options) -> Outcome& { return design = solve(problem, options); });
  return outputs.deliver(
      design, [&] { return to_json(problem, design); },
      [&] { return text_summary(view_of(problem, design)); },
      [&] { return html_report(view_of(problem, design), history); });
}

}  // namespace

int run(const SolveCommand& command) {
  const SolveOutputs outputs(command);
  return std::visit([&](const auto& problem) { return solve_and_deliver(problem, command, outputs); },
                    read_problem(command.problem, command.reading));
}

}  // namespace tiernet::cli
