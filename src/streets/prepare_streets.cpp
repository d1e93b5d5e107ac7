#include "streets/prepare_streets.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "streets/drops.hpp"
#include "streets/street_taps.hpp"

namespace tiernet::geo {
namespace {

AreaSet areas_of(const Layer& layer) {
  std::vector<Area> areas;
  for (const Feature& feature : layer.features) {
    areas.insert(areas.end(), feature.shape.areas.begin(), feature.shape.areas.end());
  }
  return AreaSet(std::move(areas));
}

StreetNetwork streets_of(const TownLayers& town, const AreaSet& no_go, const MapRules& rules,
                         const Levels& levels, std::vector<MapRepair>& repairs) {
  for (const Feature& feature : town.no_go.features) {
    if (!feature.shape.empty() && feature.shape.areas.empty())
      town.no_go.refuse(feature, "a no-go area must be a polygon");
  }
  Routes routes;
  add_routes(town.streets, RouteKind::Use::street, rules, levels, routes, repairs);
  add_routes(town.ducts, RouteKind::Use::duct, rules, levels, routes, repairs);
  add_routes(town.cables, RouteKind::Use::cable, rules, levels, routes, repairs);
  return repair_streets(routes, no_go, rules, repairs);
}

Line places_of(const Shape& shape) {
  return shape.points.empty() && !shape.empty() ? Line{shape.position()} : shape.points;
}

class Preparation {
 public:
  Preparation(const TownLayers& town, const MapRules& rules, const Levels& levels)
      : town_(town),
        rules_(rules),
        levels_(levels),
        customers_(read_customers(town.customers, rules, levels, result_.notes)),
        buildings_(areas_of(town.customers)),
        no_go_(areas_of(town.no_go)),
        network_(streets_of(town, no_go_, rules, levels, result_.repairs)),
        finder_(network_, buildings_, no_go_, rules) {}

  PreparedStreets run() {
    request_sources();
    if (town_.sites) request_sites(*town_.sites, "site", 1);
    request_sites(town_.facilities, "existing", rules_.existing.facility_factor);
    request_drops();
    connect();
    result_.graph.simplify();
    for (const Street& street : network_.streets) result_.streets.push_back(street.points);
    for (const Area& area : buildings_.areas()) result_.buildings.push_back(area.front());
    for (const Area& area : no_go_.areas()) result_.no_go_areas.push_back(area.front());
    return std::move(result_);
  }

 private:
  using Role = StreetGraph::Role;

  void request_sources() {
    for (const Layer& layer : town_.sources) {
      const std::size_t before = requests_.size();
      for (const Feature& feature : layer.features) {
        for (const Point at : places_of(feature.shape)) {
          if (!no_go_.containing(at).empty()) layer.refuse(feature, "the source is in a no-go area");
          const auto tap = finder_.join_source(at);
          if (!tap) {
            layer.refuse(feature,
                         fmt::format("the source has no way to a street within {} m; move it, or raise "
                                     "max_source_distance in the rules",
                                     rules_.streets.max_source_distance));
          }
          requests_.push_back({*tap});
          wanted_.push_back(
              {at, Role::source, -1, feature.text("id").empty() ? "source" : "source:" + feature.text("id")});
        }
      }
      if (requests_.size() == before) layer.refuse("it has no source");
    }
  }

  void request_sites(const Layer& layer, std::string_view prefix, double factor) {
    std::size_t skipped = 0;
    for (const Feature& feature : layer.features) {
      const auto level = level_of(layer, feature, "level", levels_);
      if (level == 0)
        layer.refuse(feature, "level must name the level that the facility feeds, not the highest");
      sites_.push_back({level, layer.amount(feature, "cost"), factor});
      const std::string id = feature.text("id").empty() ? std::to_string(feature.number) : feature.text("id");
      skipped += feature.shape.empty();
      for (const Point at : places_of(feature.shape)) {
        const auto tap = no_go_.containing(at).empty() ? finder_.join_site(at) : std::nullopt;
        skipped += !tap;
        if (!tap) continue;
        requests_.push_back({*tap});
        wanted_.push_back(
            {at, Role::site, static_cast<int>(sites_.size()) - 1, fmt::format("{}:{}", prefix, id), false});
      }
    }
    if (skipped > 0)
      result_.notes.push_back(fmt::format("{}: {} no way to a supplied street", layer.name,
                                          counted(skipped, "site has", "sites have")));
  }

  void request_drops() {
    for (int i = 0; i < std::ssize(customers_); ++i) {
      const Customer& customer = customers_[i];
      const DropChoice choice = finder_.choose(customer);
      if (choice.taps.empty()) result_.unserved.push_back({customer.id, choice.reason, customer.at});
      if (choice.crosses_building)
        result_.repairs.push_back({"drop led through a building", choice.taps[0].line.at(0.5)});
      for (const Tap& tap : choice.taps) {
        const bool counts = &tap == choice.taps.data() && customer.level > 0;
        requests_.push_back(
            {tap, true, counts ? customer.load : 0, counts ? levels_[customer.level].most_load : kNoLimit});
        wanted_.push_back({customer.at.value_or(tap.line.b), Role::customer, i, customer.id, false});
      }
    }
  }

  void connect() {
    TappedStreets tapped =
        tap_streets(network_, requests_, rules_.drops.merge_distance, [&](int i, Point place) {
          const Customer& customer = customers_[wanted_[i].index];
          const Segment moved{place, requests_[i].tap.line.b};
          return moved.length() < levels_[customer.level].reach && finder_.allows(customer, moved);
        });
    StreetGraph& graph = result_.graph = std::move(tapped.graph);
    graph.kinds = network_.kinds;
    const int spur = static_cast<int>(graph.kinds.size()), drop = spur + 1;
    graph.kinds.push_back({"spur", RouteKind::Use::street, rules_.trench.cost_per_metre});
    graph.kinds.push_back({"drop", RouteKind::Use::street, rules_.drops.trench_cost_per_metre});

    for (std::size_t i = 0; i < requests_.size(); ++i) {
      StreetGraph::Node node = wanted_[i];
      const int on_street = tapped.tap_nodes[i];
      const Line line{graph.nodes[on_street].at, requests_[i].tap.line.b};
      if (node.role == Role::customer) {
        if (graph.nodes.back().role != node.role || graph.nodes.back().index != node.index)
          graph.add_node(node);
        graph.edges.push_back({on_street, static_cast<int>(graph.nodes.size()) - 1, line, drop, true});
      } else if (length_of(line) > 5 * kSamePlace || !graph.nodes[on_street].id.empty()) {
        graph.edges.push_back({on_street, graph.add_node(node), line, spur});
      } else {
        node.at = line[0];
        graph.nodes[on_street] = node;
      }
    }
    for (StreetGraph::Node& node : graph.nodes) node.takes_facility &= !town_.sites;
    graph.customers = std::move(customers_);
    graph.sites = std::move(sites_);
  }

  const TownLayers& town_;
  const MapRules& rules_;
  const Levels& levels_;
  PreparedStreets result_;
  std::vector<Customer> customers_;
  std::vector<Site> sites_;
  AreaSet buildings_, no_go_;
  StreetNetwork network_;
  DropFinder finder_;
  std::vector<TapRequest> requests_;
  std::vector<StreetGraph::Node> wanted_;  // What each request joins.
};

}  // namespace

PreparedStreets prepare_streets(const TownLayers& town, const MapRules& rules, const Levels& levels) {
  return Preparation(town, rules, levels).run();
}

}  // namespace tiernet::geo
