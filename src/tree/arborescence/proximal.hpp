// The cut model's LP, solved approximately and without a basis: the proximal point method, with each of its
// steps solved by coordinate ascent on the rows' duals (Hildreth 1957).
//
// Around a centre x0, duals y give the point x = max(0, x0 - step * reduced_cost(y)). Setting one dual so
// that its row is met exactly costs a few passes over that row. After some sweeps x becomes the centre. The
// duals give a valid bound at any time, and x is good enough to separate and to guide heuristics long before
// the method converges. Rows and arcs can come and go at no cost, which a simplex basis does not allow.
#pragma once

#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "tree/arborescence/rows.hpp"

namespace tiernet::arborescence {

/// Rows with their duals, and a fractional point.
struct Relaxation {
  std::vector<Row> rows;
  std::vector<double> x;
};

/// Moves the duals and the point towards the optimum over the present rows, by `steps` proximal steps.
/// `typical_cost` is that of an arc in a good solution. Returns the row entries that it visited.
long proximal_steps(const Instance& instance, Relaxation& relaxation, double typical_cost, int steps,
                    Random& random, const Stop& stop);

/// Drops the rows that have long had no dual.
void drop_idle_rows(Relaxation& relaxation);

}  // namespace tiernet::arborescence
