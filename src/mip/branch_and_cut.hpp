// The one branch-cut-and-price driver. A problem supplies its columns, its lasting constraints, a Model and,
// if it generates columns, a Pricer.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mip/branching.hpp"
#include "mip/model.hpp"

namespace tiernet::mip {

class BranchAndCut {
 public:
  BranchAndCut(std::vector<Column> columns, std::vector<Constraint> constraints, std::vector<Constraint> cuts,
               Model& model, const Tactics& tactics = {}, Pricer* pricer = nullptr);

  /// Searches on until about `work` more has been done, in the units of LinearProgram::work.
  void run(long work, const Stop& stop);

  /// Whether it has enough open nodes to give some away. Never with a pricer.
  bool can_share() const { return pricer_ == nullptr && open_.size() >= 2; }
  /// Gives every second open node to a driver for the same columns and constraints, which is new or has
  /// finished, so that the two can run on different threads. The bound of the search is then the least of
  /// both.
  void share_with(BranchAndCut& idle);

  /// There is nothing more to search.
  bool finished() const { return !current_ && open_.empty(); }
  /// Holds for every solution at or below the model's cutoff. Infinite once finished, unless rounding or a
  /// failed LP kept a node with generated columns from being closed.
  double bound() const;
  /// False if no wanted solution has the column above zero.
  bool may_use(int column) const { return columns_[column].upper > 0; }
  long branchings() const { return branchings_; }
  long work() const { return lp_.work(); }
  /// As last solved, with the current node's bounds.
  const LinearProgram& lp() const { return lp_; }

 private:
  struct BoundChange {
    int column;
    double lower;
    double upper;
  };
  // Nodes share the changes that their ancestors made.
  struct Changes {
    std::vector<BoundChange> own;
    int decision = -1;
    std::shared_ptr<Changes> inherited;
    ~Changes();
  };
  struct Node {
    double bound = -kInfinity;
    std::shared_ptr<Changes> changes;  // None at the root.
    double distance = 0;  // How far its branch moved the column, until that has been learnt from.
    bool up = false;
    int rounds = 0;
    int weak_rounds = 0;
    int flat_rounds = 0;
    int sharpenings = 0;
    bool started_afresh = false;
    double last_round_bound = -kInfinity;
    std::shared_ptr<const LinearProgram::Basis> basis;
  };

  bool enter_best_node();
  bool load(const Node& node);
  void take_step(const Stop& stop);
  bool solve_node(const Stop& stop);
  bool price(bool feasible, const Stop& stop);
  bool wants_more_cuts(Node& node, double rise) const;
  bool sharpens(Node& node);
  bool point_is_whole() const;
  std::vector<BoundChange> reduced_cost_fixings() const;
  void fix_by_root_duals();
  void branch(int column);
  void branch(const std::array<int, 2>& decisions);
  void descend(Node first, Node second);
  void branch_blindly(const Stop& stop);
  void leave_unclosed();
  void keep_open(Node node);

  std::vector<Column> columns_;  // With the bounds that hold everywhere.
  Model& model_;
  Tactics tactics_;
  Pricer* pricer_;
  LinearProgram lp_;
  Brancher brancher_;
  std::optional<Node> current_;     // Its bounds are in the LP.
  std::vector<Node> open_;          // A heap, least bound first.
  double dual_bound_ = -kInfinity;  // What the LP's duals prove, with generated columns counted.
  double unclosed_bound_ = kInfinity;
  double root_bound_ = -kInfinity;
  std::vector<double> root_reduced_cost_;
  std::vector<int> to_retire_;
  long branchings_ = 0;
};

}  // namespace tiernet::mip
