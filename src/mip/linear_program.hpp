// A linear program with bounded columns, solved by CLP.
//
// Nothing that is proved here rests on the LP solver being right. A bound is recomputed from the duals with
// allowance for rounding (Neumaier and Shcherbina 2004), and infeasibility is proved the same way from a ray.
//
// A column may rest: it is part of the program and of every bound, but CLP sees it only once its reduced cost
// is negative. That keeps the simplex small where few of many columns are ever used.
#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "core/stop.hpp"

class ClpSimplex;

namespace tiernet::mip {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Column {
  double cost = 0;
  double lower = 0;      ///< 0 or more.
  double upper = 1;      ///< Below 1e20, which CLP takes for no limit.
  int priority = 1;      ///< 0 for a continuous column. Whole ones of higher priority are branched on first.
  bool resting = false;  ///< It starts at rest, and may be put to rest again.
};

struct Constraint {
  std::vector<int> columns;  ///< No column twice.
  std::vector<double> weights;
  double lower = -kInfinity;
  double upper = kInfinity;
  long tag = -1;  ///< Lets a pricer recognise its cuts.

  void add(int column, double weight) {
    columns.push_back(column);
    weights.push_back(weight);
  }
  /// How far `x` lies outside the limits; 0 or less if it is within them.
  double violation(std::span<const double> x) const;
};

/// A column for a program that has its rows already.
struct NewColumn {
  Column column;
  std::vector<int> rows;  ///< No row twice.
  std::vector<double> weights;

  void add(int row, double weight) {
    rows.push_back(row);
    weights.push_back(weight);
  }
};

class LinearProgram {
  struct Row;

 public:
  enum class Result { solved, infeasible, too_dear, unfinished };

  /// Where a solve ended, with the cuts that were tight there.
  struct Basis {
    std::vector<std::pair<int, unsigned char>> columns;  ///< Those not at their lower bound.
    std::vector<std::shared_ptr<Row>> tight_cuts;
    std::vector<unsigned char> row_status;  ///< Of the lasting rows, then of the tight cuts.
    std::size_t bytes() const { return 8 * columns.size() + 16 * tight_cuts.size() + row_status.size(); }
  };

  /// The constraints given here stay for good, as the first rows. `typical_cost` sets the scale of CLP's
  /// tolerances; by default it is the columns' mean.
  LinearProgram(std::span<const Column> columns, std::vector<Constraint> constraints,
                double typical_cost = 0);
  ~LinearProgram();

  int column_count() const { return static_cast<int>(columns_.size()); }
  int row_count() const { return static_cast<int>(rows_.size()); }
  int lasting_row_count() const { return static_cast<int>(lasting_rows_); }
  /// Cuts change their place when others are dropped.
  const Constraint& row(int index) const;

  void add_cuts(std::vector<Constraint> cuts);
  /// Drops the cuts that were slack in each of the last `solves` solves.
  void drop_slack_cuts(int solves);
  void add_columns(std::span<const NewColumn> columns);
  /// Puts to rest the columns that may, and that were unused in each of the last `solves` solves.
  void rest_idle_columns(int solves);
  /// Fixes columns at zero for good, and frees what they take.
  void retire(std::span<const int> columns);
  void set_bounds(int column, double lower, double upper);
  double lower(int column) const { return columns_[column].lower; }
  double upper(int column) const { return columns_[column].upper; }

  /// `infeasible` is proved, and so is `too_dear`: the bound is above `cutoff`. `unfinished` covers a stop
  /// and numerical trouble; `bound` holds even then. An error inside CLP is a std::runtime_error.
  Result solve(const Stop& stop, double cutoff = kInfinity);
  std::span<const double> point() const { return point_; }
  double bound() const { return bound_; }
  /// By row: a reduced cost is `cost - duals * weights`. After `infeasible` they are a ray, for zero costs.
  std::span<const double> duals() const { return duals_; }
  /// After `infeasible`: the bound that the ray gives for zero costs, which is positive.
  double ray_margin() const { return ray_margin_; }
  /// Each unit that the column moves off its lower bound (if positive) or its upper bound (if negative) adds
  /// at least this much to `bound`.
  double reduced_cost(int column) const { return reduced_[column]; }

  /// Makes CLP's tolerances as fine as doubles allow for the costs that the last point pays, where they are
  /// far from that. True if the program should be solved again.
  bool sharpen();
  /// Drops the cuts and the basis, and no longer takes CLP's rays: all of them can leave needlessly poor
  /// duals.
  void start_afresh();

  /// A guess, from a few pivots, at how much the optimum rises with other bounds on one column.
  double probe(int column, double lower, double upper, const Stop& stop);

  Basis basis() const;
  /// Not for programs that gain columns in their cuts: dropped cuts come back as they were.
  void restore(const Basis& basis);

  /// Grows with the time spent, but is the same on every run.
  long work() const { return work_; }

 private:
  double cost_for_clp(int column) const;
  void append_rows(std::span<const std::shared_ptr<Row>> rows);
  void remove_rows(const std::vector<int>& places);
  void wake(std::span<const int> columns);
  bool wake_attractive(double tolerance);
  void put_to_rest(const std::vector<int>& slots);
  void run_simplex(bool primal, int most_pivots, double cutoff, const Stop& stop);
  void read_point();
  double safe_bound(bool with_costs);
  bool ray_settles();
  int pivot_limit() const;
  bool examine_infeasibility(const Stop& stop);

  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<Column> columns_;
  std::vector<int> slot_;   // A column's index in CLP, or -1 while it rests.
  std::vector<int> awake_;  // The column in each slot.
  std::vector<int> idle_solves_;
  std::vector<std::shared_ptr<Row>> rows_;
  std::size_t lasting_rows_ = 0;
  double scale_ = 1;             // CLP sees costs divided by this.
  bool prefers_primal_ = false;  // Only columns have come since the last optimum.
  bool at_optimum_ = false;
  bool trusts_rays_ = true;
  std::vector<double> point_;
  std::vector<double> duals_;
  std::vector<double> reduced_;
  double bound_ = -kInfinity;
  double ray_margin_ = 0;
  double objective_ = 0;
  long work_ = 0;
};

}  // namespace tiernet::mip
