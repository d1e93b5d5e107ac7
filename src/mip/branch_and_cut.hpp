// The one branch-and-cut driver. A problem supplies its columns, its lasting constraints and a Model.
//
// The whole columns must settle a solution and its cost; continuous ones only describe it. The driver never
// decides that a point is a solution: the model does, exactly, and keeps the best.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "mip/branching.hpp"
#include "mip/linear_program.hpp"

namespace tiernet::mip {

class Model {
 public:
  virtual ~Model() = default;
  /// Solutions that cost more than this are not wanted. It never rises.
  virtual double cutoff() const = 0;
  /// Appends constraints that `x` violates and that hold in the whole search tree.
  virtual void separate(std::span<const double> x, const Stop& stop, std::vector<Constraint>& cuts) = 0;
  /// Looks for solutions near `x`. If `whole`, it must find one that is no dearer than x, if x is one.
  virtual void find_solutions(std::span<const double> x, bool whole, const Stop& stop) = 0;
};

class BranchAndCut {
 public:
  BranchAndCut(std::vector<Column> columns, std::vector<Constraint> constraints, std::vector<Constraint> cuts,
               Model& model);

  /// Searches on until about `work` more has been done, in the units of LinearProgram::work.
  void run(long work, const Stop& stop);

  /// No solution at or below the model's cutoff is left.
  bool finished() const { return !current_ && open_.empty(); }
  /// Holds for every solution at or below the model's cutoff; infinite once finished.
  double bound() const;
  /// False if no wanted solution has the column above zero.
  bool may_use(int column) const { return columns_[column].upper > 0; }
  long branchings() const { return branchings_; }
  long work() const { return lp_.work(); }

 private:
  struct BoundChange {
    int column;
    double lower;
    double upper;
  };
  // Nodes share the changes that their ancestors made.
  struct Changes {
    std::vector<BoundChange> own;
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
  };

  bool enter_best_node();
  bool load(const Node& node);
  void take_step(const Stop& stop);
  bool wants_more_cuts(Node& node, double rise) const;
  bool point_is_whole() const;
  std::vector<BoundChange> reduced_cost_fixings() const;
  void fix_by_root_duals();
  void branch(int column);
  void branch_blindly(const Stop& stop);
  void keep_open(Node node);

  std::vector<Column> columns_;  // With the bounds that hold everywhere.
  Model& model_;
  LinearProgram lp_;
  Brancher brancher_;
  std::optional<Node> current_;  // Its bounds are in the LP.
  std::vector<Node> open_;       // A heap, least bound first.
  double root_bound_ = -kInfinity;
  std::vector<double> root_reduced_cost_;
  long branchings_ = 0;
};

}  // namespace tiernet::mip
