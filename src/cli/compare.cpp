// Solves the same sites under several pairs of topologies.
#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/common/process.hpp"
#include "cli/common/solve_run.hpp"
#include "core/display.hpp"
#include "io/json/json_document.hpp"
#include "io/read_choices.hpp"
#include "io/spellings.hpp"
#include "io/text/text_file.hpp"
#include "report/summary.hpp"

namespace tiernet::cli {
namespace {

constexpr double kUsualSecondsPerPair = 10;

struct Comparand {
  Topology backbone = Topology::mesh;
  Topology access = Topology::mesh;
  HubsDesign design = {};

  std::string name() const {
    return fmt::format("{}/{}", spelling(kTopologyNames, backbone), spelling(kTopologyNames, access));
  }
};

std::vector<Comparand> named_pairs(const std::string& list) {
  std::vector<Comparand> pairs;
  if (list == "all") {
    const auto count = static_cast<int>(Topology::none);
    for (int i = 0; i < count * count; ++i)
      pairs.push_back({static_cast<Topology>(i / count), static_cast<Topology>(i % count)});
    return pairs;
  }
  std::istringstream entries(list + ",");
  for (std::string entry; std::getline(entries, entry, ',');) {
    const std::size_t slash = entry.find('/');
    if (slash == std::string::npos)
      throw InputError("--pairs has " + in_quotes(entry) + ", but takes BACKBONE/ACCESS,... or all");
    pairs.push_back({topology_named(entry.substr(0, slash)), topology_named(entry.substr(slash + 1))});
  }
  return pairs;
}

std::string comparison_json(const std::vector<Comparand>& pairs) {
  JsonDocument document("hubs");
  document.objects("comparison", pairs, [](std::string& text, const Comparand& pair) {
    const HubsDesign& design = pair.design;
    add_json(text, "backbone", json_string(spelling(kTopologyNames, pair.backbone)));
    add_json(text, "access", json_string(spelling(kTopologyNames, pair.access)));
    add_json(text, "status", json_string(to_string(design.status)));
    add_json(text, "objective", json_number(design.objective));
    add_json(text, "bound", json_number(design.bound));
    add_json(text, "gap", json_number(relative_gap(design.objective, design.bound)));
    add_json(text, "clusters", design.objective ? std::to_string(design.clusters.size()) : "null");
    add_json(text, "seconds", fmt::format("{:.6f}", design.seconds));
    add_json(text, "reasons", json_list(design.reasons, json_string));
  });
  return document.finish();
}

std::string comparison_text(std::vector<Comparand> pairs) {
  std::ranges::stable_sort(pairs, {},
                           [](const Comparand& pair) { return pair.design.objective.value_or(kNotAllowed); });
  constexpr std::string_view kLine = "{:<16} {:<10} {:>15} {:>15} {:>9} {:>8} {:>8}\n";
  const auto amount = [](std::optional<double> value) { return value ? display_amount(*value) : "-"; };
  std::string text =
      fmt::format(kLine, "backbone/access", "status", "cost", "bound", "gap", "clusters", "seconds");
  std::string reasons;
  for (const Comparand& pair : pairs) {
    const HubsDesign& design = pair.design;
    const auto gap = relative_gap(design.objective, design.bound);
    text += fmt::format(kLine, pair.name(), to_string(design.status), amount(design.objective),
                        amount(design.bound), gap ? display_gap(*gap) : "-",
                        design.objective ? std::to_string(design.clusters.size()) : "-",
                        fmt::format("{:.2f}", design.seconds));
    for (const std::string& reason : design.reasons)
      reasons += fmt::format("{}: {}\n", pair.name(), printable(reason));
  }
  return reasons.empty() ? text : text + "\n" + reasons;
}

}  // namespace

int run(const CompareCommand& command) {
  std::vector<Comparand> pairs = named_pairs(command.pairs);
  ReadOptions reading = command.reading;
  if (reading.contains("backbone") || reading.contains("access") ||
      !reading.emplace("problem", "hubs").second) {
    throw InputError("--problem, --backbone and --access do not apply to compare: give --pairs");
  }
  const auto sites = std::get<HubsProblem>(read_problem(command.problem, reading));
  const auto posed = [&](const Comparand& pair) {
    HubsSpec spec = sites.spec();
    spec.backbone = pair.backbone;
    spec.access = pair.access;
    return HubsProblem(std::move(spec));
  };
  for (const Comparand& pair : pairs) posed(pair);  // So that a bad pair is refused before any work.

  const auto show = [&] {
    print_result(command.flags.json ? comparison_json(pairs) : comparison_text(pairs));
    const bool any =
        std::ranges::any_of(pairs, [](const Comparand& pair) { return pair.design.objective.has_value(); });
    return any ? kExitSuccess : kExitNoValidDesign;
  };
  for (Comparand& pair : pairs) {
    if (cancel_on_signals()) break;
    if (!command.flags.quiet) print_note(pair.name() + "\n");
    const double start = process_seconds();
    SolveFlags flags = command.flags;
    flags.time_limit = start + flags.time_limit.value_or(kUsualSecondsPerPair);
    const auto take = [&](const SolveRun<HubsDesign>& run) {
      pair.design = run.design;
      pair.design.seconds -= start;
    };
    const auto search = [&](const SolveOptions& options) {
      return in_file(command.problem, [&] { return solve(posed(pair), options); });
    };
    take(run_solver<HubsDesign>(flags, search, [&](const SolveRun<HubsDesign>& run) {
      take(run);
      return show();
    }));
  }
  return show();
}

}  // namespace tiernet::cli
