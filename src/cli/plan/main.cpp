// tiernet plan: map layers in; a design, a map and a bill of materials out.
#include <CLI/CLI.hpp>

#include "cli/common/process.hpp"
#include "cli/common/watchdog.hpp"
#include "cli/plan/plan_folder.hpp"
#include "cli/plan/plan_summary.hpp"
#include "core/display.hpp"
#include "gis/example_town.hpp"
#include "report/summary.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {
namespace {

// A town is rarely proved optimal, so unlike `solve`, a plan ends by itself.
constexpr double kDefaultTimeLimit = 60;

struct PlanFlags {
  geo::TownFiles files;
  std::string osm, preset, printed_preset, folder;
  std::optional<std::string> rules;
  int example_buildings = 0;
  SolveFlags solve;
  ChangeFlags changes;
};

void add_flags(CLI::App& app, PlanFlags& flags) {
  geo::TownFiles& files = flags.files;
  const auto layer = [&](const char* name, auto& target, const char* help) {
    return app.add_option(name, target, help)->type_name("FILE")->group("Layers (FILE or FILE:LAYER)");
  };
  auto* streets = layer("--streets", files.streets, "Lines along which trenches may be dug");
  auto* customers = layer("--customers", files.customers, "Points or building outlines");
  auto* osm =
      layer("--osm", flags.osm, "OpenStreetMap data, for the streets and customers not given otherwise");
  auto* source =
      layer("--source", files.sources, "A layer, or X,Y in the streets' coordinates; may be repeated");
  source->type_name("FILE|X,Y")->allow_extra_args(false);
  layer("--sites", files.sites, "The only places for new facilities");
  layer("--existing-ducts", files.ducts, "Lines that need little digging");
  layer("--existing-cables", files.cables, "Lines that need no digging and no new cable");
  layer("--existing-facilities,--existing-cabinets", files.facilities, "Facilities that stand already");
  layer("--no-go", files.no_go, "Areas in which nothing may be built");
  layer("--crs", files.crs, "The coordinate system of layers that state none")->type_name("EPSG:CODE");
  layer("--example-town", flags.example_buildings, "Invent a town, save it as DIR/town.gpkg, and plan it")
      ->type_name("BUILDINGS")
      ->check(CLI::Range(1, geo::kMostExampleBuildings))
      ->excludes(streets, customers, osm, source);
  app.add_option("--preset", flags.preset, "Example prices and limits: fibre, power or heat")
      ->type_name("NAME");
  app.add_option("--rules", flags.rules, "Your own values, in place of the preset's")->type_name("FILE.toml");
  app.add_option("--print-preset", flags.printed_preset, "Print a preset as a rules file, and stop")
      ->type_name("NAME");
  app.add_option("-o,--output", flags.folder, "The folder for the results")->type_name("DIR");
  add_solve_flags(app, flags.solve);
  add_change_flags(app, flags.changes);
  app.footer("Without --time-limit, the search stops after 60 s. See docs/plan.md and docs/rules.md.");
}

void complete(PlanFlags& flags) {
  geo::TownFiles& files = flags.files;
  if (files.streets.empty()) files.streets = flags.osm;
  if (files.customers.empty()) files.customers = flags.osm;
  if (flags.example_buildings == 0) {
    if (files.streets.empty())
      throw InputError("give --streets FILE or --osm FILE, or try --example-town 500");
    if (files.customers.empty()) throw InputError("give --customers FILE, with points or building outlines");
    if (files.sources.empty())
      throw InputError("give --source FILE or --source X,Y, where the supply enters");
  }
  if (flags.preset.empty() && !flags.rules)
    throw InputError("give --preset fibre, power or heat, or --rules FILE");
  if (flags.folder.empty()) throw InputError("give -o DIR, the folder for the results");
  if (flags.preset.empty()) flags.preset = "fibre";
  if (!flags.solve.time_limit) flags.solve.time_limit = kDefaultTimeLimit;
}

std::string town_name(const PlanFlags& flags) {
  if (flags.example_buildings > 0) return "Example town";
  return "Plan for " + geo::file_of(flags.files.customers).filename().string();
}

int plan(PlanFlags flags) {
  complete(flags);
  const geo::Rules rules = geo::read_rules(flags.preset, flags.rules);
  std::vector<std::filesystem::path> inputs = flags.files.paths();
  inputs.insert(inputs.end(), {flags.rules.value_or(""), flags.changes.start});
  if (flags.example_buildings > 0) {
    const OutputFile layers(make_folder(flags.folder) / "town.gpkg", inputs);
    layers.write(geo::example_town(flags.example_buildings, flags.solve.seed));
    flags.files.sources = {flags.files.streets = flags.files.customers = layers.path().string()};
  }
  const geo::Town town = geo::read_town(flags.files, rules);
  const geo::TownProblem prepared = geo::make_problem(town, rules, town_name(flags));
  const PlanFolder folder(flags.folder, inputs);
  const std::string preparation = preparation_summary(prepared, process_seconds());
  if (!flags.solve.json) {
    print_result(preparation + "\n");
  } else if (!flags.solve.quiet) {
    print_note(preparation);
  } else {
    for (const std::string& note : prepared.notes) print_note("Note: " + printable(note) + "\n");
  }

  const std::string problem_json = to_json(prepared.problem);  // Now, so that Ctrl-C need not wait for it.
  return solve_with_changes(prepared.problem, flags.solve, flags.changes, [&](const ChangedRun& result) {
    const std::string json = plan_json(prepared, result);
    folder.write_design(problem_json, json);
    const TreeDesign& design = result.run.design;
    const auto show = [&](const std::string& last_line) {
      print_result(flags.solve.json ? json
                                    : text_summary(prepared.problem, design) + result.text + last_line);
      return design.objective ? kExitSuccess : kExitNoValidDesign;
    };
    const auto named = [&](const char* file) {
      return printable((std::filesystem::path(flags.folder) / file).string());
    };
    {
      const Watchdog watchdog(kOutputPatience, [&] {
        print_note(
            "Interrupted before the report and the map layers were all written. To get them, plan again into "
            "another folder with --start " +
            named("design.json") + " --time-limit 0.\n");
        return show("");
      });
      folder.write_views(prepared, result.run, town.frame);
    }
    return show("\nOpen " + named("report.html") +
                "; beside it are network.gpkg, bom.csv, problem.json and design.json.\n");
  });
}

}  // namespace
}  // namespace tiernet::cli

int main(int argc, char** argv) {
  using namespace tiernet::cli;
  return run_program([&] {
    CLI::App app("Plans a network from a town's streets and buildings.", "tiernet plan");
    PlanFlags flags;
    add_flags(app, flags);
    if (const auto code = parse_arguments(app, argc, argv)) return *code;
    if (app.count("--print-preset") == 0) return plan(flags);
    print_result(tiernet::geo::preset_text(flags.printed_preset));
    return kExitSuccess;
  });
}
