#include "tree/edits/pins.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/display.hpp"
#include "core/validation.hpp"
#include "tiernet/ledger.hpp"
#include "tree/rootless.hpp"

namespace tiernet::tree {
namespace {

using Position = std::array<double, 2>;
using Places = std::set<std::pair<int, int>>;  // Nodes or edges, each with a level.

Places places_of(const std::vector<TreeFacility>& facilities) {
  Places places;
  for (const auto& [node, level] : facilities) places.emplace(node, level);
  return places;
}

void require_links(const TreeProblem& problem, std::string_view list, const std::vector<TreeLink>& links,
                   bool is_built) {
  validation::each(list, links.size(), [&](int i) {
    validation::index(links[i].edge, problem.edge_count(), "edge", "edge");
    validation::index(links[i].level, problem.level_count(), "level", "level");
    const TreeEdge& edge = problem.edge(links[i].edge);
    if (is_built && links[i].to != edge.to && (edge.oneway || links[i].to != edge.from))
      throw InputError(fmt::format("the edge does not lead to node {}", links[i].to));
  });
}

void require_facilities(const TreeProblem& problem, std::string_view list,
                        const std::vector<TreeFacility>& facilities) {
  validation::each(list, facilities.size(), [&](int i) {
    validation::index(facilities[i].node, problem.node_count(), "node");
    validation::index(facilities[i].level, problem.level_count(), "level", "level");
    if (facilities[i].level == 0) throw InputError("no facility feeds the highest level");
  });
}

void require_start(const TreeProblem& problem, const TreeDesign& start) {
  for (const Violation& violation : check(problem, start).violations) {
    if (violation.rule == "bad-index" || violation.rule == "wrong-ends")
      throw InputError("the start design does not fit the problem: " + violation.message);
  }
  require_facilities(problem, "the start's facilities", start.facilities);
}

Position position_of(const TreeProblem& problem, int index) {
  const TreeNode& node = problem.node(index);
  if (!node.x || !node.y)
    throw InputError(
        fmt::format("distances need x and y on every node, but {} has none", in_quotes(node.id)));
  return {*node.x, *node.y};
}

// The ends may be the same.
struct Stretch {
  Position from, to;

  bool is_within(double distance, Position point) const {
    const double along_x = to[0] - from[0], along_y = to[1] - from[1];
    const double x = point[0] - from[0], y = point[1] - from[1];
    const double squared = along_x * along_x + along_y * along_y;
    const double share = squared > 0 ? std::clamp((x * along_x + y * along_y) / squared, 0.0, 1.0) : 0;
    const double off_x = x - share * along_x, off_y = y - share * along_y;
    return off_x * off_x + off_y * off_y <= distance * distance;
  }
};

std::vector<TreeFacility> bans_around(const TreeProblem& problem, const Edits& edits, double radius) {
  std::vector<TreeFacility> bans;
  const Places kept = places_of(edits.keep_facilities);
  for (const auto& [centre, level] : edits.forbid_facilities) {
    const Stretch site{position_of(problem, centre), position_of(problem, centre)};
    for (int node = 0; node < problem.node_count(); ++node) {
      if (site.is_within(radius, position_of(problem, node)) && !kept.contains({node, level}))
        bans.push_back({node, level});
    }
  }
  return bans;
}

// Finds the nodes around the edits, and pins all else down.
class Freezer {
 public:
  Freezer(const TreeProblem& problem, const TreeDesign& start, Pins& pins)
      : problem_(problem),
        start_(start),
        ledger_(problem, start),
        pins_(pins),
        is_free_(problem.node_count()) {}

  // Only the edits as they were given count, and not each site that a radius bans.
  void run(const Edits& given, const ChangeLimits& limits) {
    for (const auto* links : {&given.keep_links, &given.forbid_links}) {
      for (const TreeLink& link : *links) note_edge(link.edge);
    }
    for (const auto* facilities : {&given.keep_facilities, &given.forbid_facilities}) {
      for (const TreeFacility& facility : *facilities) note_node(facility.node);
    }
    note_breaks();
    note_new_customers();
    free_nodes(limits);
    pins_.is_free = is_free_;
    pin_links();
    pin_facilities();
    for (const Ledger::CustomerEntry& customer : ledger_.customers()) {
      if (!is_free_[customer.node] && problem_.node(customer.node).level)
        pins_.keep_customers.push_back({customer.node, customer.level});
    }
  }

 private:
  void note_node(int node) { edited_.emplace_back(node, node); }
  void note_edge(int edge) { edited_.emplace_back(problem_.edge(edge).from, problem_.edge(edge).to); }

  void note_breaks() {
    Places supplied = places_of(start_.facilities);
    const TreeSpec& spec = problem_.spec();
    for (const int source : spec.trunk_path ? spec.trunk_path->from : spec.roots) supplied.emplace(source, 0);
    for (const TreeLink& link : start_.links) supplied.emplace(link.to, link.level);
    const auto need = [&](int node, int level) {
      if (!supplied.contains({node, level})) note_node(node);
    };
    for (const TreeLink& link : start_.links) {
      const TreeEdge& edge = problem_.edge(link.edge);
      if (edge.cost[link.level] == kNotAllowed || (edge.oneway && link.to != edge.to)) note_edge(link.edge);
      need(link.from, link.level);
    }
    for (const SpareLink& spare : start_.spare_links) {
      if (problem_.edge(spare.edge).cost[0] == kNotAllowed) note_edge(spare.edge);
    }
    const Places banned = places_of(pins_.edits.forbid_facilities);
    for (const auto& [node, level] : start_.facilities) {
      if (problem_.facility_cost(node, level - 1) == kNotAllowed || banned.contains({node, level}))
        note_node(node);
      need(node, level - 1);
    }
    for (const auto& [node, level] : start_.customers) {
      if (level) need(node, *level);
    }
  }

  // A start that lists no customers at all is taken to know them all.
  void note_new_customers() {
    std::vector<bool> is_known(problem_.node_count(), start_.customers.empty());
    for (const TreeCustomer& customer : start_.customers) is_known[customer.node] = true;
    for (const Ledger::CustomerEntry& customer : ledger_.customers()) {
      const TreeNode& node = problem_.node(customer.node);
      if (customer.level ? customer.level > node.level : !node.prize || !is_known[customer.node])
        note_node(customer.node);
    }
  }

  void free_nodes(const ChangeLimits& limits) {
    for (const auto& [one, other] : edited_) is_free_[one] = is_free_[other] = true;
    for (const int node : limits.free_nodes.value_or(std::vector<int>())) {
      validation::index(node, problem_.node_count(), "free_nodes");
      is_free_[node] = true;
    }
    if (!limits.within) return;
    std::vector<Stretch> places;
    for (const Position& position : limits.positions) places.push_back({position, position});
    for (const auto& [one, other] : edited_)
      places.push_back({position_of(problem_, one), position_of(problem_, other)});
    for (int node = 0; node < problem_.node_count(); ++node) {
      const Position at = position_of(problem_, node);
      if (std::ranges::any_of(places,
                              [&](const Stretch& place) { return place.is_within(*limits.within, at); }))
        is_free_[node] = true;
    }
  }

  bool is_free(const TreeEdge& edge) const { return is_free_[edge.from] && is_free_[edge.to]; }

  void pin_links() {
    Edits& edits = pins_.edits;
    Places settled = places_of(edits.keep_facilities), built;
    for (const TreeLink& link : edits.keep_links) settled.emplace(link.to, link.level);
    for (int i = 0; i < std::ssize(start_.links); ++i) {
      const TreeLink& link = start_.links[i];
      // An edit that gives the node another supplier goes first.
      if (is_free(problem_.edge(link.edge)) || settled.contains({link.to, link.level})) continue;
      built.emplace(link.edge, link.level);
      edits.keep_links.push_back(link);
      pins_.staying.links.push_back(link);
      pins_.staying.link_sizes.push_back({ledger_.links()[i].type});
    }
    for (int i = 0; i < std::ssize(start_.spare_links) && problem_.is_protected(); ++i) {
      SpareLink spare = start_.spare_links[i];
      if (is_free(problem_.edge(spare.edge))) continue;
      built.emplace(spare.edge, 0);
      spare.type = ledger_.spare_links()[i].type;
      pins_.staying.spare_links.push_back(spare);
    }
    for (int index = 0; index < problem_.edge_count(); ++index) {
      const TreeEdge& edge = problem_.edge(index);
      for (int level = 0; level < problem_.level_count() && !is_free(edge); ++level) {
        if (!built.contains({index, level})) edits.forbid_links.push_back({index, edge.from, edge.to, level});
      }
    }
  }

  void pin_facilities() {
    for (int i = 0; i < std::ssize(start_.facilities); ++i) {
      if (is_free_[start_.facilities[i].node]) continue;
      pins_.edits.keep_facilities.push_back(start_.facilities[i]);
      pins_.staying.facilities.push_back(start_.facilities[i]);
      pins_.staying.facility_sizes.push_back({ledger_.facilities()[i].type});
    }
    const Places built = places_of(start_.facilities);
    for (int node = 0; node < problem_.node_count(); ++node) {
      for (int level = 1; level < problem_.level_count() && !is_free_[node]; ++level) {
        if (!built.contains({node, level})) pins_.edits.forbid_facilities.push_back({node, level});
      }
    }
  }

  const TreeProblem& problem_;
  const TreeDesign& start_;
  Ledger ledger_;
  Pins& pins_;
  std::vector<std::pair<int, int>> edited_;  // The ends of each edit.
  std::vector<bool> is_free_;
};

}  // namespace

Pins pins_of(const TreeProblem& problem, const Edits& edits, const TreeDesign* start,
             const ChangeLimits& limits) {
  require_links(problem, "keep_links", edits.keep_links, true);
  require_links(problem, "forbid_links", edits.forbid_links, false);
  require_facilities(problem, "keep_facilities", edits.keep_facilities);
  require_facilities(problem, "forbid_facilities", edits.forbid_facilities);
  validation::amount(limits.within.value_or(0), "the distance within which things may change");
  validation::amount(limits.change_cost, "the change cost");
  validation::amount(limits.forbid_radius, "the radius around a forbidden facility");
  for (const auto& [x, y] : limits.positions) validation::position(x, y);

  if (!edits.keep_links.empty() || limits.within || limits.free_nodes)
    require_roots(problem, "keeping links");

  Pins pins{.edits = edits, .change_cost = limits.change_cost};
  if (limits.forbid_radius > 0) {
    if (edits.forbid_facilities.empty())
      throw InputError(Note{"usage", "a radius around forbidden facilities needs a facility to forbid"});
    for (const TreeFacility& ban : bans_around(problem, edits, limits.forbid_radius))
      pins.edits.forbid_facilities.push_back(ban);
  }
  const bool freezes = limits.within || limits.free_nodes;
  if (!freezes && limits.change_cost == 0) return pins;
  if (!start) throw InputError(Note{"usage", "limits on what may change need a start design"});
  require_start(problem, *start);
  TreeDesign earlier = *start;
  earlier.objective = 0;  // So that one with no parts still has an account.
  if (freezes) Freezer(problem, earlier, pins).run(edits, limits);
  if (limits.change_cost == 0) return pins;
  Places settled = places_of(pins.edits.keep_facilities);
  settled.merge(places_of(pins.edits.forbid_facilities));
  for (const auto& [node, level] : start->facilities) {
    if (settled.emplace(node, level).second && problem.facility_cost(node, level - 1) != kNotAllowed)
      pins.standing.push_back({node, level});
  }
  return pins;
}

ChangeCount count_changes(const Pins& pins, const TreeDesign& design) {
  if (pins.change_cost == 0) return {};
  const Places kept = places_of(pins.edits.keep_facilities);
  Places gone = places_of(pins.standing);
  std::map<int, int> added, removed;  // By level.
  for (const auto& [node, level] : design.facilities) {
    if (gone.erase({node, level}) == 0 && !kept.contains({node, level})) ++added[level];
  }
  for (const auto& [node, level] : gone) ++removed[level];
  ChangeCount count;
  for (const auto& [level, number] : added) count.charged += std::max(0, number - removed[level]);
  for (const auto& [level, number] : removed) {
    count.charged += number;
    count.surplus += added[level] - number;
  }
  return count;
}

}  // namespace tiernet::tree
