#pragma once

#include <optional>

#include "mesh/link_search.hpp"

namespace tiernet::mesh {

/// What is still open in a part of the search without capacities, where two groups need one link at most.
struct Choices {
  explicit Choices(const Instance& instance);

  void make_hub(const Instance& instance, int node);
  /// Settles what follows from the rest, or costs nothing. False if no design is left.
  bool tidy(const Instance& instance);
  /// The one layout that is left, if everything is decided.
  std::optional<Layout> only_layout(const Instance& instance) const;

  std::vector<char> may_be_hub;
  std::vector<char> may_build;
  std::vector<char> must_link;  ///< By bundle: one of its edges is built.
};

}  // namespace tiernet::mesh
