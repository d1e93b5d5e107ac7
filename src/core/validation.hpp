// The tests that problems of every kind put their fields to. Each throws InputError with the field and the
// cause.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/network_view.hpp"
#include "tiernet/network.hpp"

namespace tiernet::validation {

/// Within kLargestAmount, like the next.
void finite(double value, std::string_view field);
/// Finite, and 0 or more.
void amount(double value, std::string_view field);
/// A capacity or a reach: 0 or more, however large.
void ceiling(double value, std::string_view field);
void at_most(std::size_t count, std::size_t most, std::string_view things);
void whole_amount(double value, std::string_view field);
void index(int value, std::size_t count, std::string_view field, std::string_view thing = "node");
void position(std::optional<double> x, std::optional<double> y);

/// Refuses a sum of the sizes of all costs at which whole numbers would stop being exact.
void total_cost(double total);

/// Runs `test` on each entry of a list, and adds the entry's place to any error.
void each(std::string_view list, std::size_t count, const std::function<void(int)>& test);
/// The same for the nodes, whose ids must differ.
void each_node(const NetworkView& network, const std::function<void(int)>& test);
/// The same for the edges, whose ends must exist.
void each_edge(const NetworkView& network, const std::function<void(int)>& test);

/// The names must differ, and each must have a member. `members` counts them by group.
void groups(const std::vector<std::string>& names, const std::vector<int>& members);
/// Returns the total volume. The ends are `places` things of the kind `place`.
double demands(const std::vector<Demand>& list, std::size_t places, std::string_view place = "node");
/// Returns the sum of the revenues' sizes.
double pairs(const std::vector<Pair>& list, std::size_t nodes);

}  // namespace tiernet::validation
