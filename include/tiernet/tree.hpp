// The `tree` problem: a source feeds customers through links of several levels. See docs/tree.md.
// Nodes, edges and levels are named by their index; level 0 is the highest.
#pragma once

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

/// A validated tree problem. It never changes.
class TreeProblem {
 public:
  /// Throws InputError, naming the field and the cause.
  explicit TreeProblem(TreeSpec spec);

  const TreeSpec& spec() const { return spec_; }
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

 private:
  TreeSpec spec_;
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

struct TreeDesign : Outcome {
  std::vector<TreeLink> links;
  std::vector<TreeFacility> facilities;  ///< Every step down, free ones too.
  std::vector<TreeCustomer> customers;   ///< One that is not listed takes the highest level at its node.
};

/// The cheapest design found within the options' limits, with a proved bound. It has passed `check`.
TreeDesign solve(const TreeProblem& problem, const SolveOptions& options = {});

/// The same, starting from an earlier design. The result is no dearer than `start` if that passes `check`;
/// if it does not, its links still guide the first search.
TreeDesign solve(const TreeProblem& problem, const SolveOptions& options, const TreeDesign& start);

/// Prices a design and lists every rule that it breaks. It shares no code with the solver.
CheckResult check(const TreeProblem& problem, const TreeDesign& design);

}  // namespace tiernet
