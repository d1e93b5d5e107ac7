// The whole command line, in one file because CLI11 is slow to compile.
#include <CLI/CLI.hpp>
#include <map>

#include "cli/commands.hpp"
#include "cli/common/process.hpp"
#include "core/display.hpp"
#include "io/read_choices.hpp"

namespace tiernet::cli {
namespace {

constexpr const char* kProblemHelp =
    "JSON, STP, PACE, OR-Library, TSPLIB, SNDlib, GML, GraphML, or a CSV of edges or sites, plain or gzipped";

void add_read_flags(CLI::App& command, ReadOptions& options) {
  for (const ReadFlag& flag : read_flags()) {
    const std::string name(flag.name);
    command
        .add_option_function<std::string>(
            "--" + name, [&options, name](const std::string& value) { options[name] = value; },
            std::string(flag.help))
        ->type_name(std::string(flag.form))
        ->group("The problem to pose");
  }
}

void add_solve(CLI::App& app, SolveCommand& command) {
  CLI::App& solve = *app.add_subcommand("solve", "Find the cheapest design, with a proved bound");
  solve.add_option("FILE", command.problem, kProblemHelp)->required();
  solve
      .add_option("-o,--output", command.output,
                  "Write the design: as a table if the name ends in .csv, else as JSON")
      ->type_name("DESIGN");
  solve.add_option("--report", command.report, "Write a map and charts")->type_name("FILE.html");
  solve.add_option("--certificate", command.certificate, "Trees: write a bound that check can verify")
      ->type_name("FILE");
  add_solve_flags(solve, command.flags);
  add_read_flags(solve, command.reading);
  add_change_flags(solve, command.changes);
}

void add_compare(CLI::App& app, CompareCommand& command) {
  CLI::App& compare =
      *app.add_subcommand("compare", "Solve the same sites under several pairs of topologies");
  compare.add_option("FILE", command.problem, "A hubs problem in JSON, or sites in TSPLIB or CSV format")
      ->required();
  compare.add_option("--pairs", command.pairs, "Such as ring/ring,ring/star. Default: all 25")
      ->type_name("BACKBONE/ACCESS,...");
  add_solve_flags(compare, command.flags);
  compare.get_option("--json")->description("Print the comparison as JSON");
  compare.get_option("--time-limit")->description("Wall time for each pair. Default 10");
  add_read_flags(compare, command.reading);
}

void add_check(CLI::App& app, CheckCommand& command) {
  CLI::App& check = *app.add_subcommand("check", "Price a design and name each rule that it breaks");
  check.add_option("FILE", command.problem, kProblemHelp)->required();
  check.add_option("DESIGN", command.design, "A design in JSON or CSV")->required();
  check.add_option("--certificate", command.certificate, "Trees: also verify this lower bound")
      ->type_name("FILE");
  check.add_flag("--json", command.json, "Print the verdict as JSON");
  add_read_flags(check, command.reading);
}

void add_export(CLI::App& app, ExportCommand& command) {
  CLI::App& sub = *app.add_subcommand("export", "Write a model for another solver");
  sub.add_option("FILE", command.problem, kProblemHelp)->required();
  sub.add_option("--format", command.format, "stp, lp or mps. Default: the output's extension");
  sub.add_option("-o,--output", command.output, "Default: standard output")->type_name("FILE");
  add_read_flags(sub, command.reading);
}

struct Recipes {
  StreetsRecipe streets;
  CityRecipe city;
  MultiLevelRecipe multi_level;
  TwoLevelRecipe two_level;
  TrunkPathRecipe trunk_path;
  QuadraticRingRecipe quadratic_ring;
  MetroRingsRecipe metro_rings;
  PCyclesRecipe p_cycles;
  GeneralisedMeshRecipe generalised_mesh;
  FullFullRecipe full_full;
  MeshMeshRecipe mesh_mesh;
  RingStarRecipe ring_star;
  SitesRecipe sites;
};

template <class Recipe>
CLI::App& add_family(CLI::App& parent, GenerateCommand& command, Recipe& recipe, const char* name,
                     const char* help) {
  CLI::App& family = *parent.add_subcommand(name, help);
  family.add_option("-o,--output", command.output, "Default: standard output")->type_name("FILE");
  family.add_option("--seed", recipe.seed)->capture_default_str();
  if constexpr (requires { recipe.nodes; }) family.add_option("--nodes", recipe.nodes)->capture_default_str();
  family.callback([&] { command.recipe = recipe; });
  return family;
}

void add_network_families(CLI::App& parent, GenerateCommand& command, Recipes& recipes) {
  CLI::App& ring = add_family(parent, command, recipes.quadratic_ring, "quadratic-ring",
                              "A ring with revenue on nodes and pairs");
  ring.add_option("--length", recipes.quadratic_ring.length, "The budget; 1 is enough for half the nodes")
      ->capture_default_str();
  ring.add_option("--max-nodes", recipes.quadratic_ring.max_nodes, "A budget in nodes instead")
      ->excludes("--length");

  CLI::App& metro = add_family(parent, command, recipes.metro_rings, "metro-rings",
                               "Ring over ring, with revenue on pairs");
  metro.add_option("--max-cluster-size", recipes.metro_rings.max_cluster_size)->capture_default_str();
  metro.add_flag("--clusters-only", recipes.metro_rings.clusters_only, "No backbone");

  add_family(parent, command, recipes.p_cycles, "p-cycles", "A network to protect")
      .add_option("--edges", recipes.p_cycles.edges, "Default: 1.75 per node");
  add_family(parent, command, recipes.generalised_mesh, "generalised-mesh", "A mesh on one hub of each group")
      .add_option("--groups", recipes.generalised_mesh.groups)
      ->capture_default_str();

  constexpr const char* kSlackHelp = "How far clusters may be from the square root of the nodes. Default 1";
  CLI::App& full = add_family(parent, command, recipes.full_full, "full-full", "Both layers fully linked");
  full.add_option("--slack", recipes.full_full.slack, kSlackHelp);
  full.add_flag("--random-costs", recipes.full_full.random_costs, "Costs that ignore distance");
  add_family(parent, command, recipes.mesh_mesh, "mesh-mesh", "Mesh over mesh, with traffic")
      .add_option("--slack", recipes.mesh_mesh.slack, kSlackHelp);
  add_family(parent, command, recipes.ring_star, "ring-star", "Ring over star")
      .add_option("--alpha", recipes.ring_star.alpha, "The ring costs alpha per distance, access 10 - alpha")
      ->capture_default_str();

  CLI::App& sites = add_family(parent, command, recipes.sites, "sites", "Sites under any pair of topologies");
  const auto add_topology = [&](const char* name, Topology& topology, const char* help) {
    sites
        .add_option_function<std::string>(
            name, [&topology](const std::string& value) { topology = topology_named(value); }, help)
        ->type_name("TOPOLOGY");
  };
  add_topology("--backbone", recipes.sites.backbone, "star, tree, ring (default), full, mesh or none");
  add_topology("--access", recipes.sites.access, "star (default), tree, ring, full or mesh");
  sites.add_option("--max-cluster-size", recipes.sites.max_cluster_size,
                   "Default: twice the square root of the nodes");
  sites.add_option("--demands", recipes.sites.demands, "How many, between random pairs")
      ->capture_default_str();
}

void add_generate(CLI::App& app, GenerateCommand& command, Recipes& recipes) {
  constexpr const char* kFixedRatioHelp = "One cost ratio between levels for all edges";
  CLI::App& parent = *app.add_subcommand("generate", "Write a seeded problem");
  parent.require_subcommand(1);

  CLI::App& streets = add_family(parent, command, recipes.streets, "streets", "A street-like network");
  streets.add_option("--levels", recipes.streets.levels)->capture_default_str();
  streets.add_option("--customers", recipes.streets.customers, "Default: a fifth of the nodes");

  CLI::App& city = add_family(parent, command, recipes.city, "city", "A sized power grid of two levels");
  city.add_option("--buildings", recipes.city.buildings)->capture_default_str();
  city.add_option("--prize", recipes.city.prize, "Of each building. Default: all must be served");
  city.add_option("--budget", recipes.city.budget)->needs("--prize");
  city.add_option("--min-served-load", recipes.city.min_served_load)->needs("--prize");
  city.add_option("--max-cut-load", recipes.city.max_cut_load, "Streets with no way round are then reliable");

  CLI::App& multi = add_family(parent, command, recipes.multi_level, "multi-level", "After Chopra and Tsai");
  multi.add_option("--edges", recipes.multi_level.edges, "Default: 3.5 per node");
  multi.add_option("--levels", recipes.multi_level.levels)->capture_default_str();
  const std::map<std::string, Metric> metrics = {{"euclidean", Metric::euclidean},
                                                 {"manhattan", Metric::manhattan},
                                                 {"infinity", Metric::infinity},
                                                 {"random", Metric::random}};
  multi
      .add_option_function<std::string>(
          "--metric",
          [&recipes, metrics](const std::string& name) { recipes.multi_level.metric = metrics.at(name); },
          "Default: euclidean")
      ->check(CLI::IsMember(metrics));
  multi.add_flag("--fixed-ratio", recipes.multi_level.fixed_ratio, kFixedRatioHelp);
  multi.add_flag("--uneven", recipes.multi_level.uneven, "More customers on lower levels");

  CLI::App& two =
      add_family(parent, command, recipes.two_level, "two-level", "After Gollowitzer, Gouveia and Ljubić");
  two.add_option("--edges", recipes.two_level.edges, "Default: 2 per node");
  two.add_option("--customers", recipes.two_level.customers, "Default: a sixth of the nodes");
  two.add_option("--from", command.steiner_file, "Take the graph and terminals of a Steiner file")
      ->type_name("FILE")
      ->excludes("--nodes", "--edges", "--customers");
  two.add_flag("--strict", recipes.two_level.strict, "Set strict_tree, as in the paper");

  CLI::App& trunk =
      add_family(parent, command, recipes.trunk_path, "trunk-path", "After Obreque and Marianov");
  trunk.add_flag("--fixed-ratio", recipes.trunk_path.fixed_ratio, kFixedRatioHelp);
  trunk.add_flag("--free-ends", recipes.trunk_path.free_ends, "A choice of starts and ends");
  trunk.add_flag("--transshipment", recipes.trunk_path.transshipment, "Leaving the trunk has a cost");
  add_network_families(parent, command, recipes);
}

// CLI11 would only say that a subcommand is required.
void require_known_command(const CLI::App& parent, int argc, char** argv) {
  std::vector<std::string_view> known;
  for (const CLI::App* command : parent.get_subcommands({})) {
    if (argc > 1 && command->get_name() == argv[1])
      return require_known_command(*command, argc - 1, argv + 1);
    known.emplace_back(command->get_name());
  }
  if (known.empty() || (argc > 1 && argv[1][0] == '-')) return;
  if (argc == 1) throw InputError("a subcommand is missing" + did_you_mean("", known));
  throw InputError("unknown subcommand " + in_quotes(argv[1]) + did_you_mean(argv[1], known));
}

}  // namespace

int run_command_line(int argc, char** argv) {
  CLI::App app("Tiernet designs tiered networks at least cost.", "tiernet");
  app.set_version_flag("--version", "tiernet " TIERNET_VERSION);
  app.require_subcommand(1);
  SolveCommand solve;
  CompareCommand compare;
  CheckCommand check;
  GenerateCommand generate;
  Recipes recipes;
  ExportCommand model;
  add_solve(app, solve);
  app.add_subcommand("plan", "Plan a town from its streets and buildings");  // Only for the help: see main.
  app.add_subcommand("batch", "Run many problems or plans (in the Python package)")->prefix_command();
  add_compare(app, compare);
  add_check(app, check);
  add_generate(app, generate, recipes);
  add_export(app, model);

  require_known_command(app, argc, argv);
  if (const auto exit_code = parse_arguments(app, argc, argv)) return *exit_code;
  if (app.got_subcommand("solve")) return run(solve);
  if (app.got_subcommand("compare")) return run(compare);
  if (app.got_subcommand("check")) return run(check);
  if (app.got_subcommand("generate")) return run(generate);
  if (app.got_subcommand("export")) return run(model);
  if (app.got_subcommand("batch"))
    throw InputError("batch comes with the Python package's tiernet command; see docs/install.md");
  throw InputError("plan must be the first argument");
}

}  // namespace tiernet::cli
