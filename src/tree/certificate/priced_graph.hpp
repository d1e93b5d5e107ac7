// The arcs of a tree problem as the verifier of prices sees them, with what each can carry. It shares no code
// with the solver, and docs/certificates.md states its numbering.
#pragma once

#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::verifying {

/// Thrown for a certificate that does not fit its problem.
struct Malformed {
  std::string cause;
};

enum class Step : char { link, facility, serve, leave_out, trunk_start, trunk_end };

/// The number by which a certificate names an arc. `at` is a node, or for a link twice its edge, plus 1
/// backwards.
inline int arc_number(const TreeProblem& problem, Step step, int at, int level) {
  const int levels = problem.level_count();
  const int nodes = problem.node_count();
  const int links = 2 * problem.edge_count() * levels;
  if (step == Step::link) return at * levels + level;
  if (step == Step::facility || step == Step::trunk_start) return links + level * nodes + at;
  if (step == Step::serve) return links + (levels + level) * nodes + at;
  return links + (2 * levels + (step == Step::leave_out ? 0 : 1)) * nodes + at;
}

struct Option {
  double cost = 0;  ///< Per unit of length for a link, like the next.
  double rate = 0;  ///< For each unit of the customers' plain sum, at least.
  double room = 0;  ///< The largest plain sum that could fit.
};

struct PricedArc {
  Step step = Step::link;
  int level = 0;
  int tail = 0;  ///< A state, like the next.
  int head = 0;
  int edge = -1;
  int route = 0;  ///< The number of the arc that stands for it on every level.
  double cost = 0;
  double length = 0;  ///< 1 for a facility.
  double room = -1;   ///< The most that it carries. Negative if no design needs the arc.
};

class PricedGraph {
 public:
  explicit PricedGraph(const TreeProblem& problem);

  const TreeProblem& problem() const { return problem_; }
  /// Where every supply starts. It also stands for the highest level at a root, or at a trunk path's only
  /// start.
  int origin() const { return origin_; }
  int arc_count() const { return static_cast<int>(arcs_.size()); }
  const PricedArc& arc(int number) const { return arcs_[number]; }
  bool is_open(int number) const { return arcs_[number].room >= 0; }
  /// The open ones.
  const std::vector<int>& arcs_into(int state) const { return into_[state]; }
  /// A customer's being dealt with, or the end of the trunk path.
  bool is_terminal(int state) const;
  double load(int terminal) const;
  /// The first level's state of the same node. A terminal that is no more than its node counts as that too.
  int place(int state) const;
  /// The sizes of an open arc that hold those who cannot do without its head.
  std::vector<Option> options(const PricedArc& arc) const;
  /// The least rate of those, times the length.
  double toll(const PricedArc& arc) const;
  double reach(int level) const { return reach_[level]; }

 private:
  int state(int node, int level) const;
  void add(Step step, int at, int level, int tail, int head, double cost, double length);
  void add_links(int index);
  void add_steps(int node);
  void list_options();
  double largest_sum(double capacity, Simultaneity rule) const;
  Option option(double capacity, double cost, double load_cost, Simultaneity rule) const;
  const std::vector<Option>& all_options(const PricedArc& arc) const;
  void bound_loads();

  const TreeProblem& problem_;
  int nodes_;
  int levels_;
  int origin_;
  std::vector<bool> is_source_;
  std::vector<PricedArc> arcs_;
  std::vector<std::vector<int>> into_;
  std::vector<double> loads_;                      // Those above 0, rising.
  double unit_ = 0;                                // Of which every sum is a multiple, or 0.
  std::vector<std::vector<Option>> link_options_;  // By level, like the next two.
  std::vector<std::vector<Option>> facility_options_;
  std::vector<double> reach_;
  std::vector<double> least_sum_;  // By state.
};

}  // namespace tiernet::verifying
