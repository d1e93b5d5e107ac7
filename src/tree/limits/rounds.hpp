#pragma once

#include <span>

#include "tree/limits/worker.hpp"

namespace tiernet::tree {

/// Lets the workers work side by side, in rounds, until the stop. The `leader` can use several threads, and
/// so gets those of the others once they have done their share of a round. If the stop has no time limit, it
/// also ends once every worker is tired.
void work_in_rounds(Worker& leader, std::span<Worker* const> others, const Stop& stop);

}  // namespace tiernet::tree
