// Ring, protection, mesh and hubs designs from JSON. A planner may name nodes where the solver names edges.
#include <fmt/format.h>

#include <array>
#include <map>

#include "core/network_view.hpp"
#include "core/node_index.hpp"
#include "io/formats.hpp"
#include "io/json/json_reader.hpp"
#include "io/spellings.hpp"
#include "io/tables/design_table.hpp"

namespace tiernet {
namespace {

using json::Value;

class DesignJsonParser {
 public:
  /// Ranks parallel edges where a design names only their ends.
  using Price = std::function<double(int edge, Layer layer)>;

  template <class Spec>
  DesignJsonParser(const Spec& spec, Price price)
      : network_(spec), index_(spec.nodes), price_(std::move(price)) {}

  static void run(std::string& text, Kind kind, Outcome& claims, std::vector<std::string_view> names,
                  const json::FieldReader& read) {
    names.insert(names.end(), {"links", "tiernet", "problem", "status", "objective", "bound", "gap",
                               "seconds", "reasons"});
    const auto field = [&](std::string_view name, Value& value) {
      json::claim(name, value, claims);
      read(name, value);
    };
    json::read_document(text, {[&](Value& top) { json::expect_kind(top, kind); },
                               [&](Value& top) {
                                 json::fields(top, {names, 0}, field);
                               }});
  }

  std::vector<int> nodes(Value& list) const {
    std::vector<int> found;
    json::each(list, [&](Value& item) { found.push_back(json::node(item, index_)); });
    return found;
  }

  /// `extra` reads the fields beyond those of a Link, and may set `layer`.
  Link link(Value& object, json::Fields known, const json::FieldReader& extra = {},
            const Layer& layer = kBackbone) {
    std::optional<int> edge, from, to;
    json::fields(object, known, [&](std::string_view name, Value& value) {
      if (name == "edge") edge = json::whole(value);
      if (name == "from") from = json::node(value, index_);
      if (name == "to") to = json::node(value, index_);
      if (extra) extra(name, value);
    });
    if (from && to) return {edge ? *edge : edge_between(*from, *to, layer), *from, *to};
    if (!edge || from || to) json::fail(R"(a link needs "edge", or "from" and "to")");
    if (!network_.is_edge(*edge)) return {*edge, 0, 0};  // For `check` to name.
    return {*edge, network_.ends(*edge).first, network_.ends(*edge).second};
  }

  std::vector<Link> links(Value& list) {
    static constexpr std::array<std::string_view, 3> kFields = {"edge", "from", "to"};
    std::vector<Link> found;
    json::each(list, [&](Value& item) { found.push_back(link(item, {kFields, 0})); });
    return found;
  }

  /// The nodes may end with the first one again.
  std::vector<Link> links_round(std::vector<int> ring) {
    if (ring.size() > 1 && ring.front() != ring.back()) ring.push_back(ring.front());
    return links_along(ring);
  }

  Cycle cycle(Value& object) {
    static constexpr std::array<std::string_view, 4> kFields = {"copies", "nodes", "edges", "chords"};
    Cycle found{{}, 1};
    found.edges = path(object, {kFields, 0}, true, [&](std::string_view name, Value& value) {
      if (name == "copies") found.copies = json::number(value);
    });
    return found;
  }

  std::vector<Route> routes(Value& list) {
    static constexpr std::array<std::string_view, 4> kFields = {"demand", "volume", "nodes", "edges"};
    std::vector<Route> found;
    json::each(list, [&](Value& object) {
      Route& route = found.emplace_back();
      route.edges = path(object, {kFields, 2}, false, [&](std::string_view name, Value& value) {
        if (name == "demand") route.demand = json::whole(value);
        if (name == "volume") route.volume = json::number(value);
      });
    });
    return found;
  }

 private:
  int edge_between(int from, int to, Layer layer) {
    if (edges_.empty()) {
      for (int edge = 0; edge < network_.edge_count; ++edge) {
        const auto [a, b] = network_.ends(edge);
        edges_.emplace(std::minmax(a, b), edge);
      }
    }
    const auto [first, last] = edges_.equal_range(std::minmax(from, to));
    if (first == last) {
      json::fail(fmt::format("the problem has no edge between {} and {}", in_quotes(network_.id(from)),
                             in_quotes(network_.id(to))));
    }
    return std::ranges::min_element(first, last, {},
                                    [&](const auto& entry) { return price_(entry.second, layer); })
        ->second;
  }

  std::vector<Link> links_along(const std::vector<int>& stops) {
    std::vector<Link> found;
    for (std::size_t i = 1; i < stops.size(); ++i) {
      found.push_back({edge_between(stops[i - 1], stops[i], kBackbone), stops[i - 1], stops[i]});
    }
    return found;
  }

  // The object's "edges" or, failing that, the edges between its "nodes".
  std::vector<int> path(Value& object, json::Fields known, bool closed, const json::FieldReader& extra) {
    std::optional<std::vector<int>> edges, stops;
    json::fields(object, known, [&](std::string_view name, Value& value) {
      if (name == "nodes") stops = nodes(value);
      if (name == "edges") {
        edges.emplace();
        json::each(value, [&](Value& item) { edges->push_back(json::whole(item)); });
      }
      extra(name, value);
    });
    if (edges) return *edges;
    if (!stops) json::fail(R"(it needs "edges" or "nodes")");
    std::vector<int> found;
    for (const Link& step : closed ? links_round(*stops) : links_along(*stops)) found.push_back(step.edge);
    return found;
  }

  NetworkView network_;
  NodeIndex index_;
  Price price_;
  std::multimap<std::pair<int, int>, int> edges_;  // By their ends. Filled on first use.
};

template <class Posed>
auto design_from_file(const std::filesystem::path& path, Kind kind, const Posed& problem) {
  return read_design_file(path, kind,
                          [&](std::string json) { return parse_design(std::move(json), problem); });
}

}  // namespace

RingDesign parse_design(std::string text, const RingProblem& problem) {
  DesignJsonParser parser(problem.spec(), [&](int edge, Layer) { return problem.edge(edge).cost; });
  RingDesign design;
  std::optional<std::vector<Link>> links;
  DesignJsonParser::run(text, Kind::ring, design, {"ring"}, [&](std::string_view name, Value& value) {
    if (name == "links") links = parser.links(value);
  });
  if (!links) {
    DesignJsonParser::run(text, Kind::ring, design, {"ring"}, [&](std::string_view name, Value& value) {
      if (name == "ring") links = parser.links_round(parser.nodes(value));
    });
  }
  if (!links) throw InputError(R"(a ring design needs "links" or "ring")");
  design.links = std::move(*links);
  return design;
}

ProtectionDesign parse_design(std::string text, const ProtectionProblem& problem) {
  static constexpr std::array<std::string_view, 5> kLinkFields = {"working", "spare", "edge", "from", "to"};
  DesignJsonParser parser(problem.spec(), [&](int edge, Layer) { return problem.edge(edge).unit_cost; });
  ProtectionDesign design;
  const auto add_link = [&](Value& object) {
    ProtectedLink& link = design.links.emplace_back();
    static_cast<Link&>(link) =
        parser.link(object, {kLinkFields, 2}, [&](std::string_view name, Value& value) {
          if (name == "working") link.working = json::number(value);
          if (name == "spare") link.spare = json::number(value);
        });
  };
  const auto read = [&](std::string_view name, Value& value) {
    if (name == "cycles")
      json::each(value, [&](Value& item) { design.cycles.push_back(parser.cycle(item)); });
    if (name == "routes") design.routes = parser.routes(value);
    if (name == "links") json::each(value, add_link);
    if (name == "rerouting_spare_cost") design.rerouting_spare_cost = json::number(value);
  };
  DesignJsonParser::run(text, Kind::protection, design,
                        {"cycles", "routes", "working_cost", "spare_cost", "rerouting_spare_cost"}, read);
  return design;
}

MeshDesign parse_design(std::string text, const MeshProblem& problem) {
  DesignJsonParser parser(problem.spec(), [&](int edge, Layer) { return problem.edge(edge).cost; });
  MeshDesign design;
  DesignJsonParser::run(text, Kind::mesh, design, {"hubs", "routes"},
                        [&](std::string_view name, Value& value) {
                          if (name == "links") design.links = parser.links(value);
                          if (name == "hubs") design.hubs = parser.nodes(value);
                          if (name == "routes") design.routes = parser.routes(value);
                        });
  return design;
}

HubsDesign parse_design(std::string text, const HubsProblem& problem) {
  static constexpr std::array<std::string_view, 4> kLinkFields = {"layer", "edge", "from", "to"};
  static constexpr std::array<std::string_view, 2> kClusterFields = {"nodes", "hubs"};
  DesignJsonParser parser(problem.spec(),
                          [&](int edge, Layer layer) { return problem.edge(edge).cost[layer]; });
  HubsDesign design;
  const auto add_link = [&](Value& object) {
    HubsLink& link = design.links.emplace_back();
    const auto read_layer = [&](std::string_view name, Value& value) {
      if (name == "layer") link.layer = static_cast<Layer>(json::choice(value, kLayerNames));
    };
    static_cast<Link&>(link) = parser.link(object, {kLinkFields, 1}, read_layer, link.layer);
  };
  const auto add_cluster = [&](Value& object) {
    Cluster& cluster = design.clusters.emplace_back();
    json::fields(object, {kClusterFields, 2}, [&](std::string_view name, Value& value) {
      (name == "nodes" ? cluster.nodes : cluster.hubs) = parser.nodes(value);
    });
  };
  DesignJsonParser::run(text, Kind::hubs, design, {"clusters"}, [&](std::string_view name, Value& value) {
    if (name == "links") json::each(value, add_link);
    if (name == "clusters") json::each(value, add_cluster);
  });
  return design;
}

RingDesign read_design(const std::filesystem::path& path, const RingProblem& problem) {
  return design_from_file(path, Kind::ring, problem);
}

ProtectionDesign read_design(const std::filesystem::path& path, const ProtectionProblem& problem) {
  return design_from_file(path, Kind::protection, problem);
}

MeshDesign read_design(const std::filesystem::path& path, const MeshProblem& problem) {
  return design_from_file(path, Kind::mesh, problem);
}

HubsDesign read_design(const std::filesystem::path& path, const HubsProblem& problem) {
  return design_from_file(path, Kind::hubs, problem);
}

}  // namespace tiernet
