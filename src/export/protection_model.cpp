// A whole number of copies of every simple cycle, and a whole flow from each node that has demands.
#include <fmt/format.h>

#include <cstdint>

#include "core/inspection.hpp"
#include "export/model_builder.hpp"

namespace tiernet::exporting {
namespace {

constexpr std::size_t kMostCycles = 100'000;
constexpr std::int64_t kMostCycleSteps = 50'000'000;

// Each cycle once: from its lowest node, in the direction that starts with the lower edge.
std::vector<std::vector<int>> simple_cycles(const ProtectionSpec& spec) {
  const auto count = static_cast<int>(spec.nodes.size());
  std::vector<std::vector<std::pair<int, int>>> steps(count);
  for (int edge = 0; edge < std::ssize(spec.edges); ++edge) {
    steps[spec.edges[edge].from].emplace_back(edge, spec.edges[edge].to);
    steps[spec.edges[edge].to].emplace_back(edge, spec.edges[edge].from);
  }
  std::vector<std::vector<int>> cycles;
  std::vector<bool> on_path(count);
  std::vector<int> edges;
  std::int64_t work = 0;
  for (int start = 0; start < count; ++start) {
    std::vector<std::pair<int, std::size_t>> path = {{start, 0}};  // Nodes, and the steps tried from each.
    while (!path.empty()) {
      const int node = path.back().first;
      edges.resize(path.size() - 1);
      on_path[node] = path.back().second < steps[node].size();
      if (!on_path[node]) {
        path.pop_back();
        continue;
      }
      const auto [edge, next] = steps[node][path.back().second++];
      edges.push_back(edge);
      if (next == start && edges.size() >= 3 && edges.front() < edge) cycles.push_back(edges);
      if (next > start && !on_path[next] && std::ssize(edges) < spec.max_cycle_links.value_or(count))
        path.emplace_back(next, 0);
      if (cycles.size() > kMostCycles || ++work > kMostCycleSteps) {
        throw InputError(fmt::format(
            "the network has too many cycles to list (the limit is {}); set max_cycle_links", kMostCycles));
      }
    }
  }
  return cycles;
}

// Adds the traffic of the demands that start at `source` to each edge's `need`.
void add_traffic_from(int source, const ProtectionSpec& spec, ModelBuilder& model, std::vector<Terms>& need) {
  const auto count = static_cast<int>(spec.nodes.size());
  std::vector<double> sent(count);
  for (const Demand& demand : spec.demands) {
    if (demand.from != source) continue;
    sent[source] += demand.volume;
    sent[demand.to] -= demand.volume;
  }
  if (sent[source] == 0) return;
  std::vector<double> distance;
  if (spec.routing == Routing::shortest) {
    std::vector<PricedLink> links;
    std::vector<Demand> to_all(count);
    for (int node = 0; node < count; ++node) to_all[node] = {source, node, 1};
    links.reserve(spec.edges.size());
    for (const ProtectionEdge& edge : spec.edges) links.push_back({edge.from, edge.to, edge.unit_cost});
    distance = cheapest_path_costs(count, links, to_all);
  }
  std::vector<Terms> outflow(count);
  for (int index = 0; index < std::ssize(spec.edges); ++index) {
    const ProtectionEdge& edge = spec.edges[index];
    if (edge.from == edge.to) continue;
    const Terms both = model.flows(indexed("flow", {source}), {index, edge.from, edge.to}, edge.unit_cost,
                                   Domain::whole, outflow);
    need[index].insert(need[index].end(), both.begin(), both.end());
    if (distance.empty()) continue;
    Terms detours;
    if (Inspection::exceeds(distance[edge.from] + edge.unit_cost, distance[edge.to]))
      detours.push_back(both[0]);
    if (Inspection::exceeds(distance[edge.to] + edge.unit_cost, distance[edge.from]))
      detours.push_back(both[1]);
    model.at_most(indexed("detour", {source, index}), detours, 0);
  }
  for (int node = 0; node < count; ++node)
    model.equation(indexed("balance", {source, node}), outflow[node], sent[node]);
}

}  // namespace

LinearModel linear_model(const ProtectionProblem& problem) {
  const ProtectionSpec& spec = problem.spec();
  const NetworkView network(spec);
  ModelBuilder model;
  std::vector<Terms> need(spec.edges.size());  // Traffic less protection.
  int number = 0;
  for (const std::vector<int>& cycle : simple_cycles(spec)) {
    const int copies = model.variable(indexed("cycle", {number++}), 0, Domain::whole);
    for (const int edge : cycle) {
      model.add_cost(copies, spec.edges[edge].unit_cost);
      need[edge].push_back({copies, -1});
    }
    if (spec.scheme == Scheme::ring) continue;
    for (const int chord : network.chords(cycle)) need[chord].push_back({copies, -2});
  }
  for (int source = 0; source < problem.node_count(); ++source) add_traffic_from(source, spec, model, need);
  for (int index = 0; index < problem.edge_count(); ++index) {
    const ProtectionEdge& edge = spec.edges[index];
    model.add_cost(ModelBuilder::kOne, edge.working * edge.unit_cost);
    model.at_most(indexed("protect", {index}), std::move(need[index]), 0 - edge.working);
  }
  return model.finish();
}

}  // namespace tiernet::exporting
