#include "plan/town_problem.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "core/display.hpp"
#include "plan/derived_sizes.hpp"
#include "plan/goals.hpp"
#include "streets/prepare_streets.hpp"
#include "tree/resources.hpp"
#include "tree/supply_routes.hpp"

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

Levels level_limits(const Rules& rules) {
  Levels levels;
  for (int index = 0; const LevelRules& level : rules.levels) {
    // No level is above the highest, so whether that can carry a customer is decided later.
    levels.push_back(
        {level.name, index == 0 ? kNoLimit : most_load(rules, index), level.reach, level.cost_per_metre});
    ++index;
  }
  return levels;
}

class ProblemBuilder {
 public:
  ProblemBuilder(const Town& town, const Rules& rules, const Stop& stop)
      : town_(town),
        rules_(rules),
        streets_(prepare_streets(town.layers, rules, level_limits(rules), stop)),
        graph_(streets_.graph) {}

  TownProblem build(const std::string& name) {
    map_.unserved = std::move(streets_.unserved);
    leave_out_unreachable();
    graph_.simplify();
    const auto [max_cut_load, street_width] = rules_.protection;
    std::vector<CutRisk> risks;
    if (max_cut_load != kNoLimit) risks = cut_risks(graph_, street_width, max_cut_load);
    TownProblem posed = finish(name);
    posed.cut_risks = std::move(risks);
    pose_goals(rules_, posed);
    return posed;
  }

 private:
  std::vector<double> no_facility() const {
    return std::vector<double>(rules_.level_count() - 1, kNotAllowed);
  }

  std::vector<double> street_facility() const {
    std::vector<double> costs = no_facility();
    for (std::size_t step = 0; step < costs.size() && !town_.layers.sites; ++step) {
      costs[step] = std::round(rules_.levels[step + 1].facility_cost);
    }
    return costs;
  }

  std::vector<double> facility_costs(const StreetGraph::Node& node) const {
    if (node.role != StreetGraph::Role::site) return node.takes_facility ? street_facility() : no_facility();
    const Site& site = graph_.sites[node.index];
    std::vector<double> costs = no_facility();
    for (int fed = 1; fed < rules_.level_count(); ++fed) {
      if (site.level.value_or(fed) == fed)
        costs[fed - 1] = std::round(site.cost.value_or(site.factor * rules_.levels[fed].facility_cost));
    }
    return costs;
  }

  // Null for any other node.
  const Customer* customer_at(std::size_t node) const {
    return graph_.nodes[node].role == StreetGraph::Role::customer
               ? &graph_.customers[graph_.nodes[node].index]
               : nullptr;
  }

  TreeEdge priced(const StreetGraph::Edge& route) const {
    const RouteKind& kind = graph_.kinds[route.kind];
    const Customer* customer = customer_at(route.to);
    TreeEdge edge;
    edge.from = route.from;
    edge.to = route.to;
    edge.oneway = route.is_drop;
    edge.length = to_centimetres(length_of(route.points));
    edge.trench_cost = std::round(edge.length * kind.trench_per_metre + route.crossing_cost);
    for (int level = 0; level < rules_.level_count(); ++level) {
      // If a drop could bring a higher level, every home would take that and skip the facilities.
      const bool allowed = kind.carries(level) && (customer == nullptr || customer->level == level);
      const double per_metre = kind.cable_factor * rules_.levels[level].cost_per_metre;
      edge.cost.push_back(allowed ? std::round(edge.length * per_metre) : kNotAllowed);
    }
    return edge;
  }

  // With every node of the graph, used or not, and with numbers for ids.
  TreeSpec draft() const {
    TreeSpec spec;
    for (const LevelRules& level : rules_.levels) {
      if (!spec.levels.empty()) spec.facility_capacity.push_back(level.facility_capacity);
      spec.levels.push_back(level.name);
      spec.reach.push_back(level.reach);
    }
    spec.facility_cost = street_facility();
    for (int i = 0; const StreetGraph::Node& place : graph_.nodes) {
      TreeNode& node = spec.nodes.emplace_back();
      node.id = std::to_string(i);
      node.x = to_centimetres(place.at.x);
      node.y = to_centimetres(place.at.y);
      node.facility_cost = facility_costs(place);
      if (place.role == StreetGraph::Role::source) spec.roots.push_back(i);
      if (const Customer* customer = customer_at(i)) {
        node.level = customer->level;
        node.load = customer->load;
        node.prize = customer->prize;
      }
      ++i;
    }
    for (const StreetGraph::Edge& edge : graph_.edges) spec.edges.push_back(priced(edge));
    return spec;
  }

  // Why no design can serve a customer that is this far from its nearest supply; empty if one may.
  std::string obstacle_for(const Customer& customer, double length) const {
    const LevelRules& level = rules_.levels[customer.level];
    const std::string supply = customer.level == 0 ? "source" : level.facility + " site";
    if (length == kNoLimit)
      return fmt::format("no {0} that can be supplied is connected to it; add a {0}", supply);
    if (length > tree::with_tolerance(level.reach))
      return fmt::format(
          "it is beyond the {} reach of {} m from every {}; add a nearer one, or raise the reach", level.name,
          display_amount(level.reach), supply);
    if (customer.load > most_load(rules_, customer.level))
      return fmt::format(
          "it draws more than the largest {} link holds; add a larger one, or allow more parallel_runs",
          level.name);
    if (length > reach_within_drop(rules_, customer.level, customer.load))
      return fmt::format(
          "even the best {} link would drop too much on the way from any {}; add a nearer one, or a larger "
          "link",
          level.name, supply);
    return "";
  }

  void leave_out_unreachable() {
    const auto routes = tree::best_routes(TreeProblem(draft(), rules_.sizes));
    std::vector<bool> gone(graph_.nodes.size());
    for (std::size_t node = 0; node < graph_.nodes.size(); ++node) {
      gone[node] = std::ranges::none_of(routes, [&](const auto& level) { return level[node].is_supplied(); });
      const Customer* customer = customer_at(node);
      if (customer == nullptr) continue;
      const tree::SupplyRoute& route = routes[customer->level][node];
      const std::string obstacle = obstacle_for(*customer, route.is_supplied() ? route.length : kNoLimit);
      gone[node] = !obstacle.empty();
      if (gone[node]) map_.unserved.push_back({customer->id, obstacle, customer->at});
    }
    std::erase_if(graph_.edges,
                  [&](const StreetGraph::Edge& edge) { return gone[edge.from] || gone[edge.to]; });
  }

  // Customers choose first, so that they keep the user's ids.
  void name_nodes(TreeSpec& spec, const std::vector<bool>& used) const {
    Line places;
    for (const StreetGraph::Node& node : graph_.nodes) places.push_back(node.at);
    const std::vector<std::string> place_names = town_.frame.place_names(places);
    UniqueIds ids;
    for (const bool customers : {true, false}) {
      for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
        if (!used[i] || (customer_at(i) != nullptr) != customers) continue;
        spec.nodes[i].id = ids.take(graph_.nodes[i].id.empty() ? place_names[i] : graph_.nodes[i].id);
      }
    }
  }

  TownProblem finish(const std::string& name) {
    TreeSpec spec = draft();
    spec.name = name;
    std::vector<bool> used(graph_.nodes.size());
    for (const int root : spec.roots) used[root] = true;
    for (const TreeEdge& edge : spec.edges) used[edge.from] = used[edge.to] = true;
    name_nodes(spec, used);

    UniqueIds edge_ids;
    for (TreeEdge& edge : spec.edges) {
      const auto [first, second] = std::minmax(spec.nodes[edge.from].id, spec.nodes[edge.to].id);
      edge.id = edge_ids.take(fmt::format("{}~{}", first, second));
    }
    std::vector<TreeNode> nodes;
    std::vector<int> numbers(graph_.nodes.size());
    std::vector<std::string> user_ids;
    decltype(TownProblem::customer_attributes) attributes;
    for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
      if (!used[i]) continue;
      numbers[i] = static_cast<int>(nodes.size());
      if (spec.nodes[i].facility_cost == spec.facility_cost) spec.nodes[i].facility_cost.clear();
      nodes.push_back(std::move(spec.nodes[i]));
      user_ids.push_back(customer_at(i) != nullptr ? graph_.nodes[i].id : "");
      attributes.emplace_back();
      if (const Customer* customer = customer_at(i)) attributes.back() = customer->attributes;
    }
    spec.nodes = std::move(nodes);
    for (int& root : spec.roots) root = numbers[root];
    for (TreeEdge& edge : spec.edges) {
      edge.from = numbers[edge.from];
      edge.to = numbers[edge.to];
    }
    describe_map();
    std::vector<Note> notes = rules_.notes;
    notes.insert(notes.end(), town_.notes.begin(), town_.notes.end());
    notes.insert(notes.end(), streets_.notes.begin(), streets_.notes.end());
    return {TreeProblem(std::move(spec), rules_.sizes), std::move(map_), std::move(user_ids),
            std::move(notes), std::move(attributes)};
  }

  void describe_map() {
    for (StreetGraph::Edge& edge : graph_.edges) {
      map_.edge_shapes.push_back(std::move(edge.points));
      map_.edge_kinds.push_back(graph_.kinds[edge.kind].name);
      map_.street_names.push_back(std::move(edge.name));
    }
    for (int level = 1; level < rules_.level_count(); ++level)
      map_.facility_names.push_back(rules_.levels[level].facility);
    map_.streets = std::move(streets_.streets);
    map_.buildings = std::move(streets_.buildings);
    map_.no_go_areas = std::move(streets_.no_go_areas);
    map_.barriers = std::move(streets_.barriers);
    map_.left_out = std::move(streets_.left_out);
    map_.repairs = std::move(streets_.repairs);
    map_.currency = rules_.currency;
    map_.length_unit = "m";
    map_.load_unit = rules_.load_unit;
  }

  const Town& town_;
  const Rules& rules_;
  PreparedStreets streets_;
  StreetGraph& graph_;
  MapExtras map_;
};

}  // namespace

TownProblem make_problem(const Town& town, const Rules& rules, const std::string& name, const Stop& stop) {
  return ProblemBuilder(town, rules, stop).build(name);
}

}  // namespace tiernet::geo
