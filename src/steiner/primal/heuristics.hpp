#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "steiner/instance.hpp"

namespace tiernet::steiner {

/// Construction that favours each arc by its share in `x`, then local search. With an empty `x`, plain costs.
Solution guided_solution(const Instance& instance, std::span<const double> x, Random& random,
                         const Stop& stop);

/// The point that is 1 on `arcs`.
std::vector<double> indicator(const Instance& instance, std::span<const int> arcs);

}  // namespace tiernet::steiner
