#include "tree/edits/shifted_start.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace tiernet::tree {
namespace {

class FacilityShifter {
 public:
  FacilityShifter(const TreeProblem& problem, const Pins& pins, TreeDesign& design)
      : problem_(problem), design_(design) {
    for (const TreeLink& link : pins.edits.forbid_links) fixed_links_.emplace(link.edge, link.level);
    for (const TreeLink& link : pins.edits.keep_links) fixed_links_.emplace(link.edge, link.level);
    for (const auto& [node, level] : pins.edits.forbid_facilities) banned_.emplace(node, level);
    for (const auto& [node, level] : pins.edits.keep_facilities) kept_.emplace(node, level);
    for (const int root : problem.spec().roots) supplied_.emplace(root, 0);
    for (const auto& [node, level] : design.facilities) supplied_.emplace(node, level);
    for (int i = 0; const TreeLink& link : design.links) {
      supplied_.emplace(link.to, link.level);
      leaving_.emplace(Place(link.from, link.level), i++);
    }
  }

  void run() {
    design_.link_sizes.resize(design_.links.size());
    for (TreeFacility& facility : design_.facilities) {
      if (banned_.contains({facility.node, facility.level})) shift(facility);
    }
  }

 private:
  using Place = std::pair<int, int>;  // A node or an edge, and a level.

  struct Site {
    int node = 0;
    int link = -1;    // That leads to it,
    int before = -1;  // from this site.
    double cost = 0;  // Of bringing the level above here.
  };

  std::vector<Site> sites_behind(const TreeFacility& facility) const {
    const int above = facility.level - 1;
    const auto types = problem_.link_types(above);
    const double per_length = types.empty() ? 0 : std::ranges::min(types, {}, &LinkType::cost).cost;
    std::vector<Site> sites = {{facility.node}};
    std::set<int> seen = {facility.node};
    for (int at = 0; at < std::ssize(sites); ++at) {
      for (auto [entry, last] = leaving_.equal_range({sites[at].node, facility.level}); entry != last;
           ++entry) {
        const TreeLink& link = design_.links[entry->second];
        const TreeEdge& edge = problem_.edge(link.edge);
        if (edge.oneway || fixed_links_.contains({link.edge, link.level}) || !seen.insert(link.to).second)
          continue;
        const double step = fixed_links_.contains({link.edge, above})
                                ? kNotAllowed
                                : edge.cost[above] + edge.length * per_length;
        sites.push_back(
            {link.to, entry->second, at, supplied_.contains({link.to, above}) ? 0 : sites[at].cost + step});
      }
    }
    return sites;
  }

  void shift(TreeFacility& facility) {
    const int level = facility.level;
    const std::vector<Site> sites = sites_behind(facility);
    const auto rank = [&](const Site& site) {
      const double cost = banned_.contains({site.node, level})
                              ? kNotAllowed
                              : site.cost + problem_.facility_cost(site.node, level - 1);
      return std::pair(cost == kNotAllowed || !kept_.contains({site.node, level}), cost);
    };
    const Site& best = *std::ranges::min_element(sites, {}, rank);
    if (rank(best).second == kNotAllowed) return;
    facility.node = best.node;
    bool needs_feeder = true;
    for (const Site* site = &best; site->before >= 0; site = &sites[site->before]) {
      const TreeLink link = design_.links[site->link];
      design_.links[site->link] = {link.edge, link.to, link.from, level};
      design_.link_sizes[site->link] = {};
      needs_feeder = needs_feeder && supplied_.emplace(link.to, level - 1).second;
      if (!needs_feeder) continue;
      design_.links.push_back({link.edge, link.from, link.to, level - 1});
      design_.link_sizes.emplace_back();
    }
  }

  const TreeProblem& problem_;
  TreeDesign& design_;
  std::set<Place> fixed_links_, banned_, kept_, supplied_;
  std::multimap<Place, int> leaving_;  // The links from each node on each level.
};

}  // namespace

TreeDesign parts_in_range(const TreeProblem& problem, const TreeDesign& start) {
  const auto is_below = [](int index, int count) { return index >= 0 && index < count; };
  const auto joins = [&](int edge, int one, int other) {
    return is_below(edge, problem.edge_count()) &&
           std::minmax(one, other) == std::minmax(problem.edge(edge).from, problem.edge(edge).to);
  };
  TreeDesign known;
  for (std::size_t i = 0; i < start.links.size(); ++i) {
    const TreeLink& link = start.links[i];
    if (!joins(link.edge, link.from, link.to) || !is_below(link.level, problem.level_count())) continue;
    known.links.push_back(link);
    known.link_sizes.push_back(i < start.link_sizes.size() ? start.link_sizes[i] : PartSize());
  }
  for (const SpareLink& spare : start.spare_links) {
    if (joins(spare.edge, spare.from, spare.to)) known.spare_links.push_back(spare);
  }
  for (std::size_t i = 0; i < start.facilities.size(); ++i) {
    const auto [node, level] = start.facilities[i];
    if (!is_below(node, problem.node_count()) || !is_below(level - 1, problem.level_count() - 1)) continue;
    known.facilities.push_back({node, level});
    known.facility_sizes.push_back(i < start.facility_sizes.size() ? start.facility_sizes[i] : PartSize());
  }
  for (const TreeCustomer& customer : start.customers) {
    if (is_below(customer.node, problem.node_count())) known.customers.push_back(customer);
  }
  return known;
}

TreeDesign with_shifted_facilities(const TreeProblem& problem, const Pins& pins, TreeDesign start) {
  static_cast<Outcome&>(start) = {};
  if (!pins.edits.forbid_facilities.empty()) FacilityShifter(problem, pins, start).run();
  return start;
}

}  // namespace tiernet::tree
