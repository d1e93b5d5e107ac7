// A revision as a plain tree problem, so that the solver need not know of it.
//
// A ban is a cost that is not allowed. To keep a supplier of node v on level k, all of v's other suppliers on
// that level are banned, and v gets a stand-in customer without load that only level k can reach, unless
// something else that is kept needs it anyway. A two-way edge at v must then be one-way on level k alone, yet
// pay for one trench. So it ends at a new node, a gate, from which free edges lead on to v as each level
// allows. On a trunk path, which cannot branch, a gate on the kept edge is the stand-in. The new edges have
// no length, so their types cost nothing and drop nothing, and each carries what a real link beside it does,
// or nothing.
//
// Three things are only relaxed, so that the bound holds and mending.hpp has to complete the design:
//
// - Protection needs the highest level's edges in both directions. There, a kept edge is paid in advance, and
//   both its ends get a stand-in.
// - A standing facility gets its share of the change cost off its own. What exceeds that is the prize of a
//   stand-in on the level above it.
// - A far area is one stand-in. With simultaneity, no single load is right for every part above it.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "tree/edits/pins.hpp"

namespace tiernet::tree {

class EditedProblem {
 public:
  /// The original must outlive this. Throws InputError for pins that contradict it or each other. A
  /// facility that is added pays `share` of the change cost, and one that is removed the rest.
  EditedProblem(const TreeProblem& original, const Pins& pins, double share = 1);

  /// The original's nodes and edges keep their indices.
  const TreeProblem& problem() const { return *problem_; }
  /// What each design costs more, with its change cost, than it does in `problem()`.
  double paid_in_advance() const { return paid_in_advance_; }
  /// What is kept costs more than the budget, whatever else is built.
  bool is_over_budget() const { return is_over_budget_; }

  /// A design of the original, less what the pins rule out. Its indices must be in range.
  TreeDesign to_edited(const TreeDesign& design) const;
  /// A valid design of the edited problem as one of the original.
  TreeDesign to_original(const TreeDesign& design) const;

 private:
  class Builder;

  struct Gate {
    int node = 0;            // The original end of the edge.
    std::vector<int> edges;  // By level: the one between the gate and that node.
  };

  int original_node(int node) const { return gates_.contains(node) ? gates_.at(node).node : node; }
  int end_at(int edge, int node) const;

  const TreeProblem& original_;
  std::map<int, Gate> gates_;  // By their own node.
  TreeDesign far_parts_;
  std::vector<TreeLink> stand_in_links_;
  std::vector<TreeCustomer> settled_customers_;  // Left out, or with a stand-in in their place.
  double paid_in_advance_ = 0;
  bool is_over_budget_ = false;
  std::optional<TreeProblem> problem_;
};

}  // namespace tiernet::tree
