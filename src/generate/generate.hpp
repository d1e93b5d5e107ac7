// Seeded problems. The same recipe and seed give the same problem. Each function throws InputError for a
// recipe that cannot be met.
#pragma once

#include <cstdint>
#include <optional>

#include "tiernet/tree.hpp"

namespace tiernet {

enum class Metric { euclidean, manhattan, infinity, random };

/// Chopra and Tsai's generator: a random connected graph on points in a square. Every node is a customer.
struct MultiLevelRecipe {
  int nodes = 400;
  std::optional<int> edges;  ///< 3.5 per node by default.
  int levels = 4;
  Metric metric = Metric::euclidean;
  bool fixed_ratio =
      false;            ///< All edges share one cost ratio between two levels, instead of drawing their own.
  bool uneven = false;  ///< Level k has a share of the customers in proportion to k + 1.
  std::uint64_t seed = 0;
};
TreeSpec generate(const MultiLevelRecipe& recipe);

/// Gollowitzer, Gouveia and Ljubić's recipe, which turns a Steiner problem into one of two levels.
struct TwoLevelRecipe {
  int nodes = 500;
  std::optional<int> edges;      ///< 2 per node by default.
  std::optional<int> customers;  ///< A sixth of the nodes by default.
  bool strict = false;
  std::uint64_t seed = 0;
};
/// On a random sparse graph.
TreeSpec generate(const TwoLevelRecipe& recipe);
/// On the graph and terminals of a one-level problem, in place of the recipe's sizes.
TreeSpec generate(const TwoLevelRecipe& recipe, const TreeProblem& steiner);

/// Obreque and Marianov's problem on a nearest-neighbour graph, with the trunk between far corners.
struct TrunkPathRecipe {
  int nodes = 300;
  bool fixed_ratio = false;
  bool free_ends = false;      ///< The trunk may start and end at any of a few nodes near its corners.
  bool transshipment = false;  ///< Stepping down from the trunk has a cost.
  std::uint64_t seed = 0;
};
TreeSpec generate(const TrunkPathRecipe& recipe);

/// A bent grid of streets with gaps and dead ends, in metres, fed from its middle.
struct StreetsRecipe {
  int nodes = 1000;
  int levels = 3;
  std::optional<int> customers;  ///< A fifth of the nodes by default.
  std::uint64_t seed = 0;
};
TreeSpec generate(const StreetsRecipe& recipe);

/// A sized power grid of two levels on such streets, with buildings along them and a source for every few
/// thousand of those.
struct CityRecipe {
  int buildings = 1000;
  std::uint64_t seed = 0;
  std::optional<double> prize{};  ///< Of each building.
  double budget = kNoLimit;
  double min_served_load = 0;
  double max_cut_load = kNoLimit;  ///< Streets with no way round are then reliable.
};
TreeProblem generate(const CityRecipe& recipe);

}  // namespace tiernet
