// Reductions that hold on any instance, with one-way arcs, layers and groups. An arc that a test puts in
// place of another must not be in a group that the other was not in; each test sees to that.
#pragma once

#include "core/stop.hpp"
#include "steiner/reduce/rewrite.hpp"

namespace tiernet::steiner {

/// Removes arcs that lie on no simple path from the root to a terminal as far as reachability and dominators
/// show, and makes the dominators of terminals terminals.
void test_dominators(const Instance& instance, Rewrite& rewrite);

/// An arc from a terminal that cannot lead back to it may as well start at the root. That takes cut vertices,
/// and customers that feed a lower level, out of the graph.
void test_exits(const Instance& instance, Rewrite& rewrite);

/// Removes arcs that cost no less than a parallel arc, or than a whole path from the root.
void test_alternatives(const Instance& instance, Rewrite& rewrite);

/// Fixes the only arc into a terminal, and the only arc into another node if it is free.
void test_single_entries(const Instance& instance, Rewrite& rewrite);

/// Bypasses non-terminals at which no solution branches. It must be the last test of a rewrite with no
/// fixed or moved arcs.
void test_passages(const Instance& instance, Rewrite& rewrite);

/// Applies them all while that pays.
void reduce_directed(Reduction& reduction, const Stop& stop);

}  // namespace tiernet::steiner
