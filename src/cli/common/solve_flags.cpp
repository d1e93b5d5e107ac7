#include "cli/common/solve_flags.hpp"

#include <CLI/CLI.hpp>
#include <cmath>
#include <cstdlib>

#include "cli/common/process.hpp"
#include "core/display.hpp"

namespace tiernet::cli {
namespace {

// CLI::Range lets NaN through, and its messages spell out the largest double.
CLI::Validator within(double low, double high, const std::string& expected) {
  return {[=](const std::string& text) {
            char* end = nullptr;
            const double value = std::strtod(text.c_str(), &end);
            const bool valid = !text.empty() && *end == '\0' && value >= low && value <= high;
            return valid ? std::string() : in_quotes(text) + " is not " + expected;
          },
          ""};
}

}  // namespace

void add_solve_flags(CLI::App& command, SolveFlags& flags) {
  command.add_flag("--json", flags.json, "Print the design as JSON, and nothing else");
  command.add_flag("-q,--quiet", flags.quiet, "Show no progress");
  command.add_option("--time-limit", flags.time_limit, "Stop after this much wall time, reading included")
      ->type_name("SECONDS")
      ->check(within(0, 1e9, "a number of seconds from 0 to 1e9"));
  command.add_option("--gap", flags.gap, "Stop once the design is proved this close to the best: 0.01 is 1%")
      ->type_name("FRACTION")
      ->check(within(0, 1, "a fraction from 0 to 1; 1% is 0.01"));
  command.add_option("--threads", flags.threads, "Default: the cores that the process may use")
      ->type_name("N")
      ->check(within(1, 1024, "a number from 1 to 1024"));
  command.add_option("--seed", flags.seed, "Seed of the search's random choices")
      ->type_name("N")
      ->check(within(0, 0x1p64, "a whole number, 0 or more"));
}

void add_change_flags(CLI::App& command, ChangeFlags& flags) {
  const std::string group = "Change and solve again (edits may be repeated)";
  command.add_option("--start", flags.start, "Start from this design, and show what changes")
      ->type_name("DESIGN")
      ->group(group);
  const auto add = [&](const char* name, std::vector<std::string>& list, const char* form, const char* help) {
    command.add_option(name, list, help)->type_name(form)->allow_extra_args(false)->group(group);
  };
  add("--keep-link", flags.edits.keep_links, "EDGE[:LEVEL[:TO]]",
      "Build this link; EDGE is an id or an index");
  add("--forbid-link", flags.edits.forbid_links, "EDGE[:LEVEL]", "Do not use this edge");
  add("--keep-facility", flags.edits.keep_facilities, "NODE[:LEVEL]",
      "Build the facility that feeds LEVEL here");
  add("--forbid-facility", flags.edits.forbid_facilities, "NODE[:LEVEL]", "Build no facility here");
  add("--move-facility", flags.moves, "NODE:TO[:LEVEL]", "Build this facility at the node TO instead");
  const auto add_amount = [&](const char* name, auto& amount, const char* form, const char* help) {
    command.add_option(name, amount, help)
        ->type_name(form)
        ->check(within(0, 1e15, "a number from 0 to 1e15"))
        ->group(group);
  };
  add_amount("--forbid-radius", flags.limits.forbid_radius, "METRES",
             "Nor build a forbidden facility this close to its place");
  add_amount("--change-within", flags.limits.within, "METRES",
             "Leave links and facilities further than this from every edit as they are");
  add_amount("--change-cost", flags.limits.change_cost, "AMOUNT",
             "Charge this for each facility that is added, moved or removed");
}

std::optional<int> parse_arguments(CLI::App& app, int argc, char** argv) {
  try {
    app.parse(argc, argv);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    report_error({"usage", error.what()}, "Run with --help for the usage.\n");
    return kExitBadInput;
  }
}

}  // namespace tiernet::cli
