#include "cli/commands.hpp"
#include "cli/common/changed_run.hpp"
#include "cli/common/process.hpp"
#include "io/output_file.hpp"
#include "report/html_report.hpp"
#include "report/summary.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {

int run(const SolveCommand& command) {
  std::optional<OutputFile> output;
  std::optional<OutputFile> report;
  if (!command.output.empty()) output = OutputFile(command.output, {command.problem, command.changes.start});
  if (!command.report.empty()) {
    report = OutputFile(command.report, {command.problem, command.changes.start, command.output});
  }
  const TreeProblem problem = read_tree_problem(command.problem);
  if (report && !has_coordinates(problem)) throw InputError("--report needs x and y on every node");

  const ChangedRun result = solve_with_changes(problem, command.flags, command.changes);
  const TreeDesign& design = result.run.design;
  const std::string json = output || command.flags.json ? to_json(problem, design, result.fields) : "";
  // The file first, so that a closed pipe cannot lose it; and if the file fails, the result is still shown.
  const auto show = [&] {
    print_result(command.flags.json ? json : text_summary(problem, design) + result.text);
  };
  try {
    if (output) output->write(json);
    if (report && design.objective) report->write(html_report(problem, design, result.run.history));
  } catch (const InputError&) {
    show();
    throw;
  }
  show();
  if (report && !design.objective) print_note("There is no design, so no report was written.\n");
  return design.objective ? kExitSuccess : kExitNoValidDesign;
}

}  // namespace tiernet::cli
