// The `tree` problem: a source feeds customers through links of several levels. See docs/tree.md.
// Nodes, edges and levels are named by their index; level 0 is the highest.
#pragma once

#include <span>

#include "tiernet/network.hpp"

namespace tiernet {

struct TreeNode {
  std::string id;
  std::optional<double> x, y;
  std::optional<int> level;     ///< Makes it a customer, of this level or a higher one.
  std::optional<double> prize;  ///< The customer may be left out at this cost.
  double load = 1;
  std::vector<double> facility_cost;  ///< Entry k steps from level k to k+1. Empty takes the default.
};

struct TreeEdge {
  int from = 0;
  int to = 0;
  std::vector<double> cost;  ///< One per level.
  bool oneway = false;
  double length = 0;
  double trench_cost = 0;  ///< Paid once if any level uses the edge.
  std::string id;          ///< May be empty.
};

struct TrunkPath {
  std::vector<int> from;
  std::vector<int> to;
};

/// The fields of a tree problem, not yet validated.
struct TreeSpec {
  std::string name;
  std::vector<std::string> levels;
  std::vector<TreeNode> nodes;
  std::vector<TreeEdge> edges;
  std::vector<int> roots;
  std::optional<TrunkPath> trunk_path;  ///< In place of `roots`.
  bool strict_tree = false;
  std::vector<double> facility_cost;      ///< The default for nodes. Empty means free.
  std::vector<double> facility_capacity;  ///< One per step down, or empty.
  std::vector<double> reach;              ///< One per level, or empty.
};

/// A cable or pipe of a catalogue. Its costs and its drop are per unit of length.
struct LinkType {
  std::string name;
  double capacity = kNoLimit;
  double cost = 0;
  double load_cost = 0;  ///< Per unit of load as well.
  double drop = 0;       ///< At a load of 1.
};

struct FacilityType {
  std::string name;
  double capacity = kNoLimit;
  double cost = 0;  ///< Added to the node's facility cost.
};

/// How customers' loads add up when they do not all peak at once. The default is their plain sum.
struct Simultaneity {
  double floor = 1;
  double exponent = 0;
};

/// The fields that size a tree. Each list is empty, or has one entry for each level or step down.
struct TreeSizes {
  std::vector<std::vector<LinkType>> link_types{};          ///< By level. A level with none is not sized.
  std::vector<std::vector<FacilityType>> facility_types{};  ///< By step down, likewise.
  std::vector<Simultaneity> simultaneity{};                 ///< By level.
  std::vector<double> max_drop{};                           ///< By level; kNoLimit for none.
  std::vector<double> drop_exponent{};                      ///< By level; 1 if the list is empty.
};

/// The fields on money and protection. Each default asks for nothing.
struct TreeGoals {
  double budget = kNoLimit;  ///< The most that links, spare links, facilities and trenches may cost together.
  double min_served_load = 0;
  double max_cut_load = kNoLimit;  ///< The most load that one cut edge may take off the highest level.
  std::vector<bool> reliable{};    ///< By edge: it is never the one that is cut. Missing entries are false.
};

/// A validated tree problem. It never changes.
class TreeProblem {
 public:
  /// Throws InputError, naming the field and the cause.
  explicit TreeProblem(TreeSpec spec);
  TreeProblem(TreeSpec spec, TreeSizes sizes);
  TreeProblem(TreeSpec spec, TreeSizes sizes, TreeGoals goals);

  /// A problem with another spec of as many levels, and everything else from this one.
  TreeProblem with_spec(TreeSpec spec) const;
  TreeProblem with_goals(TreeGoals goals) const;

  const TreeSpec& spec() const { return spec_; }
  const TreeSizes& sizes() const { return sizes_; }
  const TreeGoals& goals() const { return goals_; }
  int level_count() const { return static_cast<int>(spec_.levels.size()); }
  int node_count() const { return static_cast<int>(spec_.nodes.size()); }
  int edge_count() const { return static_cast<int>(spec_.edges.size()); }
  const TreeNode& node(int index) const { return spec_.nodes[index]; }
  const TreeEdge& edge(int index) const { return spec_.edges[index]; }

  /// The cost of stepping from level `step` to `step + 1` at a node, with defaults applied.
  double facility_cost(int node, int step) const {
    const auto& own = spec_.nodes[node].facility_cost;
    if (!own.empty()) return own[step];
    return spec_.facility_cost.empty() ? 0 : spec_.facility_cost[step];
  }
  double facility_capacity(int step) const {
    return spec_.facility_capacity.empty() ? kNoLimit : spec_.facility_capacity[step];
  }
  double reach(int level) const { return spec_.reach.empty() ? kNoLimit : spec_.reach[level]; }

  /// The catalogue of a level, which is empty if the level is not sized.
  std::span<const LinkType> link_types(int level) const {
    return sizes_.link_types.empty() ? std::span<const LinkType>() : sizes_.link_types[level];
  }
  std::span<const FacilityType> facility_types(int step) const {
    return sizes_.facility_types.empty() ? std::span<const FacilityType>() : sizes_.facility_types[step];
  }
  Simultaneity simultaneity(int level) const {
    return sizes_.simultaneity.empty() ? Simultaneity() : sizes_.simultaneity[level];
  }
  double max_drop(int level) const { return sizes_.max_drop.empty() ? kNoLimit : sizes_.max_drop[level]; }
  double drop_exponent(int level) const {
    return sizes_.drop_exponent.empty() ? 1 : sizes_.drop_exponent[level];
  }

  bool is_protected() const { return goals_.max_cut_load != kNoLimit; }
  bool is_reliable(int edge) const {
    return static_cast<std::size_t>(edge) < goals_.reliable.size() && goals_.reliable[edge];
  }

 private:
  TreeSpec spec_;
  TreeSizes sizes_;
  TreeGoals goals_;
};

struct TreeLink {
  int edge = 0;
  int from = 0;  ///< The end nearer the supply.
  int to = 0;
  int level = 0;
};

struct TreeFacility {
  int node = 0;
  int level = 0;  ///< The level that it feeds, so 1 or more.
};

struct TreeCustomer {
  int node = 0;
  std::optional<int> level;  ///< The level that it takes; none if it is left out.
};

/// The size of one link or facility. Both members are unset where its level or step has no catalogue.
struct PartSize {
  std::optional<int>
      type{};  ///< An index into the catalogue. If unset, the cheapest type that holds the load.
  std::optional<double> load{};  ///< For information: `check` works every load out for itself.
};

/// A link of the highest level that carries nothing in normal use. Its ends are in either order.
struct SpareLink {
  int edge = 0;
  int from = 0;
  int to = 0;
  std::optional<int> type{};  ///< An index into the catalogue. If unset, the cheapest that holds its ring.
};

struct TreeDesign : Outcome {
  std::vector<TreeLink> links;
  std::vector<TreeFacility> facilities;    ///< Every step down, free ones too.
  std::vector<TreeCustomer> customers;     ///< One that is not listed takes the highest level at its node.
  std::vector<PartSize> link_sizes{};      ///< One for each link, or empty.
  std::vector<PartSize> facility_sizes{};  ///< One for each facility, or empty.
  std::vector<SpareLink> spare_links{};    ///< Only with `max_cut_load`.
};

/// The cheapest design found within the options' limits, with a proved bound. It has passed `check`.
TreeDesign solve(const TreeProblem& problem, const SolveOptions& options = {});

/// The same, starting from an earlier design. The result is no dearer than `start` if that passes `check`;
/// if it does not, its links still guide the first search.
TreeDesign solve(const TreeProblem& problem, const SolveOptions& options, const TreeDesign& start);

/// Solves the problem once for each budget, in place of its own, within one time limit for them all. The
/// solves share their designs and bounds. The results are in the order of the budgets.
std::vector<TreeDesign> solve_budgets(const TreeProblem& problem, const SolveOptions& options,
                                      const std::vector<double>& budgets);

/// Prices a design and lists every rule that it breaks. It shares no code with the solver.
CheckResult check(const TreeProblem& problem, const TreeDesign& design);

}  // namespace tiernet
