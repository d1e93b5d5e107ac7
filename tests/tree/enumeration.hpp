#pragma once

#include <exception>
#include <functional>
#include <limits>
#include <optional>

#include "steiner/instance.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::testing {

struct TooManyDesigns : std::exception {};

/// The least cost of a design that passes `check`, found by trying every way back from every customer. Throws
/// TooManyDesigns after `most_steps` whole or partial designs.
std::optional<double> enumerated_optimum(const TreeProblem& problem,
                                         long most_steps = std::numeric_limits<long>::max());

/// Visits every arborescence that keeps the groups, has terminals for leaves and costs at most `limit`, which
/// the visitor may lower.
void for_each_solution(const steiner::Instance& instance, const Cost& limit,
                       const std::function<void(const steiner::Solution&)>& visit);

steiner::Solution enumerated_optimum(const steiner::Instance& instance);

}  // namespace tiernet::testing
