// A valid design to which customers are added one at a time, with no part rerouted.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "tree/resources.hpp"

namespace tiernet::tree {

class GrowingDesign {
 public:
  static constexpr int kAbsent = -1;
  static constexpr int kByFacility = -1;

  /// A node on a level, with the edge that supplies it.
  struct Step {
    int node = 0;
    int level = 0;
    int edge = kByFacility;
  };

  /// A way to join a customer, priced.
  struct Extension {
    int customer = 0;
    std::vector<Step> steps;  ///< The new parts, from the customer towards the supply.
    int attachment = 0;       ///< The part that they draw from.
    std::vector<int> types;   ///< Of those steps, and on from the attachment to the source.
    double cost = 0;
  };

  /// The problem must outlive this.
  GrowingDesign(const TreeProblem& problem, const TreeDesign& design);

  /// The part that supplies a node on a level, or kAbsent. A source is a part too. New parts count on.
  int part_at(int node, int level) const {
    return part_at_[static_cast<std::size_t>(node) * levels_ + level];
  }
  int part_count() const { return static_cast<int>(parts_.size()); }
  int node_of(int part) const { return parts_[part].step.node; }
  bool is_dug(int edge) const { return is_dug_[edge]; }
  bool has_spare_link(int edge) const { return has_spare_link_[edge]; }
  /// Whether `strict_tree` lets a further link enter the node.
  bool may_enter(int node) const { return !problem_.spec().strict_tree || !is_entered_[node]; }

  /// Fills in the types and the cost. Returns false if it breaks a limit with any types that it tries.
  bool price(Extension& extension) const;
  void add(const Extension& extension);

  /// With the types and the loads as they are now. The first design's parts come first, then those added.
  TreeDesign design() const;

 private:
  class Pricer;

  struct Part {
    Step step;
    int parent = kAbsent;
    int type = kAbsent;
    Draw draw = {};
    bool has_customer = false;  // At its head, or behind a facility there.
    double drop = 0;
    double drop_behind = -kNoLimit;  // The most from its head to a customer behind it, on its level.
  };

  int add_part(const Step& step);
  void attach(int part, int parent);
  void add_load(int customer, int first);
  double drop_behind(int index, int skipped) const;
  void update_drops(int first);
  double load_of(const Part& part) const { return rules_[part.step.level].load(part.draw); }
  double drop_of(const Step& step, int type, double load) const;

  const TreeProblem& problem_;
  int levels_;
  std::vector<LoadRule> rules_;
  std::vector<Part> parts_;
  std::vector<std::vector<int>> links_from_;  // By part.
  std::vector<int> part_at_;
  std::vector<bool> is_dug_, has_spare_link_, is_entered_;
  TreeDesign design_;
};

}  // namespace tiernet::tree
