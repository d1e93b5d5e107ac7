#include "report/design_view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/display.hpp"
#include "core/network_view.hpp"
#include "io/spellings.hpp"

namespace tiernet {
namespace {

// Candidates are drawn only where they are few enough to read as a map.
constexpr std::size_t kMostCandidatesPerNode = 4;

template <class Spec>
DesignView bare_view(std::string kind, const Spec& spec, const Outcome& outcome,
                     bool with_candidates = true) {
  DesignView view;
  view.kind = std::move(kind);
  view.name = spec.name;
  view.outcome = outcome;
  for (const auto& node : spec.nodes) view.marks.push_back({node.id, node.x, node.y});
  if (with_candidates && spec.edges.size() <= kMostCandidatesPerNode * spec.nodes.size()) {
    for (const auto& edge : spec.edges) view.strokes.push_back({edge.from, edge.to});
  }
  return view;
}

constexpr std::size_t kMostListed = 24;

std::string joined_ids(const DesignView& view, const std::vector<int>& nodes, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < std::min(nodes.size(), kMostListed); ++i) {
    text += fmt::format("{}{}", i > 0 ? separator : "", view.marks[nodes[i]].id);
  }
  return nodes.size() > kMostListed ? fmt::format("{} and {} more", text, nodes.size() - kMostListed) : text;
}

// For a line that `joined_ids` cuts short.
void list_if_long(DesignView& view, int part, const std::vector<int>& nodes) {
  if (nodes.size() <= kMostListed) return;
  DesignView::Listing& listing =
      view.listings.emplace_back(DesignView::Listing{part, "All " + counted(nodes.size(), "node"), {}});
  for (const int node : nodes) listing.items.push_back(view.marks[node].id);
}

void add_members(DesignView& view, int part, const std::vector<int>& nodes) {
  for (const int node : nodes) view.marks[node].parts.push_back(part);
  list_if_long(view, part, nodes);
}

// Traffic costs what the rest leaves of the objective, so that no paths need be found again.
void add_traffic_row(DesignView& view, std::size_t demands, double objective) {
  if (demands == 0) return;
  double rest = objective;
  for (const CostRow& row : view.costs) rest -= row.cost;
  view.costs.push_back({"traffic of demands", demands, rest < 1e-12 * std::abs(objective) ? 0 : rest});
}

}  // namespace

DesignView view_of(const TreeProblem& problem, const TreeDesign& design) {
  DesignView view = bare_view("tree", problem.spec(), design);
  view.costs = cost_rows(problem, design);
  view.parts = problem.spec().levels;
  view.legend = "Higher levels are wider. Squares are sources and facilities.";
  for (int level = 0; level < problem.level_count(); ++level) {
    const double width = 1.5 + 3.0 * (problem.level_count() - 1 - level) / problem.level_count();
    for (const TreeLink& link : design.links) {
      if (link.level == level)
        view.strokes.push_back({link.from, link.to, level, width, view.parts[level], level});
    }
  }
  for (const TreeCustomer& customer : design.customers)
    view.marks[customer.node].colour = customer.level.value_or(DesignView::kFaint);
  const auto mark_supply = [&](int node, int colour) {
    view.marks[node].colour = colour;
    view.marks[node].is_hub = true;
  };
  for (const TreeFacility& facility : design.facilities) mark_supply(facility.node, facility.level);
  for (const int root : problem.spec().roots) mark_supply(root, DesignView::kInk);
  return view;
}

DesignView view_of(const RingProblem& problem, const RingDesign& design) {
  const RingSpec& spec = problem.spec();
  DesignView view = bare_view("ring", spec, design);
  view.legend = "Pale nodes are left off the ring.";
  CostRow links{"links"}, nodes{"revenue of nodes"}, pairs{"revenue of pairs"};
  double length = 0;
  for (const Link& link : design.links) {
    const RingEdge& edge = spec.edges[link.edge];
    links.add(edge.cost);
    length += edge.length.value_or(edge.cost);
    view.strokes.push_back({link.from, link.to, 0, 3, "cost " + display_amount(edge.cost)});
  }
  const std::vector<int> ring = NetworkView(spec).nodes_round(design.links);
  for (const int node : ring) view.marks[node].colour = 0;
  const auto is_on = [&](int node) { return view.marks[node].colour == 0; };
  for (int node = 0; node < problem.node_count(); ++node) {
    const RingNode& item = spec.nodes[node];
    if (item.revenue != 0 && is_on(node)) nodes.add(-item.revenue);
    if (item.revenue != 0) view.marks[node].note = "revenue " + display_amount(item.revenue) + " ";
    if (item.group) view.marks[node].note += "group " + spec.groups[*item.group];
  }
  for (const Pair& pair : spec.pairs) {
    if (is_on(pair.from) && is_on(pair.to)) pairs.add(-pair.revenue);
  }
  view.costs = {links, nodes, pairs};
  view.notes.push_back(ring.empty() ? "The ring is empty."
                                    : fmt::format("A ring of length {} through {} of {} nodes: {}",
                                                  display_amount(length), ring.size(), spec.nodes.size(),
                                                  joined_ids(view, ring, " - ")));
  list_if_long(view, DesignView::kNoPart, ring);
  return view;
}

DesignView view_of(const ProtectionProblem& problem, const ProtectionDesign& design) {
  const ProtectionSpec& spec = problem.spec();
  const NetworkView network(spec);
  DesignView view =
      bare_view(fmt::format("{} protection", spelling(kSchemeNames, spec.scheme)), spec, design, false);
  view.legend = spec.scheme == Scheme::ring ? "Select a cycle to see it alone."
                                            : "Select a cycle to see the chords that it protects, dashed.";
  for (DesignView::Mark& mark : view.marks) mark.colour = DesignView::kInk;
  for (const ProtectionEdge& edge : spec.edges)
    view.strokes.push_back({edge.from, edge.to, DesignView::kFaint, 2, "unused"});
  CostRow working{"working units"}, spare{"spare units"};
  for (const ProtectedLink& link : design.links) {
    working.add(link.working * spec.edges[link.edge].unit_cost, static_cast<std::size_t>(link.working));
    spare.add(link.spare * spec.edges[link.edge].unit_cost, static_cast<std::size_t>(link.spare));
    view.strokes[link.edge].note = fmt::format("{} working, {} spare", link.working, link.spare);
  }
  view.costs = {working, spare};
  if (working.cost > 0)
    view.notes.push_back(
        fmt::format("Spare capacity costs {:.1f}% of working capacity.", 100 * spare.cost / working.cost));
  if (design.rerouting_spare_cost) {
    view.notes.push_back(
        fmt::format("Rerouting all traffic after a failure would need spare capacity costing {}.",
                    display_amount(*design.rerouting_spare_cost)));
  }
  for (const Cycle& cycle : design.cycles) {
    const auto part = static_cast<int>(view.parts.size());
    const std::vector<int> chords =
        spec.scheme == Scheme::ring ? std::vector<int>() : network.chords(cycle.edges);
    const std::vector<int> walk = network.closed_walk(cycle.edges).value();
    add_members(view, part, walk);
    view.parts.push_back(fmt::format("{} x cycle of {} links{}: {}", cycle.copies, cycle.edges.size(),
                                     chords.empty() ? "" : " and " + counted(chords.size(), "chord"),
                                     joined_ids(view, walk, " - ")));
    const auto draw = [&](int edge, bool is_chord) {
      const std::string note = fmt::format("{}; this cycle protects {}", view.strokes[edge].note,
                                           cycle.copies * (is_chord ? 2 : 1));
      view.strokes.push_back({spec.edges[edge].from, spec.edges[edge].to, part, 2, note, part, is_chord});
    };
    for (const int edge : cycle.edges) draw(edge, false);
    if (!chords.empty()) view.listings.push_back({part, "Its " + counted(chords.size(), "chord"), {}});
    for (const int edge : chords) {
      draw(edge, true);
      view.listings.back().items.push_back(view.marks[spec.edges[edge].from].id + " - " +
                                           view.marks[spec.edges[edge].to].id);
    }
  }
  return view;
}

DesignView view_of(const MeshProblem& problem, const MeshDesign& design) {
  const MeshSpec& spec = problem.spec();
  DesignView view = bare_view("mesh", spec, design);
  view.legend = spec.groups.empty()
                    ? "Wider links carry more traffic."
                    : "Wider links carry more traffic. Colours are groups, and squares their hubs.";
  std::vector<double> traffic(spec.edges.size());
  double busiest = 0;
  for (const Route& route : design.routes) {
    for (const int edge : route.edges) busiest = std::max(busiest, traffic[edge] += route.volume);
  }
  CostRow links{"links"}, hubs{"hubs"};
  for (const Link& link : design.links) {
    const MeshEdge& edge = spec.edges[link.edge];
    links.add(edge.cost);
    std::string note = "cost " + display_amount(edge.cost);
    if (!design.routes.empty()) note += ", traffic " + display_amount(traffic[link.edge]);
    if (edge.capacity != kNoLimit) note += " of " + display_amount(edge.capacity);
    view.strokes.push_back({link.from, link.to, spec.groups.empty() ? 0 : DesignView::kInk,
                            1.5 + (busiest > 0 ? 6 * traffic[link.edge] / busiest : 0), note});
    view.marks[link.from].colour = view.marks[link.to].colour = DesignView::kInk;
  }
  for (int node = 0; node < problem.node_count(); ++node) {
    const auto group = spec.nodes[node].group;
    if (!group) continue;
    view.marks[node].colour = *group;
    view.marks[node].note = "group " + spec.groups[*group];
  }
  for (const int hub : design.hubs) {
    view.marks[hub].is_hub = true;
    hubs.add(spec.nodes[hub].hub_cost);
  }
  view.costs = {links, hubs};
  add_traffic_row(view, spec.demands.size(), design.objective.value_or(0));
  if (!design.hubs.empty()) view.notes.push_back("Hubs: " + joined_ids(view, design.hubs, ", "));
  list_if_long(view, DesignView::kNoPart, design.hubs);
  if (busiest > 0) view.notes.push_back(fmt::format("The busiest link carries {}.", display_amount(busiest)));
  return view;
}

DesignView view_of(const HubsProblem& problem, const HubsDesign& design) {
  const HubsSpec& spec = problem.spec();
  const std::string_view backbone =
      spec.backbone == Topology::none ? "no" : spelling(kTopologyNames, spec.backbone);
  DesignView view =
      bare_view(fmt::format("{} backbone over {} access", backbone, spelling(kTopologyNames, spec.access)),
                spec, design, false);
  view.legend = "Colours are clusters, squares are hubs, and the backbone is dark.";
  CostRow hubs{"hubs"}, pairs{"revenue of pairs"};
  for (const Cluster& cluster : design.clusters) {
    for (const int node : cluster.nodes) view.marks[node].colour = static_cast<int>(view.parts.size());
    add_members(view, static_cast<int>(view.parts.size()), cluster.nodes);
    for (const int hub : cluster.hubs) {
      view.marks[hub].is_hub = true;
      view.marks[hub].note = "hub";
      hubs.add(spec.nodes[hub].hub_cost);
    }
    view.parts.push_back(fmt::format("{} at {}: {}", counted(cluster.nodes.size(), "node"),
                                     joined_ids(view, cluster.hubs, " and "),
                                     joined_ids(view, cluster.nodes, ", ")));
  }
  std::array links = {CostRow{"backbone links"}, CostRow{"access links"}};
  for (const Layer layer : {kAccess, kBackbone}) {
    for (const HubsLink& link : design.links) {
      if (link.layer != layer) continue;
      const double cost = spec.edges[link.edge].cost[layer];
      links[layer].add(cost);
      const std::string note = fmt::format("{}, cost {}", spelling(kLayerNames, layer), display_amount(cost));
      const int cluster = view.marks[link.from].colour;
      view.strokes.push_back(layer == kAccess
                                 ? DesignView::Stroke{link.from, link.to, cluster, 1.8, note, cluster}
                                 : DesignView::Stroke{link.from, link.to, DesignView::kInk, 3.5, note});
    }
  }
  for (const Pair& pair : spec.pairs) {
    if (view.marks[pair.from].colour == view.marks[pair.to].colour) pairs.add(-pair.revenue);
  }
  view.costs = {links[kBackbone], links[kAccess], hubs, pairs};
  add_traffic_row(view, spec.demands.size(), design.objective.value_or(0));
  return view;
}

std::string text_summary(const DesignView& view) {
  constexpr std::size_t kMostParts = 30;
  std::string text = outcome_summary(view.outcome);
  if (!view.outcome.objective) return text;
  std::vector<CostRow> rows = view.costs;
  std::erase_if(rows, [](const CostRow& row) { return row.count == 0; });
  if (!rows.empty()) text += "\n" + cost_table(rows);
  text += "\n";
  for (const std::string& note : view.notes) text += printable(note) + "\n";
  for (std::size_t i = 0; i < std::min(view.parts.size(), kMostParts); ++i)
    text += printable(view.parts[i]) + "\n";
  if (view.parts.size() > kMostParts)
    text += fmt::format("{} more; --json lists them all\n", view.parts.size() - kMostParts);
  return text;
}

}  // namespace tiernet
