#pragma once

#include "steiner/dual/relaxation.hpp"

namespace tiernet::steiner {

/// The non-terminal that is best split into "reached" and "not reached", or -1 if the point enters none in
/// part. If it `probes`, it tries the most promising ones for a few proximal steps each.
int choose_branch_node(const Instance& instance, const Relaxation& relaxation, bool probes,
                       const Surroundings& around);

}  // namespace tiernet::steiner
