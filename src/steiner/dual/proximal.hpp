// The cut model's LP, solved approximately and without a basis: the proximal point method, with each of its
// steps solved by one sweep of coordinate ascent on the rows' duals (Hildreth 1957).
//
// Around a centre x0, duals y give the point x = max(0, x0 - step * reduced_cost(y)). Setting one dual so
// that its row is met exactly costs two passes over that row. After each sweep x becomes the centre. The
// duals give a valid bound at any time, and x is good enough to separate and to guide heuristics long before
// the method converges. Rows and arcs can come and go at no cost, which a simplex basis does not allow.
#pragma once

#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "steiner/dual/relaxation.hpp"

namespace tiernet::steiner {

/// Works on the present rows, and on the arcs that are used or nearly tight.
class Proximal {
 public:
  /// `typical_cost` is that of an arc in a good solution.
  Proximal(const Instance& instance, const Relaxation& relaxation, double typical_cost, Random& random);

  /// Moves the duals and the point towards the optimum.
  void run(int steps, const Stop& stop);
  void store(Relaxation& relaxation) const;
  /// Near the optimum, a closer guess at its value than either the point's cost or the duals' bound.
  double estimate() const;

  /// For trying out a branch on a copy.
  void forbid(IndexRange arcs);
  void require_one(IndexRange arcs);

  /// The row entries that it has visited.
  long work() const { return work_; }

 private:
  /// The unclipped point `x0 - step * reduced_cost`, then the step: one load and one vector operation for
  /// both.
  using Variable = double __attribute__((vector_size(16)));
  struct WorkingRow {
    int first;
    int first_minus;
    int last;
    short least;
    short asleep;  // Sweeps to skip, while it is slack and has no dual.
    double dual;
    double mean_dual;
  };

  int append(std::span<const int> arcs);
  template <bool Moves>
  Variable activity(const WorkingRow& row, double shift);
  double first_waking_shift(const WorkingRow& row, double missing) const;
  void update(WorkingRow& row);

  std::vector<int> local_;  // By arc: its variable, or -1.
  std::vector<Variable> variables_;
  std::vector<double> centre_;
  std::vector<WorkingRow> rows_;

  std::vector<int> entries_;
  std::vector<int> blocks_;
  Random random_;
  long work_ = 0;
};

}  // namespace tiernet::steiner
