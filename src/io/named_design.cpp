#include "io/named_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "io/formats.hpp"
#include "io/tables/design_table.hpp"

namespace tiernet {

std::optional<int> TreeNames::level(std::string_view name) const {
  return name.empty() && levels_.size() == 1 ? 0 : find_word(name, levels_);
}

std::optional<int> TreeNames::edge_between(int from, int to, int level, const std::vector<bool>& taken) {
  const auto key = [](int a, int b) { return std::int64_t{std::min(a, b)} << 32 | std::max(a, b); };
  if (edges_.empty()) {
    for (int i = 0; i < problem_.edge_count(); ++i)
      edges_.emplace(key(problem_.edge(i).from, problem_.edge(i).to), i);
  }
  const auto rank = [&](const auto& entry) {
    const TreeEdge& edge = problem_.edge(entry.second);
    return std::tuple(!taken.empty() && taken[entry.second], edge.oneway && edge.from != from,
                      edge.cost[level] + edge.trench_cost, entry.second);
  };
  const auto [first, last] = edges_.equal_range(key(from, to));
  if (first == last) return std::nullopt;
  return std::ranges::min_element(first, last, {}, rank)->second;
}

std::vector<bool> edges_of_highest_links(const TreeProblem& problem, const TreeDesign& design) {
  std::vector<bool> taken(problem.edge_count());
  for (const TreeLink& link : design.links) {
    if (link.level == 0 && link.edge >= 0 && link.edge < problem.edge_count()) taken[link.edge] = true;
  }
  return taken;
}

TreeDesign resolve(const TreeProblem& problem, const NamedTreeDesign& named) {
  TreeNames names(problem);
  std::string_view list;
  std::size_t index = 0;
  const auto entry = [&] { return Origin{.field = fmt::format("{}[{}]", list, index)}; };
  const auto error = [&](const std::string& cause) {
    return InputError("the problem has no " + cause, entry());
  };
  const auto node = [&](const std::string& id) {
    if (const auto found = names.node(id)) return *found;
    throw InputError(no_such_node(id, names.node_ids()), entry());
  };
  const auto level = [&](const std::string& name) {
    if (const auto found = names.level(name)) return *found;
    const std::vector<std::string_view> known(problem.spec().levels.begin(), problem.spec().levels.end());
    throw error("level " + in_quotes(name) + did_you_mean(name, known));
  };
  const auto size = [&](const NamedSize& item, const auto& types, int of_level) {
    PartSize found{.load = item.load};
    if (!item.type) return found;
    std::vector<std::string_view> known;
    for (const auto& type : types) known.emplace_back(type.name);
    const auto same = std::ranges::find(known, *item.type);
    found.type = same != known.end() ? static_cast<int>(same - known.begin()) : find_word(*item.type, known);
    if (found.type) return found;
    throw error(fmt::format("type {} for level {}{}", in_quotes(*item.type),
                            in_quotes(problem.spec().levels[of_level]), did_you_mean(*item.type, known)));
  };

  const auto on_edge = [&](const NamedLink& item, int of_level, const std::vector<bool>& taken) {
    const int from = node(item.from), to = node(item.to);
    const auto edge = item.edge ? item.edge : names.edge_between(from, to, of_level, taken);
    if (!edge) throw error(fmt::format("edge between {} and {}", in_quotes(item.from), in_quotes(item.to)));
    return TreeLink{*edge, from, to, of_level};
  };

  TreeDesign design = named.claims;
  for (list = "links", index = 0; index < named.links.size(); ++index) {
    const NamedLink& item = named.links[index];
    const TreeLink link = on_edge(item, level(item.level), {});
    design.links.push_back(link);
    design.link_sizes.push_back(size(item.size, problem.link_types(link.level), link.level));
  }
  const std::vector<bool> taken = edges_of_highest_links(problem, design);
  for (list = "spare_links", index = 0; index < named.spare_links.size(); ++index) {
    const NamedLink& item = named.spare_links[index];
    const TreeLink link = on_edge(item, 0, taken);
    design.spare_links.push_back(
        {link.edge, link.from, link.to, size(item.size, problem.link_types(0), 0).type});
  }
  for (list = "facilities", index = 0; index < named.facilities.size(); ++index) {
    const NamedStop& item = named.facilities[index];
    const TreeFacility facility{node(item.node), level(item.level.value_or(""))};
    design.facilities.push_back(facility);
    const auto types =
        facility.level > 0 ? problem.facility_types(facility.level - 1) : std::span<const FacilityType>();
    design.facility_sizes.push_back(size(item.size, types, facility.level));
  }
  for (list = "customers", index = 0; index < named.customers.size(); ++index) {
    const NamedStop& item = named.customers[index];
    design.customers.push_back(
        {node(item.node), item.level ? std::optional(level(*item.level)) : std::nullopt});
  }
  // Programs that know nothing of sizes add and remove parts freely, so lists with nothing in them stay
  // empty.
  for (std::vector<PartSize>* sizes : {&design.link_sizes, &design.facility_sizes}) {
    if (std::ranges::none_of(*sizes, [](const PartSize& part) { return part.type || part.load; }))
      sizes->clear();
  }
  return design;
}

NamedTreeDesign read_named_tree_design(const std::filesystem::path& path) {
  return read_design_file(path, Kind::tree, parse_tree_design);
}

TreeDesign parse_design(std::string text, const TreeProblem& problem) {
  return resolve(problem, parse_tree_design(std::move(text)));
}

TreeDesign read_design(const std::filesystem::path& path, const TreeProblem& problem) {
  return read_design_file(path, Kind::tree,
                          [&](std::string json) { return parse_design(std::move(json), problem); });
}

}  // namespace tiernet
