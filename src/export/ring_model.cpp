// Two links at each chosen node, and one flow that joins them all to the first.
#include "export/model_builder.hpp"

namespace tiernet::exporting {

LinearModel linear_model(const RingProblem& problem) {
  const RingSpec& spec = problem.spec();
  ModelBuilder model;
  std::vector<int> on;
  std::vector<Terms> members(spec.groups.size());
  Terms revenue, length;
  for (int node = 0; node < problem.node_count(); ++node) {
    const RingNode& item = spec.nodes[node];
    on.push_back(model.variable(indexed("node", {node}), -item.revenue, Domain::binary));
    revenue.push_back({on[node], item.revenue});
    if (item.required) model.equation(indexed("required", {node}), {{on[node]}}, 1);
    if (item.group) members[*item.group].push_back({on[node]});
  }
  std::vector<Candidate> links;
  for (int index = 0; index < problem.edge_count(); ++index) {
    const RingEdge& edge = spec.edges[index];
    if (edge.from == edge.to) continue;
    const int built = model.variable(indexed("link", {index}), edge.cost, Domain::binary);
    links.push_back({index, edge.from, edge.to, built});
    length.push_back({built, edge.length.value_or(edge.cost)});
    for (const int end : {edge.from, edge.to})
      model.at_most(indexed("link_end", {index, end}), {{built}, {on[end], -1}}, 0);
  }
  for (int index = 0; index < std::ssize(spec.pairs); ++index) {
    const Pair& pair = spec.pairs[index];
    const int both = model.variable(indexed("pair", {index}), -pair.revenue, Domain::real);
    revenue.push_back({both, pair.revenue});
    if (pair.revenue < 0) {
      model.at_most(indexed("both", {index}), {{on[pair.from]}, {on[pair.to]}, {both, -1}}, 1);
    } else {
      for (const int end : {pair.from, pair.to})
        model.at_most(indexed("both", {index, end}), {{both}, {on[end], -1}}, 0);
    }
  }
  model.two_links_each("degree", links, on);
  const std::vector<int> roots = model.one_root("root", on, true);
  model.connect("join", links, on, roots);
  model.at_least("three_nodes", sum_of(on) + sum_of(roots, -3), 0);
  for (int group = 0; group < std::ssize(members); ++group) {
    model.at_least(indexed("group", {group}), members[group], 1);
    if (spec.per_group == PerGroup::exactly_one)
      model.at_most(indexed("group_once", {group}), members[group], 1);
  }
  if (spec.min_nodes > 0) model.at_least("min_nodes", sum_of(on), spec.min_nodes);
  if (spec.max_nodes) model.at_most("max_nodes", sum_of(on), *spec.max_nodes);
  if (spec.max_length != kNoLimit) model.at_most("max_length", length, spec.max_length);
  if (spec.min_revenue) model.at_least("min_revenue", revenue, *spec.min_revenue);
  return model.finish();
}

}  // namespace tiernet::exporting
