// tiernet plan: map layers in; a design, a map and a bill of materials out.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/mman.h>
#include <unistd.h>

#include <CLI/CLI.hpp>

#include "cli/common/design_file.hpp"
#include "cli/common/process.hpp"
#include "cli/common/solve_run.hpp"
#include "cli/common/watchdog.hpp"
#include "cli/plan/bundled_data.hpp"
#include "cli/plan/revision_flags.hpp"
#include "cli/plan/serve.hpp"
#include "core/display.hpp"
#include "gis/example_town.hpp"
#include "io/plan_folder.hpp"
#include "io/text/text_file.hpp"
#include "plan/finished_plan.hpp"
#include "plan/plan_options.hpp"
#include "plan/requests.hpp"
#include "plan/rules.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {
namespace {

// A town is rarely proved optimal, so unlike `solve`, a plan ends by itself.
constexpr double kDefaultTimeLimit = 60;

struct PlanFlags {
  std::string streets, customers;
  std::vector<std::string> sources;
  PlanOptions options;
  std::string printed_preset;
  std::filesystem::path folder;
  int example_buildings = 0;
  bool serves = false;
  SolveFlags solve;
  ChangeFlags changes;
  PlanRequests requests;

  Planner prepare() const { return {streets, customers, sources, options}; }
};

void add_flags(CLI::App& app, PlanFlags& flags) {
  constexpr const char* kLayers = "Layers (FILE or FILE:LAYER)";
  const auto layer = [&](const char* name, auto& target, const char* help) {
    return app.add_option(name, target, help)->type_name("FILE")->group(kLayers);
  };
  const auto option = [&](const std::string& name, const char* form, const char* help) {
    const std::string older_name = name == "existing-facilities" ? ",--existing-cabinets" : "";
    const auto keep = [&flags, name](const std::string& value) { flags.options[name] = value; };
    return app.add_option_function<std::string>("--" + name + older_name, keep, help)->type_name(form);
  };
  auto* streets =
      layer("--streets", flags.streets, "Lines along which trenches may be dug; else straight lines");
  auto* customers = layer("--customers", flags.customers, "Points or building outlines");
  auto* osm = option("osm", "FILE", "OpenStreetMap data, for the streets and customers not given otherwise")
                  ->group(kLayers);
  auto* source =
      layer("--source", flags.sources, "A layer, or X,Y in the streets' coordinates; may be repeated");
  source->type_name("FILE|X,Y")->allow_extra_args(false);
  for (const geo::LayerOption& further : geo::layer_options())
    option(further.name, further.form, further.help)->group(kLayers);
  layer("--example-town", flags.example_buildings, "Invent a town, save it as DIR/town.gpkg, and plan it")
      ->type_name("BUILDINGS")
      ->check(CLI::Range(1, geo::kMostExampleBuildings))
      ->excludes(streets, customers, osm, source);
  option("preset", "NAME", "Example prices and limits: fibre, power or heat");
  option("name", "TEXT", "The title of the report");
  option("rules", "FILE.toml", "Your own values, in place of the preset's");
  option("budget", "AMOUNT", "Serve as much as this builds")->group(kGoalsGroup);
  option("coverage", "FRACTION", "Serve at least this share of the load, as cheaply as possible")
      ->group(kGoalsGroup);
  option("max-cut-load", "LOAD", "Build rings, so that no cut of the highest level loses more")
      ->group(kGoalsGroup);
  app.add_option("--print-preset", flags.printed_preset, "Print a preset as a rules file, and stop")
      ->type_name("NAME");
  app.add_option("-o,--output", flags.folder, "The folder for the results")->type_name("DIR");
  app.add_flag("--serve", flags.serves)->group("");
  add_solve_flags(app, flags.solve);
  add_change_flags(app, flags.changes);
  add_request_flags(app, flags.requests);
  const auto close_streets = [&flags](const std::vector<std::string>& names) {
    flags.options["forbid-street"] = fmt::to_string(fmt::join(names, "\n"));
  };
  app.add_option_function<std::vector<std::string>>("--forbid-street", close_streets,
                                                    "Lay nothing along this street")
      ->type_name("NAME")
      ->allow_extra_args(false)
      ->group(kMapChangesGroup);
  app.footer("Without --time-limit, the search stops after 60 s. See docs/plan.md and docs/rules.md.");
}

// An earlier design gives a plan however little time is left.
void limit_preparation(PlanFlags& flags) {
  const double seconds = flags.solve.time_limit.value_or(kNoLimit);
  if (seconds != kNoLimit && flags.changes.start.empty())
    flags.options["time-limit"] = fmt::format("{}", seconds);
}

// Refuses what is missing, and returns the files that no output may replace.
std::vector<std::filesystem::path> complete(PlanFlags& flags) {
  if (flags.example_buildings > 0) {
    flags.sources = {flags.streets = flags.customers = (flags.folder / "town.gpkg").string()};
    flags.options.emplace("name", "Example town");
  }
  std::vector<std::filesystem::path> inputs =
      geo::PlanInputs(flags.streets, flags.customers, flags.sources, flags.options).paths();
  inputs.emplace_back(flags.changes.start);
  add_changes_to_requests(flags.changes, flags.requests);
  std::ranges::copy(geo::Requests(flags.requests).paths(), std::back_inserter(inputs));
  if (!flags.options.contains("preset") && !flags.options.contains("rules"))
    throw InputError(Note{"usage", "give --preset fibre, power or heat, or --rules FILE"});
  if (flags.folder.empty()) throw InputError(Note{"usage", "give -o DIR, the folder for the results"});
  if (!flags.solve.time_limit) flags.solve.time_limit = kDefaultTimeLimit;
  limit_preparation(flags);
  return inputs;
}

void write_example_town(const PlanFlags& flags, std::vector<std::filesystem::path> inputs) {
  for (int roles = 3; roles > 0; --roles)
    inputs.erase(std::ranges::find(inputs, std::filesystem::path(flags.streets)));
  make_folder(flags.folder);
  OutputFile(flags.streets, inputs).write(geo::example_town(flags.example_buildings, flags.solve.seed));
}

void show_preparation(const Planner& planner, const SolveFlags& flags) {
  const TreeProblem& problem = planner.problem();
  const auto customers = std::ranges::count_if(problem.spec().nodes,
                                               [](const TreeNode& node) { return node.level.has_value(); });
  const std::string text =
      fmt::format("Prepared {} on {} and {} in {:.2f} s\n{}", counted(customers, "customer"),
                  counted(problem.node_count(), "node"), counted(problem.edge_count(), "edge"),
                  process_seconds(), planner.summary());
  if (!flags.json) return print_result(text + "\n");
  if (!flags.quiet) return print_note(text);
  for (const Note& note : planner.notes()) print_note("Note: " + to_string(note) + "\n");
}

class Delivery {
 public:
  Delivery(const PlanFlags& flags, const PlanFolder& folder, const Planner& planner)
      : flags_(flags), folder_(folder), problem_json_(to_json(planner.problem())) {}

  int deliver(const Plan& plan) const {
    const std::string json = plan.to_json();
    const auto show = [&](const std::string& last_line) {
      print_result(flags_.solve.json ? json : plan.summary() + last_line);
      return plan.design().objective ? kExitSuccess : kExitNoValidDesign;
    };
    PlanFiles files;
    try {
      {
        const Watchdog watchdog(kOutputPatience, [&] {
          save_design_alone(json);
          return show("");
        });
        files = plan.files();
      }
      if (!plan.design().objective && !folder_.fill_unless_planned(files)) {
        print_note("There is no design, so the plan in " + named("") + " was left as it is.\n");
        return show("");
      }
      if (plan.design().objective) folder_.replace(files);
    } catch (const InputError& error) {
      throw rescued(error, "design.json", json);
    }
    files.erase("report.html");
    std::string others;
    for (const auto& [name, content] : files) others += (others.empty() ? "" : ", ") + name;
    return show("\nOpen " + named("report.html") + "; beside it are " + others + ".\n");
  }

 private:
  std::string named(const char* file) const { return printable((flags_.folder / file).string()); }

  // All else can be made again from the design. It does not replace a whole plan.
  void save_design_alone(const std::string& json) const {
    const char* name = "design.json";
    if (!folder_.fill_unless_planned({{name, json}, {"problem.json", problem_json_}}))
      write_or_rescue(OutputFile(flags_.folder / (name = "interrupted-design.json")), json);
    print_note(
        "Interrupted before the report and the map layers were written. To get them, plan again into another "
        "folder with --start " +
        named(name) + " --time-limit 0.\n");
  }

  const PlanFlags& flags_;
  const PlanFolder& folder_;
  std::string problem_json_;  // Made early, so that Ctrl-C need not wait for it.
};

// The start is read for the search and again for the plan, which a pipe would not allow.
void keep_piped_start(std::string& start) {
  std::error_code absent;
  if (!std::filesystem::is_other(start, absent)) return;
  const std::string text = read_text_file(start);
  const int copy = memfd_create("start", MFD_CLOEXEC);
  if (copy < 0 || write(copy, text.data(), text.size()) != std::ssize(text))
    throw std::system_error(errno, std::generic_category(), "cannot keep the start design");
  start = fmt::format("/proc/self/fd/{}", copy);
}

int plan(PlanFlags flags) {
  if (flags.serves) {
    limit_preparation(flags);
    return serve([&] { return flags.prepare(); }, flags.folder);
  }
  const std::vector<std::filesystem::path> inputs = complete(flags);
  if (flags.example_buildings > 0) write_example_town(flags, inputs);
  const Planner planner = flags.prepare();
  const PlanFolder folder(flags.folder, inputs);
  show_preparation(planner, flags.solve);

  keep_piped_start(flags.changes.start);
  const Revision revision = revision_of(flags.changes);
  const Delivery delivery(flags, folder, planner);
  std::optional<Plan> solved;
  std::atomic<bool> is_solved = false;  // The watchdog may deliver while the solver still runs.
  const auto solve = [&](const SolveOptions& options) {
    const Plan& made = solved.emplace(planner.solve(options, revision, flags.requests));
    is_solved = true;
    return made.design();
  };
  const auto deliver = [&](const SolveRun<TreeDesign>& run) {
    if (is_solved && solved) return delivery.deliver(geo::retimed(*solved, run.design.seconds, run.history));
    return delivery.deliver(planner.adopt(run.design, revision, run.history, flags.requests));
  };
  return deliver(run_solver<TreeDesign>(flags.solve, solve, deliver));
}

}  // namespace
}  // namespace tiernet::cli

int main(int argc, char** argv) {
  using namespace tiernet::cli;
  return run_program([&] {
    use_bundled_map_data(argv[0]);
    CLI::App app("Plans a network from a town's streets and buildings.", "tiernet plan");
    PlanFlags flags;
    add_flags(app, flags);
    if (const auto code = parse_arguments(app, argc, argv)) return *code;
    if (app.count("--print-preset") == 0) return plan(flags);
    print_result(tiernet::geo::preset_text(flags.printed_preset));
    return kExitSuccess;
  });
}
