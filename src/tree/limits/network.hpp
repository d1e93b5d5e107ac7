#pragma once

#include <span>
#include <utility>
#include <vector>

#include "tree/limits/limited_instance.hpp"

namespace tiernet::tree {

/// A partial design on the layered graph that keeps every limit, with its loads and trenches. Every change
/// can be undone.
class Network {
 public:
  /// How `attach` prices a path.
  struct Bias {
    double length_price = 0;  ///< In ticks. A path that is short, not just cheap, leaves more of the reach.
    int free_facility = -1;   ///< An arc to try as if it were paid for.
    bool may_leave_out = true;
  };

  explicit Network(const LimitedInstance& limited);

  Cost cost() const { return cost_; }
  /// The number of terminals that are not attached.
  int missing() const { return missing_; }
  int parent_arc(int node) const { return parent_[node]; }
  int child_count(int node) const { return children_[node]; }
  std::vector<int> arcs() const;

  /// Cuts the node, with all below it, from its parent, and removes what then serves nobody.
  void detach(int node);
  /// Attaches a detached node by a cheap path that keeps the limits and, as `bias` prices it, costs less than
  /// `budget`. The path may open a facility on a link that has no room left.
  bool attach(int orphan, Cost budget, const Bias& bias);
  /// Attaches a terminal by the arcs that `parents` gives for each node, if that keeps the limits.
  bool attach_along(int terminal, std::span<const int> parents);

  std::size_t checkpoint() const { return journal_.size(); }
  void undo(std::size_t checkpoint);
  void commit() { journal_.clear(); }

  /// The number of arcs that searches have looked at.
  long work() const { return work_; }

 private:
  // What a path asks of the supply at its upper end.
  struct Demand {
    double length = 0;  // On the present level.
    double load = 0;
    bool counts = true;  // The reach does not bind the trunk path's end.
  };
  struct Label {
    double price;
    Demand demand;
    int onward;
  };

  bool holds(int node) const { return node == steiner::kRoot || parent_[node] >= 0; }
  void assign(int node, int arc);
  void set_parent(int node, int arc);
  void shift_load(int node, double load);
  void prune(int node);
  double depth_below(int node);
  bool extend(int arc, Demand& demand) const;
  bool can_supply(int node, Demand demand, bool must_reach_root) const;
  bool shares_group(int arc) const;
  int search(int orphan, Cost budget, const Bias& bias);
  bool build(std::span<const int> path);

  const LimitedInstance& limited_;
  const steiner::Instance& instance_;
  const Digraph& graph_;
  std::vector<int> parent_;
  std::vector<int> children_;
  std::vector<double> load_;  // Served through each node below the highest level.
  std::vector<int> edge_use_;
  std::vector<int> group_use_;
  int overfull_groups_ = 0;
  int missing_;
  Cost cost_ = 0;
  std::vector<std::pair<int, int>> journal_;

  Heap<double> heap_;
  Marks labelled_;
  std::vector<Label> label_;
  std::vector<int> path_;
  long work_ = 0;
};

}  // namespace tiernet::tree
