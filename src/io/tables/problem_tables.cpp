#include "io/tables/problem_tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <unordered_set>

#include "core/limits.hpp"
#include "core/validation.hpp"
#include "io/formats.hpp"
#include "io/json/json_document.hpp"
#include "io/plain_tree.hpp"
#include "io/tables/edge_costs.hpp"
#include "io/tables/table_json.hpp"
#include "io/text/text_file.hpp"

namespace tiernet {
namespace {

using Fields = std::vector<TableField>;
using enum TableField::Type;

Fields end_fields(const Fields& more) {
  Fields fields = fields_for_ends(true);
  fields.insert(fields.end(), more.begin(), more.end());
  return fields;
}

Fields edge_fields(Kind kind, const std::vector<std::string>& levels) {
  const TableField id{"id", kText}, cost{"cost", kNumber, true};
  if (kind == Kind::ring) return end_fields({id, cost, {"length"}});
  if (kind == Kind::protection) return end_fields({id, {"unit_cost"}, {"working"}});
  if (kind == Kind::mesh) return end_fields({id, cost, {"unit_cost"}, {"capacity"}});
  const TableField costs{"cost", kCosts, true, levels};
  if (kind == Kind::hubs) return end_fields({id, costs, {"unit_cost", kCosts, false, levels}});
  return end_fields({id,
                     costs,
                     {"oneway", kFlag, false, {}, {"one_way"}},
                     {"length"},
                     {"trench_cost"},
                     {"reliable", kFlag}});
}

Fields node_fields(Kind kind, const std::vector<std::string>& levels) {
  Fields fields = {{"id", kText, true, {}, {"node", "node_id"}},
                   {"x", kNumber, false, {}, {"lon", "longitude"}},
                   {"y", kNumber, false, {}, {"lat", "latitude"}}};
  const auto add = [&](const Fields& more) { fields.insert(fields.end(), more.begin(), more.end()); };
  if (kind == Kind::ring) add({{"revenue"}, {"required", kFlag}, {"group", kText}});
  if (kind == Kind::mesh) add({{"group", kText}, {"hub_cost"}});
  if (kind == Kind::hubs) add({{"hub_cost"}, {"hub", kFlag}});
  if (kind != Kind::tree) return fields;
  add({{"level", kText}, {"prize"}, {"load"}, {"root", kFlag}, {"trunk_from", kFlag}, {"trunk_to", kFlag}});
  if (levels.size() > 1) add({{"facility_cost", kCosts, false, {levels.begin() + 1, levels.end()}}});
  return fields;
}

// The order of columns is too easily changed to decide which level is the highest.
std::vector<std::string> tree_levels(const CsvRow& header, ReadChoices& choices) {
  if (auto levels = choices.list("levels")) return std::move(*levels);
  std::vector<std::string> found;
  for (const std::string& name : header.cells) {
    const std::string key = column_key(name);
    if (key.starts_with("cost_")) found.push_back(key.substr(5));
  }
  if (found.size() <= 1) return found.empty() ? std::vector<std::string>{"network"} : found;
  header.fail(
      fmt::format("there are costs for several levels; give their order, highest first, as in --levels {}",
                  fmt::join(found, ",")));
}

class TableProblem {
 public:
  TableProblem(const CsvRow& edges_header, ReadChoices& choices)
      : choices_(choices),
        kind_(choices.kind({Kind::tree, Kind::ring, Kind::protection, Kind::mesh, Kind::hubs})),
        levels_(kind_ == Kind::tree ? tree_levels(edges_header, choices)
                                    : std::vector<std::string>{"backbone", "access"}),
        ignored_(choices.ignored_columns()),
        decimal_mark_(choices.decimal_mark()) {
    validation::at_most(levels_.size(), kMostLevels, "levels");
    add_json(json_, "tiernet", "1");
    add_json(json_, "problem", json_string(spelling(kKindNames, kind_)));
    if (kind_ == Kind::tree) add_json(json_, "levels", json_list(levels_, json_string));
    if (kind_ == Kind::hubs) json_ += R"(, "backbone": "ring", "access": "star")";
  }

  Problem pose(CsvTable edge_rows) {
    edge_rows.decimal_mark = decimal_mark_;
    for (std::string& name : edge_rows.header.cells) {
      if (std::ranges::count(ignored_, column_key(name)) > 0) name.clear();
    }
    if (kind_ == Kind::ring || kind_ == Kind::mesh || (kind_ == Kind::tree && levels_.size() == 1))
      supply_cost_column(edge_rows, choices_);
    if (kind_ == Kind::tree) apply_reverse_costs(edge_rows);
    add_edges_and_nodes(matched(std::move(edge_rows), edge_fields(kind_, levels_)));
    if (kind_ == Kind::mesh && !choices_.has("demands"))
      throw InputError("a mesh problem needs --demands, a table with from, to and volume");
    if (kind_ != Kind::tree && kind_ != Kind::ring) add_table("demands", "demands", "volume");
    if (kind_ == Kind::ring || kind_ == Kind::hubs) add_table("pair-revenues", "pairs", "revenue");
    return lists_.with_lines(
        [&] { return parse_problem_json(lists_.finish(std::move(json_)), kind_, choices_); });
  }

 private:
  FieldTable matched(CsvTable table, Fields fields) const {
    table.decimal_mark = decimal_mark_;
    FieldTable result(std::move(table), std::move(fields), ignored_);
    result.table().refuse_totals(result.column("id"));
    return result;
  }

  FieldTable read_table(const std::filesystem::path& file, const HeaderTest& is_header,
                        std::string_view columns, Fields fields, std::size_t most_rows = kMostEdges) const {
    auto table = read_csv_table(read_text_file(file), is_header, most_rows);
    if (!table) throw InputError(fmt::format("no header row has {}", columns));
    return matched(std::move(*table), std::move(fields));
  }

  void add_list(const std::string& list, const FieldTable& table, const std::filesystem::path& file,
                std::initializer_list<std::string_view> names = {}) {
    lists_.declare(list);
    for (const CsvRow& row : table.table().rows) {
      std::string object = "{";
      table.add_fields(object, row, names);
      lists_.add(list, object += '}', row.line, file);
    }
  }

  void add_edges_and_nodes(const FieldTable& edges) {
    if (edges.table().rows.empty()) edges.table().header.fail("no edges follow the header");
    for (const char* flag : {"reach", "link-types"}) {
      if (kind_ == Kind::tree && choices_.has(flag) && edges.column("length") < 0)
        edges.table().header.fail(fmt::format(R"(--{} needs the column "length")", flag));
    }
    add_list("edges", edges, {});
    if (const auto file = choices_.text("nodes")) return in_file(*file, [&] { add_nodes(*file); });
    if (kind_ == Kind::tree && !asks_for_a_tree(choices_))
      throw InputError(
          "a tree problem needs --nodes, a table with its customers and roots, or else --root and "
          "--customers");
    std::unordered_set<std::string_view> ids;
    std::vector<Place> places;
    std::vector<int> lines;
    const std::array ends = {edges.column("from"), edges.column("to")};
    for (const CsvRow& row : edges.table().rows) {
      for (const int end : ends) {
        if (!ids.insert(row.cell(end)).second) continue;
        places.push_back({row.cell(end), {}, {}});
        lines.push_back(row.line);
      }
    }
    const TreeSpec tree = kind_ == Kind::tree ? pose_tree_nodes(places, {}, choices_) : TreeSpec();
    for (std::size_t i = 0; i < places.size(); ++i) {
      const bool is_customer = kind_ == Kind::tree && tree.nodes[i].level;
      lists_.add("nodes",
                 fmt::format(R"({{"id": {}{}}})", json_string(places[i].id),
                             is_customer ? R"(, "level": )" + json_string(levels_.back()) : ""),
                 lines[i]);
    }
    if (kind_ == Kind::tree)
      add_json(json_, "roots", json_list(tree.roots, [&](int root) { return json_string(places[root].id); }));
  }

  void add_nodes(const std::filesystem::path& file) {
    // A title may well be the one word "Node".
    const auto is_header = [](const CsvRow& row) {
      return row.column({"id", "node_id"}) >= 0 || (row.cells.size() > 1 && row.column({"node"}) >= 0);
    };
    const FieldTable nodes =
        read_table(file, is_header, "the column id", node_fields(kind_, levels_), kMostNodes);
    if (nodes.table().rows.empty()) nodes.table().header.fail("no nodes follow the header");
    if (kind_ != Kind::tree) return add_list("nodes", nodes, file);
    add_list("nodes", nodes, file, {"id", "x", "y", "level", "prize", "load", "facility_cost"});
    add_supply(nodes);
    const int load = nodes.column("load"), level = nodes.column("level");
    for (const CsvRow& row : nodes.table().rows) {
      if (row.cell(level).empty() && !row.cell(load).empty() && nodes.table().number(row, load) != 0)
        row.fail("it has a load but no level, so it is not a customer");
    }
  }

  void add_supply(const FieldTable& nodes) {
    const auto marked = [&](std::string_view field) {
      std::vector<std::string_view> ids;
      const int column = nodes.column(field), id = nodes.column("id");
      for (const CsvRow& row : nodes.table().rows) {
        if (!row.cell(column).empty() && nodes.table().yes_or_no(row, column)) ids.emplace_back(row.cell(id));
      }
      return json_list(ids, json_string);
    };
    const std::string roots = marked("root"), starts = marked("trunk_from"), ends = marked("trunk_to");
    const bool has_trunk = starts != "[]" || ends != "[]";
    if (roots == "[]" && !has_trunk && nodes.column("prize") < 0)
      throw InputError("no node has yes in a column root, so there is no supply");
    if (nodes.column("level") < 0 && !has_trunk)
      nodes.table().header.fail(R"(the column "level" is missing, so there are no customers)");
    add_json(json_, "roots", roots);
    if (has_trunk) add_json(json_, "trunk_path", fmt::format(R"({{"from": {}, "to": {}}})", starts, ends));
  }

  void add_table(const char* flag, const std::string& list, const char* amount) {
    const auto file = choices_.text(flag);
    if (!file) return;
    if (*file == "uniform" || *file == "file")
      throw InputError(fmt::format("with a table of edges, --{} names a table", flag));
    in_file(*file, [&] {
      add_list(list,
               read_table(*file, is_header_with_ends, "the columns from and to",
                          end_fields({{amount, kNumber, true}})),
               *file);
    });
  }

  ReadChoices& choices_;
  Kind kind_;
  std::vector<std::string> levels_;
  std::vector<std::string> ignored_;
  char decimal_mark_;
  std::string json_ = "{";
  TableLists lists_;
};

}  // namespace

Problem pose_tables(CsvTable edges, ReadChoices& choices) {
  TableProblem problem(edges.header, choices);
  return problem.pose(std::move(edges));
}

std::vector<std::filesystem::path> table_files(const ReadOptions& options) {
  std::vector<std::filesystem::path> files;
  for (const auto& [name, value] : options) {
    if (name == "nodes" || name == "demands" || name == "pair-revenues" || name.ends_with("-types"))
      files.emplace_back(value);
  }
  return files;
}

}  // namespace tiernet
