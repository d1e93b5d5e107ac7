#include "protection/master.hpp"

#include <algorithm>
#include <cmath>

#include "graph/tight_cuts.hpp"
#include "mip/row_builder.hpp"

namespace tiernet::protection {

using mip::Constraint;
using mip::kInfinity;
namespace {

// Branching priorities. Strong branching picks well among the middle ones.
constexpr int kFlow = 1;
constexpr int kCount = 2;
constexpr int kTotal = 3;

}  // namespace

double Prices::rounding() const {
  double size = 0;
  for (std::size_t edge = 0; edge < on_cycle.size(); ++edge)
    size += std::abs(on_cycle[edge]) + std::abs(as_chord[edge]);
  return 1e-13 * size;
}

Master::Master(const Instance& instance, const CyclePool& pool, Record& record, std::uint64_t seed)
    : instance_(instance),
      pool_(pool),
      record_(record),
      random_(seed),
      edge_count_(instance.graph.edge_count()) {}

double Master::most_copies() const {
  // Each copy protects a unit that the others leave, and is paid for.
  double cheapest = kNotAllowed;
  for (const double cost : instance_.cost) cheapest = std::min(cheapest, 3 * cost);
  const double units = instance_.most_load() * edge_count_;
  return cheapest > 0 ? std::min(units, std::ceil(record_.objective() / cheapest)) : units;
}

double Master::most_spare_cost() const {
  return std::max(0.0,
                  record_.objective() - routing_cost(instance_.graph, instance_.commodities, instance_.cost));
}

std::vector<mip::Column> Master::columns(bool whole_cycles) const {
  const double copies = most_copies();
  const double load = instance_.most_load();
  std::vector<mip::Column> columns(first_cycle_column(), {0, 0, 0, 0});
  for (int edge = 0; edge < edge_count_; ++edge) {
    if (!instance_.usable(edge)) continue;
    columns[spare_column(edge)] = {instance_.cost[edge], 0, copies, kCount};
    columns[chord_column(edge)] = {0, 0, copies, 0};
    columns[working_column(edge)] = {instance_.cost[edge], instance_.working[edge], load, kCount};
    for (int commodity = 0; commodity < std::ssize(instance_.commodities); ++commodity) {
      for (const int arc : {2 * edge, 2 * edge + 1}) {
        columns[flow_column(commodity, arc)] = {0, 0, instance_.commodities[commodity].volume, kFlow};
      }
    }
  }
  for (int node = 0; node < instance_.graph.node_count(); ++node) {
    columns[visits_column(node)] = {0, 0, copies, kCount};
    columns[transit_column(node)] = {0, 0, load, kCount};
  }
  columns[total_spare_column()] = {0, 0, copies * instance_.graph.node_count(), kTotal};
  for (int cycle = 0; cycle < pool_.size(); ++cycle) {
    columns.push_back(cycle_column(cycle).column);
    columns.back().priority = whole_cycles ? kCount : 0;
    columns.back().resting = cycle >= edge_count_;
  }
  return columns;
}

// The rows that define s and h have the numbers of those columns.
mip::NewColumn Master::cycle_column(int cycle) const {
  mip::NewColumn column{{0, 0, 2 * instance_.most_load() + 2, 0, true}, {}, {}};
  for (const int edge : pool_[cycle].edges) column.add(spare_column(edge), -1);
  for (const int edge : pool_[cycle].chords) column.add(chord_column(edge), 1);
  return column;
}

Prices Master::prices(std::span<const double> duals) const {
  Prices prices;
  for (int edge = 0; edge < edge_count_; ++edge) {
    prices.on_cycle.push_back(duals[spare_column(edge)]);
    prices.as_chord.push_back(instance_.protects_chords && instance_.usable(edge) ? -duals[chord_column(edge)]
                                                                                  : 0);
  }
  return prices;
}

std::vector<Constraint> Master::constraints() const {
  const UndirectedGraph& graph = instance_.graph;
  std::vector<Constraint> rows(2 * edge_count_);
  for (int edge = 0; edge < edge_count_; ++edge) {
    rows[spare_column(edge)] = {{spare_column(edge)}, {1}, 0, 0};
    rows[chord_column(edge)] = {{chord_column(edge)}, {-1}, 0, kInfinity};
    if (!instance_.usable(edge)) continue;
    rows.push_back(
        {{spare_column(edge), chord_column(edge), working_column(edge)}, {1, 2, -1}, 0, kInfinity});
    Constraint& load = rows.emplace_back(
        Constraint{{working_column(edge)}, {1}, instance_.working[edge], instance_.working[edge]});
    for (int commodity = 0; commodity < std::ssize(instance_.commodities); ++commodity) {
      for (const int arc : {2 * edge, 2 * edge + 1}) load.add(flow_column(commodity, arc), -1);
    }
  }
  for (int cycle = 0; cycle < pool_.size(); ++cycle) {
    const mip::NewColumn column = cycle_column(cycle);
    for (std::size_t entry = 0; entry < column.rows.size(); ++entry) {
      rows[column.rows[entry]].add(first_cycle_column() + cycle, column.weights[entry]);
    }
  }
  std::vector<double> ending(graph.node_count(), 0);
  for (const Commodity& commodity : instance_.commodities) {
    ending[commodity.source] += commodity.volume;
    for (const Commodity::Delivery& delivery : commodity.deliveries) ending[delivery.sink] += delivery.volume;
  }
  Constraint total{{total_spare_column()}, {-1}, 0, 0};
  for (int node = 0; node < graph.node_count(); ++node) {
    Constraint visits{{visits_column(node)}, {-2}, 0, 0};
    Constraint transit{{transit_column(node)}, {-2}, ending[node]};
    for (const int edge : graph.incident(node)) {
      if (!instance_.usable(edge)) continue;
      visits.add(spare_column(edge), 1);
      transit.add(working_column(edge), 1);
      transit.lower += instance_.working[edge];
    }
    transit.upper = transit.lower;
    rows.insert(rows.end(), {visits, transit});
    total.add(visits_column(node), 1);
  }
  rows.push_back(std::move(total));
  for (int index = 0; index < std::ssize(instance_.commodities); ++index) {
    const Commodity& commodity = instance_.commodities[index];
    std::vector<double> wanted(graph.node_count(), 0);
    for (const Commodity::Delivery& delivery : commodity.deliveries) wanted[delivery.sink] += delivery.volume;
    for (int node = 0; node < graph.node_count(); ++node) {
      if (node == commodity.source) continue;
      Constraint& balance = rows.emplace_back(Constraint{{}, {}, wanted[node], wanted[node]});
      for (const int edge : graph.incident(node)) {
        if (!instance_.usable(edge)) continue;
        balance.add(flow_column(index, graph.arc_from(edge, node)), -1);
        balance.add(flow_column(index, graph.arc_from(edge, node) ^ 1), 1);
      }
    }
  }
  return rows;
}

mip::Tactics Master::tactics() const {
  mip::Tactics tactics;
  for (const double cost : instance_.cost)
    tactics.typical_cost += cost == kNotAllowed ? 0 : cost / edge_count_;
  tactics.weak_root_rounds = 3;
  tactics.weak_node_rounds = 1;
  return tactics;
}

void Master::separate(std::span<const double> x, const Stop& stop, std::vector<Constraint>& cuts) {
  std::vector<double> for_routes(edge_count_);
  for (int edge = 0; edge < edge_count_; ++edge) {
    for_routes[edge] = x[spare_column(edge)] + 2 * x[chord_column(edge)] - instance_.working[edge];
  }
  mip::CutSelection selection(x, 50);
  const auto offer = [&](std::span<const int> edges, double traffic) {
    double to_spare = -traffic;
    for (const int edge : edges) {
      to_spare += for_routes[edge];
      traffic += instance_.working[edge];
    }
    if (to_spare > 0.98 || std::fmod(traffic, 2) != 1) return;
    Constraint cut{{}, {}, traffic + 1, kInfinity};
    for (const int edge : edges) {
      cut.add(spare_column(edge), 1);
      cut.add(chord_column(edge), 2);
    }
    selection.offer(std::move(cut));
  };
  for_each_tight_cut(instance_.graph, instance_.commodities, for_routes, 1, random_, stop, offer);
  selection.move_to(cuts);
}

std::vector<Route> Master::rounded_routes(std::span<const double> x) const {
  std::vector<Route> routes;
  for (int index = 0; index < std::ssize(instance_.commodities); ++index) {
    const Commodity& commodity = instance_.commodities[index];
    std::vector<double> flow(x.begin() + flow_column(index, 0), x.begin() + flow_column(index + 1, 0));
    for (double& amount : flow)
      amount = std::abs(amount - std::round(amount)) < 1e-5 ? std::round(amount) : amount;
    for (const Commodity::Delivery& delivery : commodity.deliveries) {
      auto paths = take_paths(instance_.graph, flow, commodity.source, delivery.sink, delivery.volume);
      if (paths.empty()) return shortest_routes(instance_.graph, instance_.commodities, instance_.cost);
      double carried = 0;
      double routed = 0;
      for (FlowPath& path : paths) {
        carried += path.amount;
        const double units = (&path == &paths.back() ? delivery.volume : std::round(carried)) - routed;
        if (units > 0) routes.push_back(delivery.route(std::move(path.edges), units));
        routed += units;
      }
    }
  }
  return routes;
}

void Master::find_solutions(std::span<const double> x, bool, const Stop&) {
  complete_design(instance_, pool_, x.subspan(first_cycle_column()), rounded_routes(x), record_);
}

}  // namespace tiernet::protection
