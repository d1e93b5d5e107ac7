// A tree problem as a Steiner arborescence on one copy of the graph per level (Chopra and Tsai 2002). A
// facility is an arc from a node's copy to the next lower one, and a customer is a terminal with a free arc
// from each copy that can serve it (Gollowitzer, Gouveia and Ljubić). A prize is an arc straight from
// the root. `strict_tree` groups the links into a node, and a trunk path the highest level's links out of it.
// Either rule is left out wherever a design that breaks it can be mended for free.
#pragma once

#include <span>
#include <vector>

#include "steiner/instance.hpp"
#include "tree/cost_scale.hpp"
#include "tree/supply.hpp"

namespace tiernet::tree {

/// What an arc stands for.
struct ArcMeaning {
  enum class Kind : char { link, facility, serve, leave_out, trunk_start, trunk_end };
  Kind kind;
  std::uint8_t level;  ///< The level that it supplies, or that the customer takes.
  int node;            ///< The node that it supplies, or the customer.
  int edge = -1;
};

class Layering {
 public:
  /// `mends` allows leaving rules and needless sites out, and serving a customer through free facilities.
  /// Limits forbid that. Limits and trench costs are not in the instance.
  Layering(const TreeProblem& problem, const CostScale& scale, bool mends);

  const steiner::Instance& instance() const { return instance_; }
  const ArcMeaning& meaning(int arc) const { return meanings_[arc]; }
  /// The copy of a node on a level. That of a source on the highest level is unused: the root stands for it.
  int state(int node, int level) const { return 1 + level * problem_.node_count() + node; }

  TreeDesign design(std::span<const int> arcs) const;
  /// The arcs of a design, which need not be valid.
  std::vector<int> arcs_of(const TreeDesign& design) const;

 private:
  void mend_trunk(Supply& supply) const;
  void mend_strictness(Supply& supply) const;

  const TreeProblem& problem_;
  bool mends_;
  bool mends_trunk_;
  steiner::Instance instance_;
  std::vector<ArcMeaning> meanings_;
};

}  // namespace tiernet::tree
