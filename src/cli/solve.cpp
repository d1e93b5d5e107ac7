#include <fmt/format.h>

#include <array>

#include "cli/commands.hpp"
#include "cli/common/design_file.hpp"
#include "cli/common/process.hpp"
#include "cli/common/solve_run.hpp"
#include "cli/common/watchdog.hpp"
#include "core/display.hpp"
#include "edit/revision.hpp"
#include "io/tables/problem_tables.hpp"
#include "io/text/text_file.hpp"
#include "report/design_view.hpp"
#include "report/html_report.hpp"
#include "report/summary.hpp"
#include "tiernet/certificate.hpp"
#include "tree/rootless.hpp"

namespace tiernet::cli {
namespace {

constexpr double kSearchShare = 0.75;  // Of the time limit, where a certificate follows.

// Each is made only if it is wanted.
struct DesignTexts {
  using Text = std::function<std::string()>;
  Text json, table, summary, page, certificate = {};
};

class SolveOutputs {
 public:
  explicit SolveOutputs(const SolveCommand& command) : prints_json_(command.flags.json) {
    std::vector<std::filesystem::path> taken = table_files(command.reading);
    taken.insert(taken.end(), {command.problem, command.changes.start});
    const auto reserve = [&](const std::string& path, std::optional<OutputFile>& file) {
      if (!path.empty()) file = OutputFile(path, taken);
      taken.emplace_back(path);
    };
    constexpr std::array<std::string_view, 4> kOtherTables = {".xlsx", ".xls", ".ods", ".tsv"};
    if (find_word(std::filesystem::path(command.output).extension().string(), kOtherTables))
      throw InputError(command.output +
                       ": a design is written as JSON, or as a table if the name ends in .csv");
    reserve(command.output, design_);
    reserve(command.report, report_);
    reserve(command.certificate, certificate_);
  }

  int deliver(const Outcome& design, const DesignTexts& texts) const {
    const bool saves_table = design_ && equal_ignoring_case(design_->path().extension().string(), ".csv");
    const std::string json = (design_ && !saves_table) || prints_json_ ? texts.json() : "";
    // Files first, so that a closed pipe cannot lose them; and if one fails, the result is still shown.
    const auto show = [&] {
      print_result(prints_json_ ? json : texts.summary());
      return design.objective ? kExitSuccess : kExitNoValidDesign;
    };
    try {
      if (design_) write_or_rescue(*design_, saves_table ? texts.table() : json);
      write_beside(design, report_, texts.page, show);
      write_beside(design, certificate_, texts.certificate, show);
    } catch (const std::exception&) {
      show();
      throw;
    }
    return show();
  }

 private:
  static void write_beside(const Outcome& design, const std::optional<OutputFile>& file,
                           const DesignTexts::Text& text, const std::function<int()>& show) {
    if (!file) return;
    const std::string name = printable(file->path().string());
    if (!design.objective) return print_note("There is no design, so " + name + " was not written.\n");
    const Watchdog watchdog(kOutputPatience, [&] {
      print_note("Interrupted before " + name + " was written.\n");
      return show();
    });
    file->write(text());
  }

  bool prints_json_;
  std::optional<OutputFile> design_, report_, certificate_;
};

std::string certificate_json(const TreeProblem& problem, const TreeDesign& design, const SolveFlags& flags) {
  SolveOptions options;
  if (flags.time_limit) options.time_limit = std::max(0.0, *flags.time_limit - process_seconds());
  options.gap = flags.gap;
  options.threads = flags.threads;
  options.cancel = &cancel_on_signals();
  Certificate certificate = make_certificate(problem, design, options);
  if (!flags.quiet) {
    print_note(fmt::format("The certificate proves a bound of {}, a gap of {}.\n",
                           display_amount(certificate.bound),
                           display_gap(relative_gap(design.objective, certificate.bound).value_or(0))));
  }
  return std::move(certificate.json);
}

int solve_and_deliver(const TreeProblem& problem, const SolveCommand& command, const SolveOutputs& outputs) {
  if (!command.report.empty() && !has_coordinates(problem))
    throw InputError("--report needs x and y on every node");
  if (!command.certificate.empty()) tree::require_roots(problem, "a certificate");
  SolveFlags search = command.flags;
  if (search.time_limit && !command.certificate.empty()) *search.time_limit *= kSearchShare;
  const std::string& start = command.changes.start;
  const TreeRevision revision(problem,
                              start.empty() ? std::nullopt : std::optional(read_named_tree_design(start)),
                              command.changes.edits, command.changes.limits, command.changes.moves);
  const auto deliver = [&](const SolveRun<TreeDesign>& run) {
    const TreeDesign& design = run.design;
    const RevisionReport result = revision.report(design);
    return outputs.deliver(design, {[&] { return to_json(problem, design, result.fields); },
                                    [&] { return to_csv(problem, design); },
                                    [&] { return text_summary(problem, design) + result.text; },
                                    [&] { return html_report(problem, design, run.history); },
                                    [&] { return certificate_json(problem, design, command.flags); }});
  };
  return deliver(run_solver<TreeDesign>(
      search, [&](const SolveOptions& options) { return revision.solve(options); }, deliver));
}

template <class Spec>
int solve_and_deliver(const Validated<Spec>& problem, const SolveCommand& command,
                      const SolveOutputs& outputs) {
  if (command.changes != ChangeFlags() || !command.certificate.empty()) {
    throw InputError(
        "--certificate, --start and the flags that change a design apply to tree problems "
        "only");
  }
  using Design = decltype(solve(problem));
  const auto deliver = [&](const SolveRun<Design>& run) {
    return outputs.deliver(
        run.design,
        {[&] { return to_json(problem, run.design); }, [&] { return to_csv(problem, run.design); },
         [&] { return text_summary(view_of(problem, run.design)); },
         [&] { return html_report(view_of(problem, run.design), run.history); }});
  };
  // A solver may refuse a valid problem as too large.
  const auto search = [&](const SolveOptions& options) {
    return in_file(command.problem, [&] { return solve(problem, options); });
  };
  return deliver(run_solver<Design>(command.flags, search, deliver));
}

}  // namespace

int run(const SolveCommand& command) {
  const SolveOutputs outputs(command);
  return std::visit([&](const auto& problem) { return solve_and_deliver(problem, command, outputs); },
                    read_problem(command.problem, command.reading));
}

}  // namespace tiernet::cli
