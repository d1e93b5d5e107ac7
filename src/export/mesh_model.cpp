// The strong model: each demand sends one unit of its own flow, and only over links that are built.
#include "export/model_builder.hpp"

namespace tiernet::exporting {

LinearModel linear_model(const MeshProblem& problem) {
  const MeshSpec& spec = problem.spec();
  ModelBuilder model;
  // A demand's ends are hubs of groups; without groups, each node is its own, and always its hub.
  std::vector<int> is_hub(spec.nodes.size(), ModelBuilder::kOne);
  std::vector<Terms> members(spec.groups.size());
  for (int node = 0; node < problem.node_count(); ++node) {
    const MeshNode& item = spec.nodes[node];
    if (!item.group) continue;
    is_hub[node] = model.variable(indexed("hub", {node}), item.hub_cost, Domain::binary);
    members[*item.group].push_back({is_hub[node]});
  }
  for (int group = 0; group < std::ssize(members); ++group)
    model.equation(indexed("group", {group}), members[group], 1);
  std::vector<Candidate> links;
  for (int index = 0; index < problem.edge_count(); ++index) {
    const MeshEdge& edge = spec.edges[index];
    if (edge.from == edge.to) continue;
    links.push_back(
        {index, edge.from, edge.to, model.variable(indexed("link", {index}), edge.cost, Domain::binary)});
    if (spec.groups.empty()) continue;
    for (const int end : {edge.from, edge.to})
      model.at_most(indexed("link_end", {index, end}), {{links.back().built}, {is_hub[end], -1}}, 0);
  }
  std::vector<Terms> traffic(spec.edges.size());
  for (int index = 0; index < std::ssize(spec.demands); ++index) {
    const Demand& demand = spec.demands[index];
    if (demand.from == demand.to || demand.volume == 0) continue;
    std::vector<Terms> outflow(spec.nodes.size());
    for (const Candidate& link : links) {
      const Terms shares =
          model.flows(indexed("flow", {index}), link, demand.volume * spec.edges[link.edge].unit_cost,
                      spec.splittable ? Domain::real : Domain::binary, outflow);
      model.at_most(indexed("needs", {index, link.edge}), shares + Terms{{link.built, -1}}, 0);
      for (const Term& share : shares) traffic[link.edge].push_back({share.variable, demand.volume});
    }
    for (int node = 0; node < problem.node_count(); ++node) {
      const int place = spec.nodes[node].group.value_or(node);
      const double sent = place == demand.from ? 1 : place == demand.to ? -1 : 0;
      model.equation(indexed("balance", {index, node}), outflow[node] + Terms{{is_hub[node], -sent}}, 0);
    }
  }
  for (const Candidate& link : links) {
    const double capacity = spec.edges[link.edge].capacity;
    if (capacity != kNoLimit)
      model.at_most(indexed("capacity", {link.edge}), traffic[link.edge] + Terms{{link.built, -capacity}}, 0);
  }
  return model.finish();
}

}  // namespace tiernet::exporting
