#pragma once

#include <functional>
#include <optional>

#include "tiernet/tree.hpp"
#include "tree/arborescence/instance.hpp"

namespace tiernet::testing {

/// The least cost of a design that passes `check`, found by trying every way back from every customer.
std::optional<double> enumerated_optimum(const TreeProblem& problem);

/// Visits every arborescence that keeps the groups, has terminals for leaves and costs at most `limit`, which
/// the visitor may lower.
void for_each_solution(const arborescence::Instance& instance, const Cost& limit,
                       const std::function<void(const arborescence::Solution&)>& visit);

arborescence::Solution enumerated_optimum(const arborescence::Instance& instance);

}  // namespace tiernet::testing
