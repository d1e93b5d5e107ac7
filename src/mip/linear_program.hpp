// A linear program with bounded columns, solved by CLP's dual simplex method.
//
// Nothing that is proved here rests on the LP solver being right. A bound is recomputed from the duals with
// allowance for rounding (Neumaier and Shcherbina 2004), and infeasibility is proved the same way from a ray.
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
  double lower = 0;  ///< 0 or more.
  double upper = 1;  ///< Finite.
  int priority = 1;  ///< 0 for a continuous column. Whole ones of higher priority are branched on first.
};

struct Constraint {
  std::vector<int> columns;  ///< No column twice.
  std::vector<double> weights;
  double lower = -kInfinity;
  double upper = kInfinity;

  void add(int column, double weight) {
    columns.push_back(column);
    weights.push_back(weight);
  }
};

class LinearProgram {
 public:
  enum class Result { solved, infeasible, unfinished };

  /// The constraints given here stay for good.
  LinearProgram(std::span<const Column> columns, std::vector<Constraint> constraints);
  ~LinearProgram();

  void add_cuts(std::vector<Constraint> cuts);
  /// Drops the cuts that were slack in each of the last `solves` solves.
  void drop_slack_cuts(int solves);
  void set_bounds(int column, double lower, double upper);
  double lower(int column) const { return lower_[column]; }
  double upper(int column) const { return upper_[column]; }

  /// `infeasible` is proved. `unfinished` covers a stop and numerical trouble; `bound` holds even then.
  Result solve(const Stop& stop);
  std::span<const double> point() const { return point_; }
  double bound() const { return bound_; }
  /// If positive, each unit of the column above its lower bound adds at least this to `bound`.
  double reduced_cost(int column) const { return reduced_[column]; }

  /// A guess, from a few pivots, at how much the optimum rises with other bounds on one column.
  double probe(int column, double lower, double upper, const Stop& stop);

  /// Grows with the time spent, but is the same on every run.
  long work() const { return work_; }

 private:
  void run_dual(int most_pivots, const Stop& stop);
  double safe_bound(std::span<const double> duals, bool with_costs);
  bool proves_infeasible(const Stop& stop);

  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<Constraint> rows_;
  std::vector<int> slack_solves_;
  std::size_t lasting_rows_ = 0;
  std::vector<double> cost_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  double scale_ = 1;  // CLP sees costs divided by this.
  std::vector<double> point_;
  std::vector<double> reduced_;
  double bound_ = -kInfinity;
  double objective_ = 0;
  long work_ = 0;
};

}  // namespace tiernet::mip
