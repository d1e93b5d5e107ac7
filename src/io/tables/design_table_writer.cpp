#include <fmt/format.h>

#include <algorithm>

#include "core/network_view.hpp"
#include "io/json/json_document.hpp"
#include "io/route_starts.hpp"
#include "io/spellings.hpp"
#include "io/tables/csv_writer.hpp"
#include "io/tables/design_table.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

class DesignTableWriter {
 public:
  /// By column, as CSV text.
  using Cells = std::vector<std::pair<std::string_view, std::string>>;

  /// `columns` are those beyond the ones that all kinds have.
  template <class Spec>
  DesignTableWriter(const Spec& spec, std::initializer_list<std::string_view> columns)
      : network_(spec), edge_id_([&spec](int edge) { return csv_text(spec.edges.at(edge).id); }) {
    columns_.insert(columns_.end(), columns);
    columns_.insert(columns_.end(), {"cost", "value"});
    for (const std::string_view column : columns_) (text_ += ',') += column;
    text_ += '\n';
  }

  std::string id(int node) const { return csv_text(network_.id(node)); }

  void add(std::string_view item, const Cells& cells) {
    text_ += item;
    for (const std::string_view column : columns_) {
      text_ += ',';
      const auto cell = std::ranges::find(cells, column, &Cells::value_type::first);
      if (cell != cells.end()) text_ += cell->second;
    }
    text_ += '\n';
  }

  void add(std::string_view item, const Link& link, Cells cells) {
    cells.insert(cells.end(), {{"edge", std::to_string(link.edge)},
                               {"id", edge_id_(link.edge)},
                               {"from", id(link.from)},
                               {"to", id(link.to)}});
    add(item, cells);
  }

  /// A row for each edge. They are turned to follow on from the node `at`, as far as they do.
  void add_path(std::string_view item, int at, const std::vector<int>& edges, const Cells& cells) {
    for (const int edge : edges) {
      auto [from, to] = network_.ends(edge);
      if (to == at) std::swap(from, to);
      add(item, {edge, from, at = to}, cells);
    }
  }

  void add_routes(const std::vector<Route>& routes, const std::function<int(int demand)>& start) {
    for (int part = 0; const Route& route : routes) {
      add_path("route", start(route.demand), route.edges,
               {{"part", std::to_string(part++)},
                {"demand", std::to_string(route.demand)},
                {"volume", json_number(route.volume)}});
    }
  }

  std::string finish(const Outcome& design) {
    add("status", {{"value", std::string(to_string(design.status))}});
    if (design.objective) add("objective", {{"value", json_number(design.objective)}});
    if (design.bound) add("bound", {{"value", json_number(design.bound)}});
    if (const auto gap = relative_gap(design.objective, design.bound))
      add("gap", {{"value", json_number(gap)}});
    for (const std::string& reason : design.reasons) add("reason", {{"value", csv_text(reason)}});
    return csv_file(std::move(text_));
  }

 private:
  NetworkView network_;
  std::function<std::string(int)> edge_id_;
  std::vector<std::string_view> columns_ = {"edge", "id", "from", "to"};
  std::string text_ = "item";
};

}  // namespace

std::string to_csv(const TreeProblem& problem, const TreeDesign& design) {
  const TreeSizes& sizes = problem.sizes();
  DesignTableWriter table =
      sizes.link_types.empty() && sizes.facility_types.empty()
          ? DesignTableWriter(problem.spec(), {"node", "level"})
          : DesignTableWriter(problem.spec(), {"node", "level", "type", "load", "drop"});
  const auto level = [&](int index) { return csv_text(problem.spec().levels.at(index)); };
  const Ledger ledger(problem, design);
  for (int i = 0; const auto& entry : ledger.links()) {
    const TreeLink& link = design.links[i++];
    table.add("link", {link.edge, link.from, link.to},
              {{"level", level(link.level)},
               {"type", entry.type ? csv_text(problem.link_types(link.level)[*entry.type].name) : ""},
               {"load", entry.type ? json_number(entry.load) : ""},
               {"drop", entry.type ? json_number(entry.drop) : ""},
               {"cost", json_number(entry.cost + entry.trench_cost)}});
  }
  for (int i = 0; const auto& entry : ledger.spare_links()) {
    const SpareLink& spare = design.spare_links[i++];
    table.add("spare_link", {spare.edge, spare.from, spare.to},
              {{"level", level(0)},
               {"type", entry.type ? csv_text(problem.link_types(0)[*entry.type].name) : ""},
               {"cost", json_number(entry.cost + entry.trench_cost)}});
  }
  for (int i = 0; const auto& entry : ledger.facilities()) {
    const auto [node, fed] = design.facilities[i++];
    table.add("facility",
              {{"node", table.id(node)},
               {"level", level(fed)},
               {"type", entry.type ? csv_text(problem.facility_types(fed - 1)[*entry.type].name) : ""},
               {"load", entry.type ? json_number(entry.load) : ""},
               {"cost", json_number(entry.cost)}});
  }
  for (const auto& entry : ledger.customers()) {
    table.add("customer", {{"node", table.id(entry.node)},
                           {"level", entry.level ? level(*entry.level) : ""},
                           {"drop", entry.level ? json_number(entry.drop) : ""},
                           {"cost", json_number(entry.lost_prize)}});
  }
  return table.finish(design);
}

std::string to_csv(const RingProblem& problem, const RingDesign& design) {
  DesignTableWriter table(problem.spec(), {});
  for (const Link& link : design.links)
    table.add("link", link, {{"cost", json_number(problem.edge(link.edge).cost)}});
  return table.finish(design);
}

std::string to_csv(const ProtectionProblem& problem, const ProtectionDesign& design) {
  const ProtectionSpec& spec = problem.spec();
  DesignTableWriter table(spec, {"working", "spare", "part", "copies", "demand", "volume"});
  for (const ProtectedLink& link : design.links) {
    table.add("link", link,
              {{"working", json_number(link.working)},
               {"spare", json_number(link.spare)},
               {"cost", json_number((link.working + link.spare) * problem.edge(link.edge).unit_cost)}});
  }
  for (int part = 0; const Cycle& cycle : design.cycles) {
    const auto nodes = NetworkView(spec).closed_walk(cycle.edges);
    table.add_path("cycle", nodes ? nodes->front() : -1, cycle.edges,
                   {{"part", std::to_string(part++)}, {"copies", json_number(cycle.copies)}});
  }
  table.add_routes(design.routes, [&](int demand) { return spec.demands.at(demand).from; });
  return table.finish(design);
}

std::string to_csv(const MeshProblem& problem, const MeshDesign& design) {
  const MeshSpec& spec = problem.spec();
  DesignTableWriter table(spec, {"node", "part", "demand", "volume"});
  for (const Link& link : design.links)
    table.add("link", link, {{"cost", json_number(problem.edge(link.edge).cost)}});
  for (const int hub : design.hubs)
    table.add("hub", {{"node", table.id(hub)}, {"cost", json_number(problem.node(hub).hub_cost)}});
  const std::vector<int> starts = route_starts(spec, design);
  table.add_routes(design.routes, [&](int demand) { return starts.at(demand); });
  return table.finish(design);
}

std::string to_csv(const HubsProblem& problem, const HubsDesign& design) {
  DesignTableWriter table(problem.spec(), {"layer", "node", "part"});
  for (const HubsLink& link : design.links) {
    table.add("link", link,
              {{"layer", std::string(spelling(kLayerNames, link.layer))},
               {"cost", json_number(problem.edge(link.edge).cost[link.layer])}});
  }
  for (int number = 0; const Cluster& cluster : design.clusters) {
    const std::string part = std::to_string(number++);
    for (const int node : cluster.nodes) {
      const bool is_hub = std::ranges::count(cluster.hubs, node) > 0;
      table.add(is_hub ? "hub" : "member",
                {{"node", table.id(node)},
                 {"part", part},
                 {"cost", is_hub ? json_number(problem.node(node).hub_cost) : "0"}});
    }
  }
  return table.finish(design);
}

}  // namespace tiernet
