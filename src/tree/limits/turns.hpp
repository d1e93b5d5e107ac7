#pragma once

#include <span>

#include "tree/limits/worker.hpp"

namespace tiernet::tree {

/// Lets `threads` threads give the workers turns until the stop, each turn to the free worker that has done
/// the least for its promise. Turns start short, so that a small problem is not kept waiting.
/// If the stop has no time limit, it also ends once every worker is tired.
void take_turns(std::span<Worker* const> workers, int threads, const Stop& stop);

}  // namespace tiernet::tree
