#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "tree/limits/best_network.hpp"
#include "tree/limits/neighbourhood_search.hpp"

namespace tiernet::tree {

/// Looks for designs under limits: places facilities on the trees that the relaxations suggest and on its own
/// best design, and improves the best of those by neighbourhood search.
class Designer {
 public:
  Designer(const LimitedInstance& limited, BestNetwork& best, Random random);

  /// Edges that would make good trenches. Any thread may call this and `suggest_arcs`.
  void suggest_trenches(std::vector<int> edges);
  /// Arcs of the layered graph, which may break the limits.
  void suggest_arcs(std::vector<int> arcs);

  /// Takes up the suggestions, then searches for a while.
  void advance(const Stop& stop);
  /// Whether the search has long found nothing better, and has no suggestion waiting.
  bool is_stuck() const;

 private:
  void try_arcs(std::span<const int> arcs, const Stop& stop);
  void try_trenches(std::vector<int> edges, const Stop& stop);
  std::vector<int> trenches_of(std::span<const int> arcs) const;
  void publish();

  const LimitedInstance& limited_;
  BestNetwork& best_;
  Random random_;
  std::unique_ptr<NeighbourhoodSearch> search_;
  int turns_ = 0;
  int last_gain_ = 0;
  mutable std::mutex mutex_;
  std::vector<std::vector<int>> suggested_trenches_;
  std::vector<std::vector<int>> suggested_arcs_;
};

}  // namespace tiernet::tree
