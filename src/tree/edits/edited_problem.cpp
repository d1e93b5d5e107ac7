#include "tree/edits/edited_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_set>

#include "core/display.hpp"
#include "core/validation.hpp"

namespace tiernet {
namespace {

constexpr int kOwnFacility = -1;

int add_stand_in_node(TreeSpec& spec, std::string id) {
  TreeNode& node = spec.nodes.emplace_back();
  node.id = std::move(id);
  node.load = 0;
  node.facility_cost.assign(spec.levels.size() - 1, kNotAllowed);
  return static_cast<int>(spec.nodes.size()) - 1;
}

// On no level yet.
int add_free_edge(TreeSpec& spec, int from, int to, bool oneway) {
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

// `sizes` has an entry for each part, or none.
template <class Part, class Test>
void erase_parts(std::vector<Part>& parts, std::vector<PartSize>& sizes, const Test& is_gone) {
  std::size_t left = 0;
  for (std::size_t i = 0; i < sizes.size() && i < parts.size(); ++i) {
    if (!is_gone(parts[i])) sizes[left++] = sizes[i];
  }
  sizes.resize(left);
  std::erase_if(parts, is_gone);
}

void make_ids_unique(TreeSpec& spec) {
  std::unordered_set<std::string_view> taken(spec.nodes.size());
  for (TreeNode& node : spec.nodes) {
    while (!taken.insert(node.id).second) node.id += '\'';
  }
}

}  // namespace

EditedProblem::EditedProblem(const TreeProblem& original, const Edits& edits)
    : original_(original), problem_(original.with_spec(build(edits))) {}

void EditedProblem::require_valid(const TreeProblem& problem, const Edits& edits) {
  const auto links = [&](std::string_view list, const std::vector<TreeLink>& items, bool is_kept) {
    validation::each(list, items.size(), [&](int i) {
      validation::index(items[i].edge, problem.edge_count(), "edge", "edge");
      validation::index(items[i].level, problem.level_count(), "level", "level");
      const TreeEdge& edge = problem.edge(items[i].edge);
      if (is_kept && items[i].to != edge.to && (edge.oneway || items[i].to != edge.from))
        throw InputError(fmt::format("the edge does not lead to node {}", items[i].to));
    });
  };
  const auto facilities = [&](std::string_view list, const std::vector<TreeFacility>& items) {
    validation::each(list, items.size(), [&](int i) {
      validation::index(items[i].node, problem.node_count(), "node");
      validation::index(items[i].level, problem.level_count(), "level", "level");
      if (items[i].level == 0) throw InputError("no facility feeds the highest level");
    });
  };
  links("keep_links", edits.keep_links, true);
  links("forbid_links", edits.forbid_links, false);
  facilities("keep_facilities", edits.keep_facilities);
  facilities("forbid_facilities", edits.forbid_facilities);
}

TreeSpec EditedProblem::build(const Edits& edits) {
  require_valid(original_, edits);
  TreeSpec spec = original_.spec();
  for (const TreeLink& link : edits.forbid_links) spec.edges[link.edge].cost[link.level] = kNotAllowed;
  for (const auto& [node, level] : edits.forbid_facilities) facility_cost(spec, node, level) = kNotAllowed;
  for (const TreeLink& link : edits.keep_links) keep(spec, {link.to, link.level}, link.edge);
  for (const auto& [node, level] : edits.keep_facilities) keep(spec, {node, level}, kOwnFacility);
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
                                  edge == kOwnFacility ? "the facility" : fmt::format("edge {}", edge),
                                  in_quotes(original_.node(node).id), in_quotes(spec.levels[level]), cause));
  };
  if (const auto [earlier, fresh] = kept_.emplace(state, edge); !fresh) {
    if (earlier->second == edge) return;
    throw conflict("another supplier of it is kept too");
  }
  if ((edge == kOwnFacility ? facility_cost(spec, node, level) : spec.edges[edge].cost[level]) ==
      kNotAllowed) {
    throw conflict("it is forbidden or not allowed");
  }
  if (level == 0) {
    if (spec.trunk_path) std::erase(spec.trunk_path->from, node);
    if (spec.trunk_path ? spec.trunk_path->from.empty() : std::ranges::count(spec.roots, node) > 0) {
      throw conflict("that node is a source");
    }
  }
  if (level == 0 && spec.trunk_path) {
    if (!spec.nodes[node].level) spec.nodes[node].load = 0;
    spec.nodes[node].level = 0;
    spec.nodes[node].prize.reset();
    return;
  }
  if (level > 0 && edge != kOwnFacility) facility_cost(spec, node, level) = kNotAllowed;
  const int customer =
      add_stand_in_node(spec, fmt::format("{} (kept on {})", spec.nodes[node].id, spec.levels[level]));
  spec.nodes[customer].level = level;
  const int drop = add_free_edge(spec, node, customer, true);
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
  const int gate = add_stand_in_node(spec, fmt::format("{} (on edge {})", spec.nodes[node].id, edge));
  const Gate& ways =
      gates_[gate] = {node, add_free_edge(spec, node, gate, false), add_free_edge(spec, node, gate, true)};
  (at_head ? spec.edges[edge].to : spec.edges[edge].from) = gate;
  for (int level = 0; level < original_.level_count(); ++level) {
    spec.edges[std::ranges::count(closed, level) > 0 ? ways.outward : ways.two_way].cost[level] = 0;
  }
}

TreeDesign EditedProblem::to_edited(const TreeDesign& design) const {
  const auto allowed = [&](int edge, int level) { return problem_.edge(edge).cost[level] != kNotAllowed; };
  TreeDesign edited;
  const auto add = [&](const TreeLink& link, PartSize size) {
    edited.links.push_back(link);
    if (!design.link_sizes.empty()) edited.link_sizes.push_back(size);
  };
  for (const TreeLink& link : stand_in_links_) add(link, {});
  for (std::size_t i = 0; i < design.links.size(); ++i) {
    const TreeLink& link = design.links[i];
    const TreeEdge& edge = problem_.edge(link.edge);
    const bool forward = link.from == original_.edge(link.edge).from;
    const int from = forward ? edge.from : edge.to;
    const int to = forward ? edge.to : edge.from;
    if (!allowed(link.edge, link.level) || (has_gate(to) && !allowed(gates_.at(to).two_way, link.level)))
      continue;
    add({link.edge, from, to, link.level}, i < design.link_sizes.size() ? design.link_sizes[i] : PartSize());
    if (has_gate(to)) add({gates_.at(to).two_way, to, link.to, link.level}, {});
    if (has_gate(from)) {
      const Gate& gate = gates_.at(from);
      add({allowed(gate.two_way, link.level) ? gate.two_way : gate.outward, link.from, from, link.level}, {});
    }
  }
  edited.facilities = design.facilities;
  edited.facility_sizes = design.facility_sizes;
  erase_parts(edited.facilities, edited.facility_sizes, [&](const TreeFacility& facility) {
    return problem_.facility_cost(facility.node, facility.level - 1) == kNotAllowed;
  });
  for (const TreeCustomer& customer : design.customers) {
    if (!original_.spec().trunk_path || !kept_.contains({customer.node, 0}))
      edited.customers.push_back(customer);
  }
  for (const TreeLink& link : stand_in_links_) edited.customers.push_back({link.to, link.level});
  return edited;
}

TreeDesign EditedProblem::to_original(TreeDesign design) const {
  std::set<State> passed_gates;
  for (const TreeLink& link : design.links) {
    if (link.edge >= original_.edge_count() && has_gate(link.from))
      passed_gates.emplace(link.from, link.level);
  }
  erase_parts(design.links, design.link_sizes, [&](const TreeLink& link) {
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
