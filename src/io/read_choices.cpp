#include "io/read_choices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/display.hpp"
#include "io/spellings.hpp"
#include "io/tables/csv_table.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {

namespace {

double flag_amount(const char* name, const std::string& value) {
  const auto number = parse_plain_number(value);
  if (number && *number >= 0) return *number;
  throw InputError(
      fmt::format("--{} has {}, but needs a number such as 1.5, 0 or more", name, in_quotes(value)));
}

double flag_limit(const char* name, const std::string& value) {
  return folded(value) == "none" || folded(value) == "null" ? kNoLimit : flag_amount(name, value);
}

}  // namespace

std::span<const ReadFlag> read_flags() {
  static constexpr auto kFlags = std::to_array<ReadFlag>({
      {"problem", "KIND",
       "A table of edges: any (default tree). Network files: protection (default), mesh or tree. Sites: "
       "ring, hubs or tree"},
      {"nodes", "TABLE", "With a table of edges: the table of nodes"},
      {"demands", "TABLE|file|uniform",
       "With a table of edges: a table. Network files: their own (default), or a unit for every pair"},
      {"pair-revenues", "TABLE", "With a table of edges: what pairs of nodes earn"},
      {"levels", "NAME,...", "With a table of edges: a tree's levels, highest first"},
      {"root", "ID,...|ATTRIBUTE",
       "Tree, from sites, a network file or edges alone: where the supply enters"},
      {"customers", "ID,...|ATTRIBUTE|all", "Likewise: the nodes to reach. Default all"},
      {"cost-column", "NAME", "Network files and tables of edges: what holds an edge's cost"},
      {"directed", "yes|no", "Tree, from a directed network file: whether arcs are one-way. Default yes"},
      {"coordinates", "degrees|plane", "Sites and network files: what x and y are"},
      {"ignore-columns", "NAME,...", "Tables: columns to pass over"},
      {"decimal-mark", "point|comma", "Tables: for where their numbers do not show it"},
      {"facility-cost", "COST,...", "Tree: by step down, for nodes without their own. none forbids it"},
      {"facility-capacity", "LOAD,...", "Tree: by step down, or none"},
      {"reach", "LENGTH,...", "Tree: by level, or none"},
      {"link-types", "TABLE", "Tree: cables or pipes, with level, name, capacity, cost, load_cost and drop"},
      {"facility-types", "TABLE", "Tree: facilities, with the level that they feed, name, capacity and cost"},
      {"simultaneity", "FLOOR:EXPONENT,...", "Tree: by level, or none"},
      {"max-drop", "DROP,...", "Tree: by level, or none"},
      {"drop-exponent", "EXPONENT,...", "Tree: by level. Default 1"},
      {"strict-tree", "yes|no", "Tree: whether one link at most may enter a node"},
      {"budget", "AMOUNT", "Tree: the most that building may cost, or none"},
      {"min-served-load", "LOAD", "Tree: the least load to serve"},
      {"max-cut-load", "LOAD", "Tree: the most load that one cut may take off the highest level, or none"},
      {"min-nodes", "N", "Ring: the fewest nodes"},
      {"max-nodes", "N", "Ring: the most nodes"},
      {"max-length", "LENGTH", "Ring: the most length"},
      {"min-revenue", "REVENUE", "Ring: the least revenue"},
      {"per-group", "exactly_one|at_least_one", "Ring: how many nodes of each group"},
      {"demand-unit", "VOLUME",
       "Protection: the file's volumes are divided by this and rounded up. Default 1"},
      {"costs", "unit|length|file", "Network files: what a unit costs on a link"},
      {"build-cost", "FACTOR",
       "Mesh, with unit or length costs: building a link costs this many units on it"},
      {"capacities", "yes|no",
       "Mesh: whether capacities hold. From SNDlib, yes builds each link's largest module"},
      {"hop-limits", "no", "From SNDlib: pass over the limits on the links of a path"},
      {"splittable", "yes|no", "Mesh: whether a demand may take several paths"},
      {"scheme", "p-cycle|ring", "Protection: whether cycles protect their chords"},
      {"routing", "joint|shortest", "Protection: how routes are chosen"},
      {"max-cycle-links", "N", "Protection: the most links of a cycle"},
      {"backbone", "TOPOLOGY", "Hubs: star, tree, ring (default for sites), full, mesh or none"},
      {"access", "TOPOLOGY", "Hubs: star (default for sites), tree, ring, full or mesh"},
      {"min-clusters", "N", "Hubs: the fewest clusters"},
      {"max-clusters", "N", "Hubs: the most clusters"},
      {"min-cluster-size", "N", "Hubs: the fewest nodes of a cluster"},
      {"max-cluster-size", "N", "Hubs: the most nodes of a cluster"},
      {"min-hubs-per-cluster", "N", "Hubs: the fewest hubs of a cluster"},
      {"max-hubs-per-cluster", "N", "Hubs: the most hubs of a cluster"},
      {"backbone-cost", "COST", "Sites: building the backbone, per distance. Default 1"},
      {"access-cost", "COST", "Sites: building access links, per distance. Default 1"},
      {"hub-cost", "COST", "Sites: the cost of a hub. Default 0"},
      {"traffic", "VOLUME", "Sites: the demand between every pair. Default 0"},
      {"backbone-unit-cost", "COST", "Sites: traffic on the backbone, per unit and distance. Default 1"},
      {"access-unit-cost", "COST", "Sites: traffic on access links, per unit and distance. Default 1"},
      {"x-column", "NAME", "CSV: the column of x, if its name is unusual"},
      {"y-column", "NAME", "CSV: the column of y"},
  });
  return kFlags;
}

Topology topology_named(std::string_view name) {
  if (const auto found = find_word(name, kTopologyNames)) return static_cast<Topology>(*found);
  throw InputError("unknown topology " + in_quotes(name) + did_you_mean(name, kTopologyNames));
}

ReadChoices::ReadChoices(ReadOptions options) : left_(std::move(options)) {
  std::vector<std::string_view> known;
  for (const ReadFlag& flag : read_flags()) known.push_back(flag.name);
  for (const auto& [name, value] : left_) {
    if (std::ranges::find(known, name) == known.end()) {
      throw InputError("unknown option " + in_quotes(name) + did_you_mean(name, known));
    }
  }
}

std::optional<std::string> ReadChoices::text(const char* name) {
  auto entry = left_.extract(name);
  return entry ? std::optional(std::move(entry.mapped())) : std::nullopt;
}

std::optional<int> ReadChoices::choice(const char* name, std::span<const std::string_view> names) {
  const auto value = text(name);
  if (!value) return std::nullopt;
  if (const auto found = find_word(*value, names)) return found;
  throw InputError(fmt::format("--{} cannot be {}{}", name, in_quotes(*value), did_you_mean(*value, names)));
}

std::optional<bool> ReadChoices::yes_or_no(const char* name) {
  static constexpr std::array<std::string_view, 4> kAnswers = {"no", "yes", "false", "true"};
  const auto answer = choice(name, kAnswers);
  return answer ? std::optional(*answer % 2 == 1) : std::nullopt;
}

std::optional<double> ReadChoices::amount(const char* name) {
  const auto value = text(name);
  if (!value) return std::nullopt;
  return flag_amount(name, *value);
}

std::optional<int> ReadChoices::count(const char* name) {
  const auto number = amount(name);
  if (!number) return std::nullopt;
  if (*number != std::floor(*number) || *number > 1e9) {
    throw InputError(fmt::format("--{} is {}, but must be a whole number up to 1e9", name, *number));
  }
  return static_cast<int>(*number);
}

std::optional<std::vector<std::string>> ReadChoices::list(const char* name) {
  const auto value = text(name);
  if (!value) return std::nullopt;
  // An id may be a tuple, such as "(0, 1)".
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char c : *value) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (c == ',' && depth <= 0) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  for (std::string& part : parts) {
    part = std::string(trimmed(part));
    if (part.empty()) throw InputError(fmt::format("--{} has an empty entry", name));
  }
  return parts;
}

std::optional<double> ReadChoices::amount_or_none(const char* name) {
  const auto value = text(name);
  return value ? std::optional(flag_limit(name, *value)) : std::nullopt;
}

std::optional<std::vector<double>> ReadChoices::amounts_or_none(const char* name) {
  const auto parts = list(name);
  if (!parts) return std::nullopt;
  std::vector<double> amounts;
  for (const std::string& part : *parts) amounts.push_back(flag_limit(name, part));
  return amounts;
}

std::vector<std::string> ReadChoices::ignored_columns() {
  for (const std::string& name : list("ignore-columns").value_or(std::vector<std::string>()))
    ignored_columns_.push_back(column_key(name));
  return ignored_columns_;
}

std::optional<bool> ReadChoices::in_degrees() {
  static constexpr std::array<std::string_view, 2> kSystems = {"plane", "degrees"};
  const auto system = choice("coordinates", kSystems);
  return system ? std::optional(*system == 1) : std::nullopt;
}

char ReadChoices::decimal_mark() {
  static constexpr std::array<std::string_view, 2> kMarks = {"point", "comma"};
  if (const auto mark = choice("decimal-mark", kMarks)) decimal_mark_ = ".,"[*mark];
  return decimal_mark_;
}

Kind ReadChoices::kind(std::initializer_list<Kind> possible) {
  const auto chosen = choice("problem", kKindNames);
  if (!chosen) return *possible.begin();
  const auto wanted = static_cast<Kind>(*chosen);
  if (std::ranges::count(possible, wanted) > 0) return wanted;
  std::string kinds;
  for (const Kind other : possible)
    kinds += fmt::format("{}{}", kinds.empty() ? "" : " or ", spelling(kKindNames, other));
  throw InputError(
      fmt::format("this file cannot pose a {} problem, only a {} problem", kKindNames[*chosen], kinds));
}

void ReadChoices::apply(TreeSpec& spec) {
  spec.facility_cost = amounts_or_none("facility-cost").value_or(spec.facility_cost);
  spec.facility_capacity = amounts_or_none("facility-capacity").value_or(spec.facility_capacity);
  spec.reach = amounts_or_none("reach").value_or(spec.reach);
  spec.strict_tree = yes_or_no("strict-tree").value_or(spec.strict_tree);
}

void ReadChoices::apply(TreeSizes& sizes) {
  sizes.max_drop = amounts_or_none("max-drop").value_or(sizes.max_drop);
  if (const auto exponents = amounts_or_none("drop-exponent")) {
    sizes.drop_exponent = *exponents;
    std::ranges::replace(sizes.drop_exponent, kNoLimit, 1);
  }
  const auto rules = list("simultaneity");
  if (!rules) return;
  sizes.simultaneity.clear();
  for (const std::string& text : *rules) {
    Simultaneity& rule = sizes.simultaneity.emplace_back();
    if (folded(text) == "none" || folded(text) == "null") continue;
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos)
      throw InputError(fmt::format(
          "--simultaneity has {}, but needs FLOOR:EXPONENT, such as 0.07:0.75, or none", in_quotes(text)));
    rule = {flag_amount("simultaneity", text.substr(0, colon)),
            flag_amount("simultaneity", text.substr(colon + 1))};
  }
}

void ReadChoices::apply(TreeGoals& goals) {
  goals.budget = amount_or_none("budget").value_or(goals.budget);
  goals.min_served_load = amount("min-served-load").value_or(goals.min_served_load);
  goals.max_cut_load = amount_or_none("max-cut-load").value_or(goals.max_cut_load);
}

void ReadChoices::apply(RingSpec& spec) {
  spec.min_nodes = count("min-nodes").value_or(spec.min_nodes);
  spec.max_length = amount("max-length").value_or(spec.max_length);
  if (const auto most = count("max-nodes")) spec.max_nodes = most;
  if (const auto least = amount("min-revenue")) spec.min_revenue = least;
  if (const auto rule = choice("per-group", kPerGroupNames)) spec.per_group = static_cast<PerGroup>(*rule);
}

void ReadChoices::apply(ProtectionSpec& spec) {
  if (const auto scheme = choice("scheme", kSchemeNames)) spec.scheme = static_cast<Scheme>(*scheme);
  if (const auto routing = choice("routing", kRoutingNames)) spec.routing = static_cast<Routing>(*routing);
  if (const auto most = count("max-cycle-links")) spec.max_cycle_links = most;
}

void ReadChoices::apply(MeshSpec& spec) {
  spec.splittable = yes_or_no("splittable").value_or(spec.splittable);
}

void ReadChoices::apply(HubsSpec& spec) {
  if (const auto backbone = choice("backbone", kTopologyNames))
    spec.backbone = static_cast<Topology>(*backbone);
  if (const auto access = choice("access", kTopologyNames)) spec.access = static_cast<Topology>(*access);
  spec.clusters.min = count("min-clusters").value_or(spec.clusters.min);
  spec.cluster_size.min = count("min-cluster-size").value_or(spec.cluster_size.min);
  if (const auto most = count("max-clusters")) spec.clusters.max = most;
  if (const auto most = count("max-cluster-size")) spec.cluster_size.max = most;
  spec.hubs_per_cluster.min = count("min-hubs-per-cluster").value_or(spec.hubs_per_cluster.min);
  if (const auto most = count("max-hubs-per-cluster")) spec.hubs_per_cluster.max = most;
}

void ReadChoices::refuse_the_rest(Kind posed) const {
  if (left_.empty()) return;
  throw InputError(fmt::format("--{} does not apply to a {} problem from this file with these flags",
                               left_.begin()->first, spelling(kKindNames, posed)));
}

}  // namespace tiernet
