// The directed cut model as columns and constraints: a column for each arc, then one for each node, which is
// the sum of its arcs in. Nodes, and so facilities, are branched on before arcs.
#pragma once

#include "core/random.hpp"
#include "mip/linear_program.hpp"
#include "steiner/dual/rows.hpp"

namespace tiernet::steiner {

std::vector<mip::Column> cut_columns(const Instance& instance);
std::vector<mip::Constraint> entry_constraints(const Instance& instance);

/// Where a row has most of the arcs into a node, the node's column and the other arcs say the same more
/// sparsely.
mip::Constraint sparse_form(const Instance& instance, const Row& row);

/// Appends the rows that the arcs' columns of `x` violate.
void separate_cut_form(const Instance& instance, std::span<const double> x, Random& random, const Stop& stop,
                       std::vector<mip::Constraint>& cuts);

/// Between ticks and the driver's doubles, each rounded to the safe side.
double cutoff_for_driver(Cost cutoff);
Cost bound_in_ticks(double bound);

}  // namespace tiernet::steiner
