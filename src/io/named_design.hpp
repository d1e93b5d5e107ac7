// A design as its file has it, in names, and the way from names to a problem's indices.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/node_index.hpp"
#include "tiernet/tree.hpp"

namespace tiernet {

struct NamedSize {
  std::optional<std::string> type;
  std::optional<double> load;
};

struct NamedLink {
  std::optional<int> edge;
  std::string from, to, level;
  NamedSize size{};
  std::string name{};  ///< The short one that a plan gave it.
};

/// A facility or a customer.
struct NamedStop {
  std::string node;
  std::optional<std::string> level;
  NamedSize size{};  ///< Of a facility, like the next.
  std::string name{};
};

struct NamedTreeDesign {
  TreeDesign claims;  ///< Everything but the lists.
  std::vector<NamedLink> links;
  std::vector<NamedStop> facilities;
  std::vector<NamedStop> customers;
  std::vector<NamedLink> spare_links{};  ///< They name no level.
  std::optional<double> build_cost{};
};

NamedTreeDesign parse_tree_design(std::string text);
NamedTreeDesign read_named_tree_design(const std::filesystem::path& path);

/// Throws InputError for a name that the problem lacks.
TreeDesign resolve(const TreeProblem& problem, const NamedTreeDesign& named);

/// By edge: whether it holds one of the design's links of the highest level, and so can hold no spare link.
std::vector<bool> edges_of_highest_links(const TreeProblem& problem, const TreeDesign& design);

class TreeNames {
 public:
  /// The problem must outlive this.
  explicit TreeNames(const TreeProblem& problem)
      : problem_(problem),
        nodes_(problem.spec().nodes),
        levels_(problem.spec().levels.begin(), problem.spec().levels.end()) {}

  std::optional<int> node(std::string_view id) const { return nodes_.find_as_typed(id); }
  std::span<const std::string_view> node_ids() const { return nodes_.ids(); }
  std::optional<int> level(std::string_view name) const;
  /// The cheapest edge that allows the link; failing that, any between the two nodes. Those that are `taken`
  /// come last.
  std::optional<int> edge_between(int from, int to, int level, const std::vector<bool>& taken = {});

 private:
  const TreeProblem& problem_;
  NodeIndex nodes_;
  std::vector<std::string_view> levels_;
  std::unordered_multimap<std::int64_t, int> edges_;  // By their ends. Filled on first use.
};

}  // namespace tiernet
