#include "io/json/tree_json_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/json/json_document.hpp"
#include "io/json/tree_sizes_json.hpp"
#include "tiernet/io.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

std::string json_numbers(const std::vector<double>& values) {
  return json_list(values, json_number);
}

template <class Type>
void add_type(std::string& text, std::optional<int> type, std::span<const Type> types) {
  if (type && (*type < 0 || *type >= static_cast<int>(types.size())))
    throw InputError(fmt::format("the design names type {}, which its catalogue does not have", *type));
  if (type) add_json(text, "type", json_string(types[*type].name));
}

template <class Type>
void add_size(std::string& text, const std::vector<PartSize>& sizes, std::size_t index,
              std::span<const Type> types) {
  if (index >= sizes.size()) return;
  const auto& [type, load] = sizes[index];
  add_type(text, type, types);
  if (load) add_json(text, "load", json_number(load));
}

// Without prizes it is the objective, which spares large problems a ledger.
std::optional<double> build_cost_of(const TreeProblem& problem, const TreeDesign& design) {
  const auto has_prize = [](const TreeNode& node) { return node.prize.has_value(); };
  if (!design.objective || std::ranges::none_of(problem.spec().nodes, has_prize)) return design.objective;
  return Ledger(problem, design).build_cost();
}

}  // namespace

std::string to_json(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  const auto id = [&](int node) { return json_string(spec.nodes[node].id); };
  JsonDocument document("tree");
  if (!spec.name.empty()) document.field("name", json_string(spec.name));
  document.field("levels", json_list(spec.levels, json_string));
  if (spec.trunk_path) {
    document.field("trunk_path",
                   fmt::format(R"({{"from": {}, "to": {}}})", json_list(spec.trunk_path->from, id),
                               json_list(spec.trunk_path->to, id)));
  } else {
    document.field("roots", json_list(spec.roots, id));
  }
  if (spec.strict_tree) document.field("strict_tree", "true");
  if (!spec.facility_cost.empty()) document.field("facility_cost", json_numbers(spec.facility_cost));
  if (!spec.facility_capacity.empty())
    document.field("facility_capacity", json_numbers(spec.facility_capacity));
  if (!spec.reach.empty()) document.field("reach", json_numbers(spec.reach));
  write_size_fields(problem.sizes(), document);
  const TreeGoals& goals = problem.goals();
  if (goals.budget != kNoLimit) document.field("budget", json_number(goals.budget));
  if (goals.min_served_load != 0) document.field("min_served_load", json_number(goals.min_served_load));
  if (problem.is_protected()) document.field("max_cut_load", json_number(goals.max_cut_load));
  document.objects("nodes", spec.nodes, [&](std::string& text, const TreeNode& node) {
    add_json(text, "id", json_string(node.id));
    if (node.x) add_json(text, "x", json_number(node.x));
    if (node.y) add_json(text, "y", json_number(node.y));
    if (node.level) add_json(text, "level", json_string(spec.levels[*node.level]));
    if (node.prize) add_json(text, "prize", json_number(node.prize));
    if (node.load != 1) add_json(text, "load", json_number(node.load));
    if (!node.facility_cost.empty()) add_json(text, "facility_cost", json_numbers(node.facility_cost));
  });
  document.objects("edges", spec.edges, [&](std::string& text, const TreeEdge& edge) {
    if (!edge.id.empty()) add_json(text, "id", json_string(edge.id));
    add_json(text, "from", id(edge.from));
    add_json(text, "to", id(edge.to));
    add_json(text, "cost", json_numbers(edge.cost));
    if (edge.oneway) add_json(text, "oneway", "true");
    if (edge.length != 0) add_json(text, "length", json_number(edge.length));
    if (edge.trench_cost != 0) add_json(text, "trench_cost", json_number(edge.trench_cost));
    if (problem.is_reliable(static_cast<int>(&edge - spec.edges.data()))) add_json(text, "reliable", "true");
  });
  return document.finish();
}

std::string to_json(const TreeProblem& problem, const TreeDesign& design, const std::vector<JsonField>& extra,
                    const std::vector<std::string>& link_names,
                    const std::vector<std::string>& facility_names) {
  const auto id = [&](int node) { return json_string(problem.spec().nodes.at(node).id); };
  const auto level = [&](int index) { return json_string(problem.spec().levels.at(index)); };
  JsonDocument document("tree");
  document.outcome(design);
  document.field("build_cost", json_number(build_cost_of(problem, design)));
  for (const JsonField& field : extra) document.field(field.name, field.json);
  document.objects("links", design.links, [&](std::string& text, const TreeLink& link) {
    add_json(text, "edge", fmt::to_string(link.edge));
    add_json(text, "from", id(link.from));
    add_json(text, "to", id(link.to));
    add_json(text, "level", level(link.level));
    add_size(text, design.link_sizes, &link - design.links.data(), problem.link_types(link.level));
    if (!link_names.empty()) add_json(text, "name", json_string(link_names[&link - design.links.data()]));
  });
  if (problem.is_protected() || !design.spare_links.empty()) {
    document.objects("spare_links", design.spare_links, [&](std::string& text, const SpareLink& spare) {
      add_json(text, "edge", fmt::to_string(spare.edge));
      add_json(text, "from", id(spare.from));
      add_json(text, "to", id(spare.to));
      add_type(text, spare.type, problem.link_types(0));
    });
  }
  document.objects("facilities", design.facilities, [&](std::string& text, const TreeFacility& facility) {
    add_json(text, "node", id(facility.node));
    add_json(text, "level", level(facility.level));
    if (facility.level == 0) return;
    add_size(text, design.facility_sizes, &facility - design.facilities.data(),
             problem.facility_types(facility.level - 1));
    if (!facility_names.empty())
      add_json(text, "name", json_string(facility_names[&facility - design.facilities.data()]));
  });
  document.objects("customers", design.customers, [&](std::string& text, const TreeCustomer& customer) {
    add_json(text, "node", id(customer.node));
    add_json(text, "level", customer.level ? level(*customer.level) : "null");
  });
  return document.finish();
}

std::string to_json(const TreeProblem& problem, const TreeDesign& design) {
  return to_json(problem, design, {});
}

}  // namespace tiernet
