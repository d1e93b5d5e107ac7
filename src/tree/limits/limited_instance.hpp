#pragma once

#include <vector>

#include "graph/heap.hpp"
#include "graph/marks.hpp"
#include "steiner/primal/incumbent.hpp"
#include "tree/layering.hpp"

namespace tiernet::tree {

/// A problem's layered graph together with its loads, capacities, reach and trench costs.
class LimitedInstance {
 public:
  LimitedInstance(const TreeProblem& problem, const CostScale& scale);

  const TreeProblem& problem() const { return problem_; }
  const CostScale& scale() const { return scale_; }
  const Layering& layering() const { return layering_; }
  const steiner::Instance& instance() const { return layering_.instance(); }
  const Digraph& graph() const { return instance().graph; }
  const ArcMeaning& meaning(int arc) const { return layering_.meaning(arc); }
  const steiner::Precision& precision() const { return precision_; }

  bool is_link(int arc) const { return meaning(arc).kind == ArcMeaning::Kind::link; }
  bool is_facility(int arc) const { return meaning(arc).kind == ArcMeaning::Kind::facility; }
  /// Of a link.
  double length(int arc) const { return problem_.edge(meaning(arc).edge).length; }
  Cost trench(int edge) const { return trench_[edge]; }
  bool has_trenches() const { return has_trenches_; }
  /// Of a terminal; the trunk path's end has none.
  double load(int node) const { return load_[node]; }
  bool is_customer(int node) const {
    return instance().is_terminal(node) && node != trunk_end_ && node != steiner::kRoot;
  }
  bool is_optional(int node) const {
    return is_customer(node) && meaning(graph().in(node).last - 1).kind == ArcMeaning::Kind::leave_out;
  }
  /// Whether the root has a path to the node, limits aside.
  bool is_reachable(int node) const { return reachable_[node] != 0; }

  /// Limits with the slack that `check` allows, or a hair more: what bounds must assume.
  double loose_reach(int level) const { return problem_.reach(level) * kLoose; }
  double loose_capacity(int fed_level) const { return problem_.facility_capacity(fed_level - 1) * kLoose; }
  /// With a hair less: what designs keep to.
  double safe_reach(int level) const { return problem_.reach(level) * kSafe; }
  double safe_capacity(int fed_level) const { return problem_.facility_capacity(fed_level - 1) * kSafe; }

  /// Of some arcs, with their trenches.
  Cost cost_of(std::span<const int> arcs) const;

 private:
  static constexpr double kLoose = 1 + 2e-9;
  static constexpr double kSafe = 1 + 5e-10;

  const TreeProblem& problem_;
  const CostScale& scale_;
  Layering layering_;
  std::vector<Cost> trench_;
  bool has_trenches_ = false;
  std::vector<double> load_;
  std::vector<char> reachable_;
  int trunk_end_ = -1;
  steiner::Precision precision_;
};

/// Finds the arcs that a customer's path could use if there were no other customers, or a few more.
class CatchmentSearch {
 public:
  explicit CatchmentSearch(const LimitedInstance& limited);

  /// The result lasts until the next call.
  const std::vector<int>& arcs_towards(int terminal, bool with_highest_links);

 private:
  const LimitedInstance& limited_;
  Heap<std::pair<int, double>> heap_;
  Marks settled_;
  std::vector<int> arcs_;
};

}  // namespace tiernet::tree
