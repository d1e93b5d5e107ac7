#include "edit/edited_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_set>

#include "core/display.hpp"

namespace tiernet {
namespace {

constexpr int kFacility = -1;

int add_node(TreeSpec& spec, std::string id) {
  TreeNode& node = spec.nodes.emplace_back();
  node.id = std::move(id);
  node.load = 0;
  node.facility_cost.assign(spec.levels.size() - 1, kNotAllowed);
  return static_cast<int>(spec.nodes.size()) - 1;
}

// On no level yet.
int add_edge(TreeSpec& spec, int from, int to, bool oneway) {
  TreeEdge& edge = spec.edges.emplace_back();
  edge.from = from;
  edge.to = to;
  edge.cost.assign(spec.levels.size(), kNotAllowed);
  edge.oneway = oneway;
  return static_cast<int>(spec.edges.size()) - 1;
}

double& facility_cost(TreeSpec& spec, int node, int level) {
  std::vector<double>& own = spec.nodes[node].facility_cost;
  if (own.empty()) own = spec.facility_cost;
  own.resize(spec.levels.size() - 1);
  return own[level - 1];
}

void make_ids_unique(TreeSpec& spec) {
  std::unordered_set<std::string_view> taken(spec.nodes.size());
  for (TreeNode& node : spec.nodes) {
    while (!taken.insert(node.id).second) node.id += '\'';
  }
}

}  // namespace

EditedProblem::EditedProblem(const TreeProblem& original, const Edits& edits)
    : original_(original), problem_(build(edits)) {}

TreeSpec EditedProblem::build(const Edits& edits) {
  TreeSpec spec = original_.spec();
  for (const TreeLink& link : edits.forbid_links) spec.edges[link.edge].cost[link.level] = kNotAllowed;
  for (const auto& [node, level] : edits.forbid_facilities) facility_cost(spec, node, level) = kNotAllowed;
  for (const TreeLink& link : edits.keep_links) keep(spec, {link.to, link.level}, link.edge);
  for (const auto& [node, level] : edits.keep_facilities) keep(spec, {node, level}, kFacility);
  for (int edge = 0; edge < original_.edge_count(); ++edge) {
    close_other_entries(spec, edge, true);
    if (!original_.edge(edge).oneway) close_other_entries(spec, edge, false);
  }
  make_ids_unique(spec);
  return spec;
}

void EditedProblem::keep(TreeSpec& spec, State state, int edge) {
  const int node = state.first;
  const int level = state.second;
  const auto conflict = [&](std::string_view cause) {
    return InputError(fmt::format("cannot keep {} as the supplier of {} on {}: {}",
                                  edge == kFacility ? "the facility" : fmt::format("edge {}", edge),
                                  in_quotes(original_.node(node).id), in_quotes(spec.levels[level]), cause));
  };
  if (const auto [earlier, fresh] = kept_.emplace(state, edge); !fresh) {
    if (earlier->second == edge) return;
    throw conflict("another supplier of it is kept too");
  }
  if ((edge == kFacility ? facility_cost(spec, node, level) : spec.edges[edge].cost[level]) == kNotAllowed) {
    throw conflict("it is forbidden or not allowed");
  }
  if (level == 0) {
    if (spec.trunk_path) std::erase(spec.trunk_path->from, node);
    if (spec.trunk_path ? spec.trunk_path->from.empty() : std::ranges::count(spec.roots, node) > 0) {
      throw conflict("that node is a source");
    }
    spec.nodes[node].level = 0;
    spec.nodes[node].prize.reset();
    return;
  }
  if (edge != kFacility) facility_cost(spec, node, level) = kNotAllowed;
  const int customer =
      add_node(spec, fmt::format("{} (kept on {})", spec.nodes[node].id, spec.levels[level]));
  spec.nodes[customer].level = level;
  const int drop = add_edge(spec, node, customer, true);
  spec.edges[drop].cost[level] = 0;
  stand_in_links_.push_back({drop, node, customer, level});
}

void EditedProblem::close_other_entries(TreeSpec& spec, int edge, bool at_head) {
  const TreeEdge& item = original_.edge(edge);
  const int node = at_head ? item.to : item.from;
  std::vector<int> closed;
  for (auto it = kept_.lower_bound({node, 0}); it != kept_.end() && it->first.first == node; ++it) {
    if (it->second != edge) closed.push_back(it->first.second);
  }
  if (closed.empty() || item.from == item.to) return;
  if (item.oneway) {
    for (const int level : closed) spec.edges[edge].cost[level] = kNotAllowed;
    return;
  }
  const int gate = add_node(spec, fmt::format("{} (on edge {})", spec.nodes[node].id, edge));
  const Gate& ways =
      gates_[gate] = {node, add_edge(spec, node, gate, false), add_edge(spec, node, gate, true)};
  (at_head ? spec.edges[edge].to : spec.edges[edge].from) = gate;
  for (int level = 0; level < original_.level_count(); ++level) {
    spec.edges[std::ranges::count(closed, level) > 0 ? ways.outward : ways.two_way].cost[level] = 0;
  }
}

TreeDesign EditedProblem::to_edited(const TreeDesign& design) const {
  const auto allowed = [&](int edge, int level) { return problem_.edge(edge).cost[level] != kNotAllowed; };
  TreeDesign edited;
  edited.links = stand_in_links_;
  for (const TreeLink& link : design.links) {
    const TreeEdge& edge = problem_.edge(link.edge);
    const bool forward = link.from == original_.edge(link.edge).from;
    const int from = forward ? edge.from : edge.to;
    const int to = forward ? edge.to : edge.from;
    if (!allowed(link.edge, link.level) || (has_gate(to) && !allowed(gates_.at(to).two_way, link.level)))
      continue;
    edited.links.push_back({link.edge, from, to, link.level});
    if (has_gate(to)) edited.links.push_back({gates_.at(to).two_way, to, link.to, link.level});
    if (has_gate(from)) {
      const Gate& gate = gates_.at(from);
      edited.links.push_back(
          {allowed(gate.two_way, link.level) ? gate.two_way : gate.outward, link.from, from, link.level});
    }
  }
  for (const TreeFacility& facility : design.facilities) {
    if (problem_.facility_cost(facility.node, facility.level - 1) != kNotAllowed)
      edited.facilities.push_back(facility);
  }
  for (const TreeCustomer& customer : design.customers) {
    if (!kept_.contains({customer.node, 0})) edited.customers.push_back(customer);
  }
  return edited;
}

TreeDesign EditedProblem::to_original(TreeDesign design) const {
  std::set<State> passed_gates;
  for (const TreeLink& link : design.links) {
    if (link.edge >= original_.edge_count() && has_gate(link.from))
      passed_gates.emplace(link.from, link.level);
  }
  std::erase_if(design.links, [&](const TreeLink& link) {
    return link.edge >= original_.edge_count() ||
           (has_gate(link.to) && !passed_gates.contains({link.to, link.level}));
  });
  for (TreeLink& link : design.links) {
    if (has_gate(link.from)) link.from = gates_.at(link.from).node;
    if (has_gate(link.to)) link.to = gates_.at(link.to).node;
  }
  std::erase_if(design.customers, [&](const TreeCustomer& customer) {
    return customer.node >= original_.node_count() || !original_.node(customer.node).level;
  });
  return design;
}

}  // namespace tiernet
