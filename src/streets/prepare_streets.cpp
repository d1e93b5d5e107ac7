#include "streets/prepare_streets.hpp"

#include <numeric>

#include "graph/union_find.hpp"
#include "streets/drop_trenches.hpp"
#include "streets/existing_taps.hpp"
#include "streets/straight_lines.hpp"
#include "streets/street_cuts.hpp"
#include "streets/unserved_reasons.hpp"

namespace tiernet::geo {
namespace {

using Role = StreetGraph::Role;

// A joint shorter than this, in metres, is no trench.
constexpr double kNoTrench = 5 * kSamePlace;

std::vector<Area> no_go_areas(const Layer& layer) {
  std::vector<Area> areas;
  for (const Feature& feature : layer.features) {
    const std::vector<Area> own = feature.shape.enclosed();
    if (!feature.shape.empty() && own.empty())
      layer.refuse(feature, "a no-go area must be a polygon; give lines as --barriers");
    areas.insert(areas.end(), own.begin(), own.end());
  }
  return areas;
}

class Preparation {
 public:
  Preparation(const TownLayers& town, const MapRules& rules, const Levels& levels, const Stop& stop)
      : town_(town),
        rules_(rules),
        levels_(levels),
        stop_(stop),
        demand_(read_customers(town.customers, rules, levels, result_)),
        obstacles_(std::move(demand_.buildings), no_go_areas(town.no_go),
                   find_barriers(town, rules, result_.notes)),
        supply_(network_, obstacles_, rules, levels) {}

  PreparedStreets run() {
    build_network();
    supply_.join_sources(town_.sources, result_.notes);
    std::vector<int> junctions(network_.junctions.size());
    std::iota(junctions.begin(), junctions.end(), 0);
    supply_.tap_source_lines(junctions);
    if (town_.sites) supply_.join_sites(*town_.sites, "site", 1, result_.notes);
    supply_.join_sites(town_.facilities, "existing", rules_.existing.facility_factor, result_.notes);

    std::vector<Drop> drops = join_premises();
    junctions.clear();
    for (const Drop& drop : drops) junctions.push_back(drop.from);
    tap_existing_lines_at(network_, junctions, rules_);
    supply_.tap_source_lines(junctions);
    charge_splices(network_);

    const std::vector<int> nodes = add_streets_to_graph();
    for (Drop& drop : drops) drop.from = nodes[drop.from];
    add_customers_to_graph(std::move(drops));
    result_.graph.simplify();
    for (const Area& area : obstacles_.buildings().areas()) result_.buildings.push_back(area.front());
    for (const Area& area : obstacles_.no_go().areas()) result_.no_go_areas.push_back(area.front());
    for (const Barrier& barrier : obstacles_.barriers()) result_.barriers.push_back(barrier.line);
    return std::move(result_);
  }

 private:
  void build_network() {
    if (town_.straight_lines) {
      add_straight_lines(town_, demand_.premises, obstacles_, rules_, routes_, result_, stop_);
    } else {
      add_streets(town_.streets, rules_, routes_, result_);
    }
    add_existing(town_.ducts, RouteKind::Use::duct, rules_, levels_, routes_, result_);
    add_existing(town_.cables, RouteKind::Use::cable, rules_, levels_, routes_, result_);
    network_ = repair_streets(routes_, &obstacles_, rules_, result_.repairs, stop_);
    for (const Street& street : network_.streets) result_.streets.push_back(street.points);
    tap_existing_lines(network_, rules_, stop_);
  }

  void give_up(const Premises& premises, const std::string& reason) {
    for (const int i : premises.customers)
      result_.unserved.push_back({demand_.customers[i].id, reason, demand_.customers[i].at});
  }

  std::vector<std::vector<Offer>> choose_drops() {
    for (const Customer& customer : demand_.customers) {
      if (!customer.at)
        result_.unserved.push_back({customer.id, "it has no coordinates; give it a point or an outline", {}});
    }
    std::erase_if(demand_.premises, [&](const Premises& premises) {
      if (obstacles_.is_open_ground(premises.at, Obstacles::kNoGo)) return false;
      give_up(premises, "it is in a no-go area; cut the area back to serve it");
      return true;
    });
    const StreetFinder streets(network_, supply_.sources());
    auto offers = offer_drops(demand_.premises, streets, obstacles_, supply_, town_.sites.has_value(), rules_,
                              levels_, result_, stop_);
    UnservedReasons reasons(town_, routes_, streets, obstacles_, supply_.inlets(), rules_, levels_, stop_);
    for (std::size_t i = 0; i < offers.size(); ++i) {
      heed(stop_);
      if (offers[i].empty()) give_up(demand_.premises[i], reasons.reason(demand_.premises[i], result_.notes));
    }
    return offers;
  }

  bool may_start_at(const Drop& drop, Point place) const {
    const Segment old{drop.points[0], drop.points[1]}, moved{place, drop.points[1]};
    const double length = length_of(drop.points) - old.length() + moved.length();
    const Premises& premises = demand_.premises[drop.building];
    const double cost = cost_of_first_leg(obstacles_, {premises.walls, premises.buildings}, moved).cost;
    return length <= rules_.drops.max_length && length < levels_[premises.level].reach &&
           old.length() > kNoTrench && cost == obstacles_.passage(old, Obstacles::kBarriers).cost;
  }

  // The drops start at junctions, and lead nowhere yet.
  std::vector<Drop> join_premises() {
    std::vector<Drop> drops;
    std::vector<Cut> cuts;
    for (int i = 0; const std::vector<Offer>& offers : choose_drops()) {
      const Premises& premises = demand_.premises[i];
      for (const Offer& offer : offers) {
        const bool first = &offer == offers.data();
        drops.push_back({i, -1, -1, offer.lead.value_or(Lead{}).way.points, first});
        cuts.push_back({offer.street(), offer.offset(), rules_.drops.merge_distance,
                        first ? premises.load : 0, first ? levels_[premises.level].most_load : kNoLimit});
      }
      ++i;
    }
    const std::vector<int> junctions =
        cut_streets(network_, cuts, [&](int i, Point place) { return may_start_at(drops[i], place); });
    for (std::size_t i = 0; i < drops.size(); ++i)
      drops[i].points.front() = network_.junctions[drops[i].from = junctions[i]];
    return drops;
  }

  double crossing_cost_of(const Street& street) const {
    if (network_.kinds[street.kind].use != RouteKind::Use::street) return street.crossing_cost;
    if (town_.straight_lines) return obstacles_.crossing_cost(street.points);
    const double price = rules_.barriers.street_crossing;
    for (std::size_t i = 1; i < street.points.size() && street.in_the_open && price > 0 && price != kNoLimit;
         ++i) {
      if (!obstacles_.barrier_contacts({street.points[i - 1], street.points[i]}).empty()) return price;
    }
    return 0;
  }

  // The node of each junction. The two ends of a joint without length become one node, unless both are on
  // streets, which were parted for their loads, or both are sources or sites.
  std::vector<int> add_streets_to_graph() {
    StreetGraph& graph = result_.graph;
    for (const Point at : network_.junctions) graph.add_node({at, Role::junction, -1, "", false});
    for (const auto& [junction, node] : supply_.nodes()) graph.nodes[junction] = node;
    std::vector<bool> on_street(graph.nodes.size());
    for (const Street& street : network_.streets) {
      for (const int end : {street.from, street.to}) {
        graph.nodes[end].takes_facility |= street.takes_facility;
        if (network_.kinds[street.kind].use == RouteKind::Use::street) on_street[end] = true;
      }
    }
    UnionFind same(static_cast<int>(graph.nodes.size()));
    for (const Street& street : network_.streets) {
      if (network_.kinds[street.kind].use != RouteKind::Use::joint || street.crossing_cost > 0 ||
          length_of(street.points) > kNoTrench)
        continue;
      int gone = same.find(street.to), kept = same.find(street.from);
      if (graph.nodes[gone].role != Role::junction) std::swap(gone, kept);
      if (graph.nodes[gone].role != Role::junction || (on_street[gone] && on_street[kept]) ||
          !same.unite(gone, kept))
        continue;
      on_street[kept] = on_street[kept] || on_street[gone];
      graph.nodes[kept].takes_facility |= graph.nodes[gone].takes_facility;
    }
    std::vector<int> nodes(graph.nodes.size());
    for (int i = 0; i < std::ssize(nodes); ++i) nodes[i] = same.find(i);
    for (Street& street : network_.streets) {
      const double crossing_cost = crossing_cost_of(street);
      if (!street.in_the_open) graph.structures.push_back(street.points);
      graph.edges.push_back({nodes[street.from], nodes[street.to], std::move(street.points), street.kind,
                             false, crossing_cost, std::move(street.name)});
    }
    for (StreetGraph::Node& node : graph.nodes) node.takes_facility &= !town_.sites;
    graph.kinds = network_.kinds;
    graph.sites = supply_.sites();
    return nodes;
  }

  // Customers who share a drop hang on its end by edges without length.
  void add_customers_to_graph(std::vector<Drop> drops) {
    StreetGraph& graph = result_.graph;
    const int kind =
        kind_index(graph.kinds, {"drop", RouteKind::Use::joint, rules_.drops.trench_cost_per_metre});
    const auto add_customer = [&](int index) {
      const Customer& customer = demand_.customers[index];
      return graph.add_node({customer.at.value_or(Point{}), Role::customer, index, customer.id, false});
    };
    // In the order of the input, in which the first of two customers with one id keeps it.
    std::map<int, int> nodes;
    for (const Drop& drop : drops) {
      for (const int customer : demand_.premises[drop.building].customers) nodes[customer] = -1;
    }
    for (auto& [customer, node] : nodes) node = add_customer(customer);
    std::vector<int> entrances(demand_.premises.size(), -1);
    for (Drop& drop : drops) {
      const Premises& premises = demand_.premises[drop.building];
      int& entrance = entrances[drop.building];
      if (premises.customers.size() == 1) {
        entrance = nodes[premises.customers[0]];
      } else if (entrance < 0) {
        entrance = graph.add_node({premises.at, Role::junction, -1, "", false});
        for (const int customer : premises.customers) {
          const Point at = graph.nodes[nodes[customer]].at;
          graph.edges.push_back({entrance, nodes[customer], {at, at}, kind, true});
        }
      }
      drop.to = entrance;
    }
    add_drop_trenches(graph, std::move(drops), kind, demand_.premises, obstacles_, levels_, stop_);
    graph.customers = std::move(demand_.customers);
  }

  const TownLayers& town_;
  const MapRules& rules_;
  const Levels& levels_;
  const Stop& stop_;
  PreparedStreets result_;
  Demand demand_;
  Obstacles obstacles_;
  Routes routes_;
  StreetNetwork network_;
  SupplyJoints supply_;
};

}  // namespace

PreparedStreets prepare_streets(const TownLayers& town, const MapRules& rules, const Levels& levels,
                                const Stop& stop) {
  MapRules own_rules = rules;
  // Straight lines lead to each customer already, and a further drop would be one more at a lower price.
  if (town.straight_lines) own_rules.drops.choices = 1;
  return Preparation(town, own_rules, levels, stop).run();
}

}  // namespace tiernet::geo
