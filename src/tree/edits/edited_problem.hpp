// Edits as a plain tree problem, so that the solver need not know of them.
//
// A ban is a cost that is not allowed. To keep a supplier of node v on level k, all of v's other suppliers on
// that level are banned, and v gets a stand-in customer without load that only level k can reach (on a trunk
// path, which cannot branch, v itself becomes the customer). A two-way edge at v must then be one-way on
// level k alone, yet pay for one trench. So it ends at a new node, a gate, from which free edges lead on to v
// as each level allows. The new edges have no length, so their types cost nothing and drop nothing, and each
// carries what a real link beside it does, or nothing.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "tiernet/edits.hpp"

namespace tiernet {

class EditedProblem {
 public:
  /// The original must outlive this. Throws InputError for edits that contradict it or each other.
  EditedProblem(const TreeProblem& original, const Edits& edits);

  /// The original's nodes and edges keep their indices.
  const TreeProblem& problem() const { return problem_; }

  /// A design of the original, less what the edits rule out.
  TreeDesign to_edited(const TreeDesign& design) const;
  /// A valid design of the edited problem as one of the original, at no more cost.
  TreeDesign to_original(TreeDesign design) const;

 private:
  struct Gate {
    int node = 0;  // The original end of the edge.
    int two_way = 0;
    int outward = 0;
  };
  using State = std::pair<int, int>;  // A node and a level.

  TreeSpec build(const Edits& edits);
  void keep(TreeSpec& spec, State state, int edge);
  static void require_valid(const TreeProblem& problem, const Edits& edits);
  void close_other_entries(TreeSpec& spec, int edge, bool at_head);
  bool has_gate(int node) const { return gates_.contains(node); }

  const TreeProblem& original_;
  std::map<State, int> kept_;  // The edge that must supply the state, or -1 for the node's facility.
  std::map<int, Gate> gates_;  // By their node.
  std::vector<TreeLink> stand_in_links_;
  TreeProblem problem_;
};

}  // namespace tiernet
