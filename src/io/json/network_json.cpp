// Ring, protection, mesh and hubs problems in our own JSON format. See their pages in docs/.
#include <array>
#include <unordered_map>

#include "core/node_index.hpp"
#include "io/formats.hpp"
#include "io/json/json_reader.hpp"
#include "io/spellings.hpp"

namespace tiernet {
namespace {

using json::Value;

// Takes two passes, as edges, demands and pairs name nodes that may come after them.
template <class Spec>
class NetworkJsonParser {
 public:
  using Node = typename decltype(Spec::nodes)::value_type;
  using Edge = typename decltype(Spec::edges)::value_type;

  struct Schema {
    json::Fields problem, node, edge;
    std::function<void(std::string_view, Value&)> setting;
    std::function<void(std::string_view, Value&, Node&)> node_field;
    std::function<void(std::string_view, Value&, Edge&)> edge_field;
  };

  Spec run(std::string& text, const Schema& schema) {
    const auto nodes = [&](std::string_view name, Value& value) {
      if (name == "nodes") json::each(value, [&](Value& item) { add_node(item, schema); });
    };
    const auto rest = [&](std::string_view name, Value& value) {
      if (name == "name") spec.name = json::text(value);
      if (name == "edges") json::each(value, [&](Value& item) { add_edge(item, schema); });
      schema.setting(name, value);
    };
    json::read_document(text, {[&](Value& top) {
                                 json::fields(top, schema.problem, nodes);
                                 index_ = NodeIndex(spec.nodes);
                               },
                               [&](Value& top) { json::fields(top, schema.problem, rest); }});
    return std::move(spec);
  }

  int group(Value& value) {
    const auto [entry, added] = groups_.emplace(json::text(value), static_cast<int>(groups_.size()));
    if (added) spec.groups.push_back(entry->first);
    return entry->second;
  }

  // Demands and pairs have the same form. Demands name groups where there are any.
  template <class Entry>
  void entries(Value& list, std::vector<Entry>& into, std::string_view amount_name, bool of_groups = false) {
    const std::array<std::string_view, 3> names = {"from", "to", amount_name};
    json::each(list, [&](Value& object) {
      std::array<int, 2> ends{};
      double amount = 0;
      json::fields(object, {names, 3}, [&](std::string_view name, Value& value) {
        if (name == amount_name) {
          amount = json::number(value);
        } else {
          ends[name == "to"] = of_groups ? known_group(value) : json::node(value, index_);
        }
      });
      into.push_back({ends[0], ends[1], amount});
    });
  }

  Spec spec;

 private:
  int known_group(Value& value) const {
    const std::string name(json::text(value));
    const auto found = groups_.find(name);
    if (found == groups_.end())
      json::fail("there is no group " + in_quotes(name) + "; where nodes have groups, demands name groups");
    return found->second;
  }

  void add_node(Value& object, const Schema& schema) {
    Node& node = spec.nodes.emplace_back();
    json::fields(object, schema.node, [&](std::string_view name, Value& value) {
      if (name == "id") node.id = json::text(value);
      if (name == "x") node.x = json::number(value);
      if (name == "y") node.y = json::number(value);
      schema.node_field(name, value, node);
    });
  }

  void add_edge(Value& object, const Schema& schema) {
    Edge& edge = spec.edges.emplace_back();
    json::fields(object, schema.edge, [&](std::string_view name, Value& value) {
      if (name == "from") edge.from = json::node(value, index_);
      if (name == "to") edge.to = json::node(value, index_);
      if (name == "id") edge.id = json::text(value);
      schema.edge_field(name, value, edge);
    });
  }

  NodeIndex index_{spec.nodes};
  std::unordered_map<std::string, int> groups_;
};

std::array<double, 2> layer_costs(Value& list) {
  std::array<double, 2> costs{};
  std::size_t count = 0;
  if (!json::is_list(list)) json::fail_type(list, "a list of two costs, [backbone, access]");
  json::each(list, [&](Value& item) {
    costs[count++ % 2] = json::is_null(item) ? kNotAllowed : json::number(item);
  });
  if (count != 2) json::fail("expected two costs, [backbone, access], but found " + std::to_string(count));
  return costs;
}

CountRange count_range(Value& object) {
  static constexpr std::array<std::string_view, 2> kFields = {"min", "max"};
  CountRange range;
  json::fields(object, {kFields, 0}, [&](std::string_view name, Value& value) {
    if (name == "min") range.min = json::whole(value);
    if (name == "max") range.max = json::whole(value);
  });
  return range;
}

}  // namespace

// In each list of fields, the required ones come first.

RingSpec parse_ring_json(std::string text) {
  static constexpr auto kProblem =
      std::to_array<std::string_view>({"tiernet", "problem", "nodes", "edges", "pairs", "per_group",
                                       "min_nodes", "max_nodes", "max_length", "min_revenue", "name"});
  static constexpr auto kNode =
      std::to_array<std::string_view>({"id", "x", "y", "revenue", "required", "group"});
  static constexpr auto kEdge = std::to_array<std::string_view>({"from", "to", "cost", "length", "id"});
  NetworkJsonParser<RingSpec> parser;
  RingSpec& spec = parser.spec;
  const auto setting = [&](std::string_view name, Value& value) {
    if (name == "pairs") parser.entries(value, spec.pairs, "revenue");
    if (name == "per_group") spec.per_group = static_cast<PerGroup>(json::choice(value, kPerGroupNames));
    if (name == "min_nodes") spec.min_nodes = json::whole(value);
    if (name == "max_nodes") spec.max_nodes = json::whole(value);
    if (name == "max_length") spec.max_length = json::number(value);
    if (name == "min_revenue") spec.min_revenue = json::number(value);
  };
  const auto node_field = [&](std::string_view name, Value& value, RingNode& node) {
    if (name == "revenue") node.revenue = json::number(value);
    if (name == "required") node.required = json::boolean(value);
    if (name == "group") node.group = parser.group(value);
  };
  const auto edge_field = [](std::string_view name, Value& value, RingEdge& edge) {
    if (name == "cost") edge.cost = json::number(value);
    if (name == "length") edge.length = json::number(value);
  };
  return parser.run(text, {{kProblem, 4}, {kNode, 1}, {kEdge, 3}, setting, node_field, edge_field});
}

ProtectionSpec parse_protection_json(std::string text) {
  static constexpr auto kProblem = std::to_array<std::string_view>(
      {"tiernet", "problem", "nodes", "edges", "demands", "routing", "scheme", "max_cycle_links", "name"});
  static constexpr auto kNode = std::to_array<std::string_view>({"id", "x", "y"});
  static constexpr auto kEdge = std::to_array<std::string_view>({"from", "to", "unit_cost", "working", "id"});
  NetworkJsonParser<ProtectionSpec> parser;
  ProtectionSpec& spec = parser.spec;
  const auto setting = [&](std::string_view name, Value& value) {
    if (name == "demands") parser.entries(value, spec.demands, "volume");
    if (name == "routing") spec.routing = static_cast<Routing>(json::choice(value, kRoutingNames));
    if (name == "scheme") spec.scheme = static_cast<Scheme>(json::choice(value, kSchemeNames));
    if (name == "max_cycle_links") spec.max_cycle_links = json::whole(value);
  };
  const auto node_field = [](std::string_view, Value&, ProtectionNode&) {};
  const auto edge_field = [](std::string_view name, Value& value, ProtectionEdge& edge) {
    if (name == "unit_cost") edge.unit_cost = json::number(value);
    if (name == "working") edge.working = json::number(value);
  };
  return parser.run(text, {{kProblem, 4}, {kNode, 1}, {kEdge, 2}, setting, node_field, edge_field});
}

MeshSpec parse_mesh_json(std::string text) {
  static constexpr auto kProblem = std::to_array<std::string_view>(
      {"tiernet", "problem", "nodes", "edges", "demands", "splittable", "name"});
  static constexpr auto kNode = std::to_array<std::string_view>({"id", "x", "y", "group", "hub_cost"});
  static constexpr auto kEdge =
      std::to_array<std::string_view>({"from", "to", "cost", "unit_cost", "capacity", "id"});
  NetworkJsonParser<MeshSpec> parser;
  MeshSpec& spec = parser.spec;
  const auto setting = [&](std::string_view name, Value& value) {
    if (name == "demands") parser.entries(value, spec.demands, "volume", !spec.groups.empty());
    if (name == "splittable") spec.splittable = json::boolean(value);
  };
  const auto node_field = [&](std::string_view name, Value& value, MeshNode& node) {
    if (name == "group") node.group = parser.group(value);
    if (name == "hub_cost") node.hub_cost = json::number(value);
  };
  const auto edge_field = [](std::string_view name, Value& value, MeshEdge& edge) {
    if (name == "cost") edge.cost = json::number(value);
    if (name == "unit_cost") edge.unit_cost = json::number(value);
    if (name == "capacity") edge.capacity = json::number(value);
  };
  return parser.run(text, {{kProblem, 4}, {kNode, 1}, {kEdge, 3}, setting, node_field, edge_field});
}

HubsSpec parse_hubs_json(std::string text) {
  static constexpr auto kProblem = std::to_array<std::string_view>(
      {"tiernet", "problem", "nodes", "edges", "backbone", "access", "clusters", "cluster_size",
       "hubs_per_cluster", "demands", "pairs", "name"});
  static constexpr auto kNode = std::to_array<std::string_view>({"id", "x", "y", "hub_cost", "hub"});
  static constexpr auto kEdge = std::to_array<std::string_view>({"from", "to", "cost", "unit_cost", "id"});
  NetworkJsonParser<HubsSpec> parser;
  HubsSpec& spec = parser.spec;
  const auto setting = [&](std::string_view name, Value& value) {
    if (name == "backbone") spec.backbone = static_cast<Topology>(json::choice(value, kTopologyNames));
    if (name == "access") spec.access = static_cast<Topology>(json::choice(value, kTopologyNames));
    if (name == "clusters") spec.clusters = count_range(value);
    if (name == "cluster_size") spec.cluster_size = count_range(value);
    if (name == "hubs_per_cluster") spec.hubs_per_cluster = count_range(value);
    if (name == "demands") parser.entries(value, spec.demands, "volume");
    if (name == "pairs") parser.entries(value, spec.pairs, "revenue");
  };
  const auto node_field = [](std::string_view name, Value& value, HubsNode& node) {
    if (name == "hub_cost") node.hub_cost = json::number(value);
    if (name == "hub") node.hub = json::boolean(value);
  };
  const auto edge_field = [](std::string_view name, Value& value, HubsEdge& edge) {
    if (name == "cost") edge.cost = layer_costs(value);
    if (name == "unit_cost") edge.unit_cost = layer_costs(value);
  };
  HubsSpec parsed =
      parser.run(text, {{kProblem, 6}, {kNode, 1}, {kEdge, 3}, setting, node_field, edge_field});
  // A null in either list forbids the layer, which the problem records in the cost alone.
  for (HubsEdge& edge : parsed.edges) {
    for (const Layer layer : {kBackbone, kAccess}) {
      if (edge.unit_cost[layer] != kNotAllowed) continue;
      edge.cost[layer] = kNotAllowed;
      edge.unit_cost[layer] = 0;
    }
  }
  return parsed;
}

}  // namespace tiernet
