#include "geo/town_problem.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "core/display.hpp"
#include "geo/drops.hpp"
#include "geo/reach.hpp"
#include "geo/route_graph.hpp"

namespace tiernet::geo {
namespace {

double to_centimetres(double metres) {
  return std::round(metres * 100) / 100;
}

class UniqueIds {
 public:
  std::string take(const std::string& wish) {
    std::string id = wish;
    while (!uses_.try_emplace(id, 1).second) id = fmt::format("{}#{}", wish, ++uses_[wish]);
    return id;
  }

 private:
  std::unordered_map<std::string, int> uses_;
};

AreaSet areas_of(const Layer& layer) {
  std::vector<Area> areas;
  for (const Feature& feature : layer.features) {
    areas.insert(areas.end(), feature.shape.areas.begin(), feature.shape.areas.end());
  }
  return AreaSet(std::move(areas));
}

StreetNetwork streets_of(const Town& town, const AreaSet& no_go, const Rules& rules,
                         std::vector<MapRepair>& repairs) {
  for (const Feature& feature : town.no_go.features) {
    if (!feature.shape.empty() && feature.shape.areas.empty())
      town.no_go.refuse(feature, "a no-go area must be a polygon");
  }
  Routes routes;
  add_routes(town.streets, RouteKind::Use::street, rules, routes, repairs);
  add_routes(town.ducts, RouteKind::Use::duct, rules, routes, repairs);
  add_routes(town.cables, RouteKind::Use::cable, rules, routes, repairs);
  return repair_streets(routes, no_go, rules, repairs);
}

Line places_of(const Shape& shape) {
  return shape.points.empty() && !shape.empty() ? Line{shape.position()} : shape.points;
}

// What a node of the route graph is, beyond a point on a street.
struct NodeRole {
  std::string id;  // Empty takes a name from the place.
  bool source = false;
  int customer = -1;
  std::vector<double> facility_cost;
};

class ProblemBuilder {
 public:
  ProblemBuilder(const Town& town, const Rules& rules)
      : town_(town),
        rules_(rules),
        notes_(town.notes),
        customers_(read_customers(town.customers, rules, notes_)),
        buildings_(areas_of(town.customers)),
        no_go_(areas_of(town.no_go)),
        network_(streets_of(town, no_go_, rules, map_.repairs)),
        finder_(network_, buildings_, no_go_, rules) {}

  TownProblem build(const std::string& name) {
    request_sources();
    if (town_.sites) request_sites(*town_.sites, "site", 1);
    request_sites(town_.facilities, "existing", rules_.existing.facility_factor);
    request_drops();
    connect();
    graph_.simplify();
    leave_out_unreachable();
    graph_.simplify();
    return finish(name);
  }

 private:
  std::vector<double> no_facility() const {
    return std::vector<double>(rules_.level_count() - 1, kNotAllowed);
  }

  std::vector<double> street_facility() const {
    std::vector<double> costs = no_facility();
    for (std::size_t step = 0; step < costs.size() && !town_.sites; ++step) {
      costs[step] = std::round(rules_.levels[step + 1].facility_cost);
    }
    return costs;
  }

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
          wanted_.push_back({feature.text("id").empty() ? "source" : "source:" + feature.text("id"), true, -1,
                             street_facility()});
        }
      }
      if (requests_.size() == before) layer.refuse("it has no source");
    }
  }

  void request_sites(const Layer& layer, std::string_view prefix, double factor) {
    std::size_t skipped = 0;
    for (const Feature& feature : layer.features) {
      const auto level = level_of(layer, feature, "level", rules_);
      if (level == 0)
        layer.refuse(feature, "level must name the level that the facility feeds, not the highest");
      std::vector<double> costs = no_facility();
      for (int fed = 1; fed < rules_.level_count(); ++fed) {
        if (level.value_or(fed) != fed) continue;
        costs[fed - 1] =
            std::round(layer.amount(feature, "cost").value_or(factor * rules_.levels[fed].facility_cost));
      }
      const std::string id = feature.text("id").empty() ? std::to_string(feature.number) : feature.text("id");
      skipped += feature.shape.empty();
      for (const Point at : places_of(feature.shape)) {
        const auto tap = no_go_.containing(at).empty() ? finder_.join_site(at) : std::nullopt;
        skipped += !tap;
        if (!tap) continue;
        requests_.push_back({*tap});
        wanted_.push_back({fmt::format("{}:{}", prefix, id), false, -1, costs});
      }
    }
    if (skipped > 0)
      notes_.push_back(fmt::format("{}: {} no way to a supplied street", layer.name,
                                   counted(skipped, "site has", "sites have")));
  }

  void request_drops() {
    for (int i = 0; i < std::ssize(customers_); ++i) {
      const Customer& customer = customers_[i];
      const DropChoice choice = finder_.choose(customer);
      if (choice.taps.empty()) map_.unserved.push_back({customer.id, choice.reason, customer.at});
      if (choice.crosses_building)
        map_.repairs.push_back({"drop led through a building", choice.taps[0].line.at(0.5)});
      for (const Tap& tap : choice.taps) {
        const bool counts = &tap == choice.taps.data() && customer.level > 0;
        requests_.push_back({tap, true, counts ? customer.load : 0,
                             counts ? capacity_above(rules_, customer.level) : kNoLimit});
        wanted_.push_back({customer.id, false, i, no_facility()});
      }
    }
  }

  int add_node(Point at, const NodeRole& role) {
    roles_.push_back(role);
    return graph_.add_node(at, true);
  }

  void connect() {
    TappedStreets tapped =
        tap_streets(network_, requests_, rules_.drops.merge_distance, [&](int i, Point place) {
          const Customer& customer = customers_[wanted_[i].customer];
          const Segment moved{place, requests_[i].tap.line.b};
          return moved.length() < rules_.levels[customer.level].reach && finder_.allows(customer, moved);
        });
    graph_ = std::move(tapped.graph);
    roles_.assign(graph_.nodes.size(), {"", false, -1, street_facility()});
    kinds_ = network_.kinds;
    const int spur = static_cast<int>(kinds_.size()), drop = spur + 1;
    kinds_.push_back(new_trench(rules_, "spur", rules_.trench.cost_per_metre));
    kinds_.push_back(new_trench(rules_, "drop", rules_.drops.trench_cost_per_metre));

    for (std::size_t i = 0; i < requests_.size(); ++i) {
      const NodeRole& role = wanted_[i];
      const int on_street = tapped.tap_nodes[i];
      const Line line{graph_.nodes[on_street].at, requests_[i].tap.line.b};
      if (role.customer >= 0) {
        if (roles_.back().customer != role.customer)
          add_node(customers_[role.customer].at.value_or(line[1]), role);
        graph_.edges.push_back({on_street, static_cast<int>(roles_.size()) - 1, line, drop});
      } else if (length_of(line) > 5 * kSamePlace || !roles_[on_street].id.empty()) {
        graph_.edges.push_back({on_street, add_node(line[1], role), line, spur});
      } else {
        roles_[on_street] = role;
      }
    }
  }

  TreeEdge priced(const RouteGraph::Edge& route) const {
    const RouteKind& kind = kinds_[route.kind];
    const int customer = roles_[route.to].customer;
    TreeEdge edge;
    edge.from = route.from;
    edge.to = route.to;
    edge.oneway = customer >= 0;
    edge.length = to_centimetres(length_of(route.points));
    edge.trench_cost = std::round(edge.length * kind.trench_per_metre);
    for (int level = 0; level < rules_.level_count(); ++level) {
      // If a drop could bring a higher level, every home would take that and skip the facilities.
      const bool allowed =
          kind.cost_per_metre[level] != kNotAllowed && (customer < 0 || customers_[customer].level == level);
      edge.cost.push_back(allowed ? std::round(edge.length * kind.cost_per_metre[level]) : kNotAllowed);
    }
    return edge;
  }

  // With every node of the graph, used or not, and no ids.
  TreeSpec draft() const {
    TreeSpec spec;
    for (const LevelRules& level : rules_.levels) {
      if (!spec.levels.empty()) spec.facility_capacity.push_back(level.facility_capacity);
      spec.levels.push_back(level.name);
      spec.reach.push_back(level.reach);
    }
    spec.facility_cost = street_facility();
    for (int i = 0; const NodeRole& role : roles_) {
      TreeNode& node = spec.nodes.emplace_back();
      node.x = to_centimetres(graph_.nodes[i].at.x);
      node.y = to_centimetres(graph_.nodes[i].at.y);
      node.facility_cost = role.facility_cost;
      if (role.source) spec.roots.push_back(i);
      if (role.customer >= 0) {
        node.level = customers_[role.customer].level;
        node.load = customers_[role.customer].load;
        node.prize = customers_[role.customer].prize;
      }
      ++i;
    }
    for (const RouteGraph::Edge& edge : graph_.edges) spec.edges.push_back(priced(edge));
    return spec;
  }

  void leave_out_unreachable() {
    const auto lengths = least_supply_lengths(draft());
    std::vector<bool> gone(roles_.size());
    for (std::size_t node = 0; node < roles_.size(); ++node) {
      gone[node] = std::ranges::all_of(lengths, [&](const auto& level) { return level[node] == kNoLimit; });
      if (roles_[node].customer < 0) continue;
      const Customer& customer = customers_[roles_[node].customer];
      const LevelRules& level = rules_.levels[customer.level];
      const double length = lengths[customer.level][node];
      gone[node] = length == kNoLimit || length > level.reach;
      if (!gone[node]) continue;
      const std::string supply = customer.level == 0 ? "source" : level.facility + " site";
      map_.unserved.push_back({customer.id,
                               length == kNoLimit
                                   ? fmt::format("no {} that can be supplied is connected to it", supply)
                                   : fmt::format("it is beyond the {} reach of {} m from every {}",
                                                 level.name, display_amount(level.reach), supply),
                               customer.at});
    }
    std::erase_if(graph_.edges,
                  [&](const RouteGraph::Edge& edge) { return gone[edge.from] || gone[edge.to]; });
    for (std::size_t node = 0; node < roles_.size(); ++node)
      graph_.nodes[node].pinned = !roles_[node].id.empty();
    for (const RouteGraph::Edge& edge : graph_.edges) {
      if (roles_[edge.to].customer >= 0) graph_.nodes[edge.from].pinned = true;
    }
  }

  // Customers choose first, so that they keep the user's ids.
  void name_nodes(TreeSpec& spec, const std::vector<bool>& used) const {
    Line places;
    for (const RouteGraph::Node& node : graph_.nodes) places.push_back(node.at);
    const std::vector<std::string> place_names = town_.frame.place_names(places);
    UniqueIds ids;
    for (const bool customers : {true, false}) {
      for (std::size_t i = 0; i < roles_.size(); ++i) {
        if (!used[i] || (roles_[i].customer >= 0) != customers) continue;
        spec.nodes[i].id = ids.take(roles_[i].id.empty() ? place_names[i] : roles_[i].id);
      }
    }
  }

  TownProblem finish(const std::string& name) {
    TreeSpec spec = draft();
    spec.name = name;
    std::vector<bool> used(roles_.size());
    for (const int root : spec.roots) used[root] = true;
    for (const TreeEdge& edge : spec.edges) used[edge.from] = used[edge.to] = true;
    name_nodes(spec, used);

    UniqueIds edge_ids;
    for (TreeEdge& edge : spec.edges) {
      const auto [first, second] = std::minmax(spec.nodes[edge.from].id, spec.nodes[edge.to].id);
      edge.id = edge_ids.take(fmt::format("{}~{}", first, second));
    }
    std::vector<TreeNode> nodes;
    std::vector<int> numbers(roles_.size());
    std::vector<std::string> user_ids;
    for (std::size_t i = 0; i < roles_.size(); ++i) {
      if (!used[i]) continue;
      numbers[i] = static_cast<int>(nodes.size());
      if (spec.nodes[i].facility_cost == spec.facility_cost) spec.nodes[i].facility_cost.clear();
      nodes.push_back(std::move(spec.nodes[i]));
      user_ids.push_back(roles_[i].customer >= 0 ? roles_[i].id : "");
    }
    spec.nodes = std::move(nodes);
    for (int& root : spec.roots) root = numbers[root];
    for (TreeEdge& edge : spec.edges) {
      edge.from = numbers[edge.from];
      edge.to = numbers[edge.to];
    }
    describe_map();
    return {TreeProblem(std::move(spec)), std::move(map_), std::move(user_ids), std::move(notes_)};
  }

  void describe_map() {
    for (RouteGraph::Edge& edge : graph_.edges) {
      map_.edge_shapes.push_back(std::move(edge.points));
      map_.edge_kinds.push_back(kinds_[edge.kind].name);
    }
    for (int level = 1; level < rules_.level_count(); ++level)
      map_.facility_names.push_back(rules_.levels[level].facility);
    for (const Street& street : network_.streets) map_.streets.push_back(street.points);
    for (const Area& area : buildings_.areas()) map_.buildings.push_back(area.front());
    for (const Area& area : no_go_.areas()) map_.no_go_areas.push_back(area.front());
    map_.currency = rules_.currency;
    map_.length_unit = "m";
    map_.load_unit = rules_.load_unit;
  }

  const Town& town_;
  const Rules& rules_;
  MapExtras map_;
  std::vector<std::string> notes_;
  std::vector<Customer> customers_;
  AreaSet buildings_, no_go_;
  StreetNetwork network_;
  DropFinder finder_;
  std::vector<TapRequest> requests_;
  std::vector<NodeRole> wanted_;  // What each request joins.
  RouteGraph graph_;
  std::vector<NodeRole> roles_;  // One per node of the graph.
  std::vector<RouteKind> kinds_;
};

}  // namespace

TownProblem make_problem(const Town& town, const Rules& rules, const std::string& name) {
  return ProblemBuilder(town, rules).build(name);
}

std::vector<UnservedCustomer> unserved_customers(const TownProblem& plan, const TreeDesign& design) {
  std::vector<UnservedCustomer> unserved = plan.map.unserved;
  for (const auto& [index, level] : design.customers) {
    if (level) continue;
    const TreeNode& node = plan.problem.node(index);
    unserved.push_back({plan.user_ids[index], "it costs more than its prize",
                        Point{node.x.value_or(0), node.y.value_or(0)}});
  }
  return unserved;
}

}  // namespace tiernet::geo
