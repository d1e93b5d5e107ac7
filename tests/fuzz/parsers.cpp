#include "fuzz/parsers.hpp"

#include <array>

#include "gis/layer_formats.hpp"
#include "io/formats.hpp"
#include "io/graphs/network_file.hpp"
#include "io/json/certificate_json.hpp"
#include "io/sites.hpp"
#include "io/spellings.hpp"
#include "io/tables/catalogue_tables.hpp"
#include "io/tables/design_table.hpp"
#include "plan/rules.hpp"
#include "support/scratch_folder.hpp"
#include "tree/certificate/verify.hpp"

namespace tiernet::testing {
namespace {

const std::filesystem::path kSamples = TIERNET_SAMPLES_DIR;

std::string json_of(const Problem& problem) {
  return std::visit([](const auto& posed) { return to_json(posed); }, problem);
}

// What is accepted must be written as valid JSON that says the same.
void pose(const std::string& text, const ReadOptions& options = {}) {
  const Problem problem = parse_problem(text, options);
  if (std::visit([](const auto& posed) { return posed.node_count() + posed.edge_count() > 1000; }, problem))
    return;
  const std::string json = json_of(problem);
  try {
    if (json_of(parse_problem(json)) != json)
      throw std::logic_error("the problem changes when it is read again");
  } catch (const InputError& error) {
    throw std::logic_error(std::string("the problem cannot be read again: ") + error.what());
  }
}

// Accepts what any of `count` readings accepts.
void try_each(std::size_t count, const std::function<void(std::size_t)>& read) {
  std::size_t refusals = 0;
  for (std::size_t index = 0; index < count; ++index) {
    try {
      read(index);
    } catch (const InputError&) {
      if (++refusals == count) throw;
    }
  }
}

void problem(const std::string& text) {
  pose(text);
}

// Telling the other formats apart takes most of the time, and the table's parser is fuzzed with that.
template <bool (*Starts)(LineReader), void (*Parse)(const std::string&)>
void if_it(const std::string& text) {
  if (std::string copy = text; !blank_title(copy, Starts)) throw InputError("it is another format");
  Parse(text);
}

template <char First>
bool starts_with(LineReader line) {
  return line.rest_of_line().starts_with(First);
}

void or_library(const std::string& text) {
  const TreeProblem posed(parse_or_library(text));
}

void network(const std::string& text) {
  try_each(2, [&](std::size_t mesh) {
    pose(text, mesh == 0 ? ReadOptions() : ReadOptions{{"problem", "mesh"}});
  });
}

void problem_table(const std::string& text) {
  const std::array<ReadOptions, 5> readings = {
      {{},
       {{"problem", "ring"}},
       {{"problem", "protection"}},
       {{"problem", "hubs"}},
       {{"levels", "feeder,drop"}, {"nodes", (kSamples / "../../examples/tables/nodes.csv").string()}}}};
  try_each(readings.size(), [&](std::size_t index) { pose(text, readings.at(index)); });
}

void design(const std::string& text) {
  static const auto kProblems = [] {
    std::vector<Problem> problems;
    for (const auto& file : std::filesystem::directory_iterator(kSamples / "problem-json"))
      problems.push_back(read_problem(file.path()));
    return problems;
  }();
  try_each(kProblems.size(), [&](std::size_t index) {
    TableLists lists;
    const std::string json = design_json(text, static_cast<Kind>(kProblems[index].index()), lists);
    std::visit(
        [&](const auto& posed) { check(posed, lists.with_lines([&] { return parse_design(json, posed); })); },
        kProblems[index]);
  });
}

// Whatever a certificate says, what it is found to prove is no more than a design costs.
void certificate(const std::string& text) {
  static const auto kCases = [] {
    std::vector<std::pair<TreeProblem, double>> cases;
    for (const char* name : {"tree.json", "trunk.json"}) {
      const TreeProblem tree = read_tree_problem(kSamples / "problem-json" / name);
      cases.emplace_back(tree, check(tree, read_design(kSamples / "design" / name, tree)).objective);
    }
    return cases;
  }();
  const TreeCertificate claim = parse_certificate(text);
  for (const auto& [tree, cost] : kCases) {
    if (verify(tree, claim).bound > cost) throw std::logic_error("a bound above the optimum is verified");
  }
}

void map_table(const std::string& text) {
  const geo::Layer layer = geo::read_csv_layer(text, {"", geo::Role::customers, {"id", "load"}, "", ""});
  for (const geo::Feature& feature : layer.features) layer.amount(feature, "load");
}

// For the readers that take only files.
std::filesystem::path saved(const std::string& name, const std::string& text) {
  static const ScratchFolder kFolder;
  return kFolder.write(name, text);
}

// Our own checks and repairs of the text come first, and GDAL reads what they leave.
void map_text(const std::string& text) {
  const std::string file = saved("layer", text).string();
  try_each(2, [&](std::size_t lines) {
    geo::read_layer({file, lines == 0 ? geo::Role::customers : geo::Role::streets, {"id", "load"}, "", ""});
  });
}

// As the types of a tree problem, or as the cables of a rules file.
void catalogue(const std::string& text) {
  const std::filesystem::path file = saved("catalogue.csv", text);
  const std::array flags = {"link-types", "facility-types"};
  try_each(flags.size() + 1, [&](std::size_t index) {
    if (index == flags.size()) {
      geo::parse_rules("power",
                       {file.parent_path() / "rules.toml", "level.'low voltage'.cables = 'catalogue.csv'"});
      return;
    }
    ReadChoices choices(ReadOptions{{flags.at(index), file.string()}});
    TreeSizes sizes;
    read_catalogue_tables({"feeder", "drop"}, choices, sizes);
  });
}

void rules(const std::string& text) {
  geo::parse_rules("fibre", {{}, text});
}

}  // namespace

std::span<const Parser> parsers() {
  static constexpr auto kParsers = std::to_array<Parser>({{"problem-json", if_it<starts_with<'{'>, problem>},
                                                          {"problem-table", problem_table},
                                                          {"design", design},
                                                          {"certificate", certificate},
                                                          {"stp", if_it<starts_stp, problem>},
                                                          {"or-library", or_library},
                                                          {"tsplib", if_it<starts_tsplib, problem>},
                                                          {"sndlib", if_it<starts_sndlib, network>},
                                                          {"gml", if_it<starts_gml, network>},
                                                          {"network-xml", if_it<starts_with<'<'>, network>},
                                                          {"node-link", if_it<starts_with<'{'>, network>},
                                                          {"map-table", map_table},
                                                          {"geojson", map_text},
                                                          {"map-xml", map_text},
                                                          {"catalogue", catalogue},
                                                          {"rules", rules}});
  return kParsers;
}

bool accepts(const Parser& parser, std::string bytes) {
  try {
    parser.parse(decode_text(std::move(bytes)));
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace tiernet::testing
