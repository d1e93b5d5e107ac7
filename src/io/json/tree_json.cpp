// A tree problem in our own JSON format. See docs/tree.md.
#include <array>

#include "core/limits.hpp"
#include "core/node_index.hpp"
#include "core/validation.hpp"
#include "io/formats.hpp"
#include "io/json/json_reader.hpp"
#include "io/json/tree_sizes_json.hpp"

namespace tiernet {
namespace {

using json::Value;

// The required fields come first.
constexpr auto kProblemFields = std::to_array<std::string_view>(
    {"tiernet",  "problem",       "levels",      "nodes",           "edges",
     "roots",    "trunk_path",    "strict_tree", "facility_cost",   "facility_capacity",
     "reach",    "name",          "link_types",  "facility_types",  "simultaneity",
     "max_drop", "drop_exponent", "budget",      "min_served_load", "max_cut_load"});
constexpr auto kNodeFields =
    std::to_array<std::string_view>({"id", "x", "y", "level", "prize", "load", "facility_cost"});
constexpr auto kEdgeFields = std::to_array<std::string_view>(
    {"from", "to", "cost", "id", "oneway", "length", "trench_cost", "reliable"});
constexpr auto kTrunkFields = std::to_array<std::string_view>({"from", "to"});

// A list of one may be written without its brackets.
template <class Read>
void for_one_or_each(Value& value, const Read& read) {
  if (json::is_list(value)) return json::for_each_item(value, read);
  read(value);
}

class TreeJsonParser {
 public:
  TreeFields run(std::string text) {
    json::read_document(
        text, {[](Value& top) { json::expect_kind(top, Kind::tree); }, [&](Value& top) { settings(top); },
               [&](Value& top) { nodes(top); }, [&](Value& top) { edges_and_supply(top); }});
    return {std::move(spec_), std::move(sizes_), std::move(goals_)};
  }

 private:
  std::vector<double> amounts(Value& value) {
    static_assert(kNotAllowed == kNoLimit, "null stands for either");
    scratch_.clear();
    for_one_or_each(value, [&](Value& item) {
      scratch_.push_back(json::is_null(item) ? kNotAllowed : json::number(item));
    });
    return scratch_;
  }

  int level(Value& value) const {
    const std::string_view name = json::text(value);
    const auto same = std::ranges::find(spec_.levels, name);
    if (same != spec_.levels.end()) return static_cast<int>(same - spec_.levels.begin());
    const std::vector<std::string_view> names(spec_.levels.begin(), spec_.levels.end());
    if (const auto alike = find_word(name, names)) return *alike;
    json::fail("there is no level " + in_quotes(name) + did_you_mean(name, names));
  }

  int node(Value& value) const { return json::node(value, node_by_id_); }

  std::vector<int> node_list(Value& value) const {
    std::vector<int> list;
    for_one_or_each(value, [&](Value& item) { list.push_back(node(item)); });
    return list;
  }

  void settings(Value& top) {
    json::for_each_field(top, kProblemFields, 5, [&](std::string_view name, Value& value) {
      if (name == "name") spec_.name = json::text(value);
      if (name == "strict_tree") spec_.strict_tree = json::boolean(value);
      if (name == "facility_cost") spec_.facility_cost = amounts(value);
      if (name == "facility_capacity") spec_.facility_capacity = amounts(value);
      if (name == "reach") spec_.reach = amounts(value);
      if (name == "budget") goals_.budget = json::number(value);
      if (name == "min_served_load") goals_.min_served_load = json::number(value);
      if (name == "max_cut_load") goals_.max_cut_load = json::number(value);
      read_size_field(name, value, sizes_);
      if (name == "levels")
        json::for_each_item(value, [&](Value& item) { spec_.levels.emplace_back(json::text(item)); });
    });
    validation::at_most(spec_.levels.size(), kMostLevels, "levels");
  }

  void add_node(Value& object) {
    TreeNode& item = spec_.nodes.emplace_back();
    json::for_each_field(object, kNodeFields, 1, [&](std::string_view name, Value& value) {
      if (name == "id") item.id = json::text(value);
      if (name == "x") item.x = json::number(value);
      if (name == "y") item.y = json::number(value);
      if (name == "level") item.level = level(value);
      if (name == "prize") item.prize = json::number(value);
      if (name == "load") item.load = json::number(value);
      if (name == "facility_cost") item.facility_cost = amounts(value);
    });
  }

  void nodes(Value& top) {
    json::for_each_field(top, kProblemFields, 5, [&](std::string_view name, Value& value) {
      if (name == "nodes") json::for_each_item(value, [&](Value& item) { add_node(item); });
    });
    node_by_id_ = NodeIndex(spec_.nodes);
  }

  void add_edge(Value& object) {
    TreeEdge& item = spec_.edges.emplace_back();
    json::for_each_field(object, kEdgeFields, 3, [&](std::string_view name, Value& value) {
      if (name == "from") item.from = node(value);
      if (name == "to") item.to = node(value);
      if (name == "cost") item.cost = amounts(value);
      if (name == "id") item.id = json::text(value);
      if (name == "oneway") item.oneway = json::boolean(value);
      if (name == "length") item.length = json::number(value);
      if (name == "trench_cost") item.trench_cost = json::number(value);
      if (name == "reliable" && json::boolean(value)) {
        goals_.reliable.resize(spec_.edges.size());
        goals_.reliable.back() = true;
      }
    });
  }

  void edges_and_supply(Value& top) {
    json::for_each_field(top, kProblemFields, 5, [&](std::string_view name, Value& value) {
      if (name == "edges") json::for_each_item(value, [&](Value& item) { add_edge(item); });
      if (name == "roots") spec_.roots = node_list(value);
      if (name != "trunk_path") return;
      TrunkPath& path = spec_.trunk_path.emplace();
      json::for_each_field(value, kTrunkFields, 2, [&](std::string_view end, Value& list) {
        (end == "from" ? path.from : path.to) = node_list(list);
      });
    });
  }

  TreeSpec spec_;
  TreeSizes sizes_;
  TreeGoals goals_;
  NodeIndex node_by_id_{spec_.nodes};
  std::vector<double> scratch_;  // So that each of millions of cost lists is allocated once.
};

}  // namespace

TreeFields parse_tree_json(std::string text) {
  return TreeJsonParser().run(std::move(text));
}

}  // namespace tiernet
