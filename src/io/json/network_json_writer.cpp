// Ring, protection, mesh and hubs problems and their designs, to JSON.
#include <fmt/format.h>

#include "core/network_view.hpp"
#include "io/json/json_document.hpp"
#include "io/route_starts.hpp"
#include "io/spellings.hpp"
#include "tiernet/io.hpp"

namespace tiernet {
namespace {

class NetworkDocument : public JsonDocument {
 public:
  NetworkDocument(std::string_view kind, NetworkView view) : JsonDocument(kind), network(std::move(view)) {}

  std::string id(int node) const { return json_string(network.id(node)); }
  std::string ids(const std::vector<int>& nodes) const {
    return json_list(nodes, [&](int node) { return id(node); });
  }
  static std::string indices(const std::vector<int>& edges) {
    return json_list(edges, [](int edge) { return std::to_string(edge); });
  }
  void add_ends(std::string& text, int from, int to) const {
    add_json(text, "from", id(from));
    add_json(text, "to", id(to));
  }
  void add_link(std::string& text, const Link& link) const {
    add_json(text, "edge", std::to_string(link.edge));
    add_ends(text, link.from, link.to);
  }

  template <class Spec, class NodeFields, class EdgeFields>
  void graph(const Spec& spec, const NodeFields& node_fields, const EdgeFields& edge_fields) {
    if (!spec.name.empty()) field("name", json_string(spec.name));
    objects("nodes", spec.nodes, [&](std::string& text, const auto& node) {
      add_json(text, "id", json_string(node.id));
      if (node.x) add_json(text, "x", json_number(node.x));
      if (node.y) add_json(text, "y", json_number(node.y));
      node_fields(text, node);
    });
    objects("edges", spec.edges, [&](std::string& text, const auto& edge) {
      if (!edge.id.empty()) add_json(text, "id", json_string(edge.id));
      add_ends(text, edge.from, edge.to);
      edge_fields(text, edge);
    });
  }

  void demands(const std::vector<Demand>& list, const std::vector<std::string>& groups = {}) {
    if (list.empty()) return;
    objects("demands", list, [&](std::string& text, const Demand& demand) {
      add_json(text, "from", groups.empty() ? id(demand.from) : json_string(groups[demand.from]));
      add_json(text, "to", groups.empty() ? id(demand.to) : json_string(groups[demand.to]));
      add_json(text, "volume", json_number(demand.volume));
    });
  }

  void pairs(const std::vector<Pair>& list) {
    if (list.empty()) return;
    objects("pairs", list, [&](std::string& text, const Pair& pair) {
      add_ends(text, pair.from, pair.to);
      add_json(text, "revenue", json_number(pair.revenue));
    });
  }

  void range(std::string_view name, const CountRange& limits) {
    field(name, fmt::format(R"({{"min": {}, "max": {}}})", limits.min, json_number(limits.max)));
  }

  void links(const std::vector<Link>& list) {
    objects("links", list, [&](std::string& text, const Link& link) { add_link(text, link); });
  }

  /// `start` gives the node at which a demand starts, or -1.
  void routes(const std::vector<Route>& list, const std::function<int(int demand)>& start) {
    objects("routes", list, [&](std::string& text, const Route& route) {
      add_json(text, "demand", std::to_string(route.demand));
      add_json(text, "volume", json_number(route.volume));
      const int first = start(route.demand);
      if (const auto nodes = network.walk(first, route.edges); nodes && first >= 0)
        add_json(text, "nodes", ids(*nodes));
      add_json(text, "edges", indices(route.edges));
    });
  }

  NetworkView network;
};

void add_unless(double usual, std::string& text, std::string_view name, double value) {
  if (value != usual) add_json(text, name, json_number(value));
}

}  // namespace

std::string to_json(const RingProblem& problem) {
  const RingSpec& spec = problem.spec();
  NetworkDocument document("ring", NetworkView(spec));
  if (spec.per_group != PerGroup::exactly_one)
    document.field("per_group", json_string(spelling(kPerGroupNames, spec.per_group)));
  if (spec.min_nodes > 0) document.field("min_nodes", json_number(spec.min_nodes));
  if (spec.max_nodes) document.field("max_nodes", json_number(spec.max_nodes));
  if (spec.max_length != kNoLimit) document.field("max_length", json_number(spec.max_length));
  if (spec.min_revenue) document.field("min_revenue", json_number(spec.min_revenue));
  document.graph(
      spec,
      [&](std::string& text, const RingNode& node) {
        add_unless(0, text, "revenue", node.revenue);
        if (node.required) add_json(text, "required", "true");
        if (node.group) add_json(text, "group", json_string(spec.groups[*node.group]));
      },
      [](std::string& text, const RingEdge& edge) {
        add_json(text, "cost", json_number(edge.cost));
        if (edge.length) add_json(text, "length", json_number(edge.length));
      });
  document.pairs(spec.pairs);
  return document.finish();
}

std::string to_json(const ProtectionProblem& problem) {
  const ProtectionSpec& spec = problem.spec();
  NetworkDocument document("protection", NetworkView(spec));
  document.field("scheme", json_string(spelling(kSchemeNames, spec.scheme)));
  document.field("routing", json_string(spelling(kRoutingNames, spec.routing)));
  if (spec.max_cycle_links) document.field("max_cycle_links", json_number(spec.max_cycle_links));
  document.graph(
      spec, [](std::string&, const ProtectionNode&) {},
      [](std::string& text, const ProtectionEdge& edge) {
        add_unless(1, text, "unit_cost", edge.unit_cost);
        add_unless(0, text, "working", edge.working);
      });
  document.demands(spec.demands);
  return document.finish();
}

std::string to_json(const MeshProblem& problem) {
  const MeshSpec& spec = problem.spec();
  NetworkDocument document("mesh", NetworkView(spec));
  if (!spec.splittable) document.field("splittable", "false");
  document.graph(
      spec,
      [&](std::string& text, const MeshNode& node) {
        if (node.group) add_json(text, "group", json_string(spec.groups[*node.group]));
        add_unless(0, text, "hub_cost", node.hub_cost);
      },
      [](std::string& text, const MeshEdge& edge) {
        add_json(text, "cost", json_number(edge.cost));
        add_unless(0, text, "unit_cost", edge.unit_cost);
        add_unless(kNoLimit, text, "capacity", edge.capacity);
      });
  document.demands(spec.demands, spec.groups);
  return document.finish();
}

std::string to_json(const HubsProblem& problem) {
  const HubsSpec& spec = problem.spec();
  NetworkDocument document("hubs", NetworkView(spec));
  document.field("backbone", json_string(spelling(kTopologyNames, spec.backbone)));
  document.field("access", json_string(spelling(kTopologyNames, spec.access)));
  document.range("clusters", spec.clusters);
  document.range("cluster_size", spec.cluster_size);
  document.range("hubs_per_cluster", spec.hubs_per_cluster);
  document.graph(
      spec,
      [](std::string& text, const HubsNode& node) {
        add_unless(0, text, "hub_cost", node.hub_cost);
        if (node.hub) add_json(text, "hub", *node.hub ? "true" : "false");
      },
      [](std::string& text, const HubsEdge& edge) {
        add_json(text, "cost", json_list(edge.cost, json_number));
        if (edge.unit_cost != std::array{0.0, 0.0})
          add_json(text, "unit_cost", json_list(edge.unit_cost, json_number));
      });
  document.demands(spec.demands);
  document.pairs(spec.pairs);
  return document.finish();
}

std::string to_json(const RingProblem& problem, const RingDesign& design) {
  NetworkDocument document("ring", NetworkView(problem.spec()));
  document.outcome(design);
  document.field("ring", document.ids(document.network.nodes_round(design.links)));
  document.links(design.links);
  return document.finish();
}

std::string to_json(const ProtectionProblem& problem, const ProtectionDesign& design) {
  const ProtectionSpec& spec = problem.spec();
  NetworkDocument document("protection", NetworkView(spec));
  document.outcome(design);
  double working_cost = 0;
  double spare_cost = 0;
  for (const ProtectedLink& link : design.links) {
    working_cost += link.working * spec.edges.at(link.edge).unit_cost;
    spare_cost += link.spare * spec.edges.at(link.edge).unit_cost;
  }
  const bool priced = !design.links.empty() || design.objective == 0;
  document.field("working_cost", priced ? json_number(working_cost) : "null");
  document.field("spare_cost", priced ? json_number(spare_cost) : "null");
  document.field("rerouting_spare_cost", json_number(design.rerouting_spare_cost));
  document.objects("cycles", design.cycles, [&](std::string& text, const Cycle& cycle) {
    add_json(text, "copies", json_number(cycle.copies));
    if (const auto nodes = document.network.closed_walk(cycle.edges))
      add_json(text, "nodes", document.ids(*nodes));
    add_json(text, "edges", NetworkDocument::indices(cycle.edges));
    add_json(
        text, "chords",
        spec.scheme == Scheme::ring ? "[]" : NetworkDocument::indices(document.network.chords(cycle.edges)));
  });
  document.objects("links", design.links, [&](std::string& text, const ProtectedLink& link) {
    document.add_link(text, link);
    add_json(text, "working", json_number(link.working));
    add_json(text, "spare", json_number(link.spare));
  });
  document.routes(design.routes, [&](int demand) { return spec.demands.at(demand).from; });
  return document.finish();
}

std::string to_json(const MeshProblem& problem, const MeshDesign& design) {
  const MeshSpec& spec = problem.spec();
  NetworkDocument document("mesh", NetworkView(spec));
  document.outcome(design);
  document.field("hubs", document.ids(design.hubs));
  document.links(design.links);
  const std::vector<int> starts = route_starts(spec, design);
  document.routes(design.routes, [&](int demand) { return starts.at(demand); });
  return document.finish();
}

std::string to_json(const HubsProblem& problem, const HubsDesign& design) {
  NetworkDocument document("hubs", NetworkView(problem.spec()));
  document.outcome(design);
  document.objects("clusters", design.clusters, [&](std::string& text, const Cluster& cluster) {
    add_json(text, "hubs", document.ids(cluster.hubs));
    add_json(text, "nodes", document.ids(cluster.nodes));
  });
  document.objects("links", design.links, [&](std::string& text, const HubsLink& link) {
    document.add_link(text, link);
    add_json(text, "layer", json_string(spelling(kLayerNames, link.layer)));
  });
  return document.finish();
}

}  // namespace tiernet
