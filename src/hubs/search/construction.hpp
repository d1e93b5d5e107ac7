#pragma once

#include "hubs/search/editor.hpp"

namespace tiernet::hubs {

/// The broad form of a design, which small changes are slow to alter.
struct Outline {
  int clusters = 1;
  /// How far, from 0 to 1, the hubs lie from their clusters towards the middle of the network.
  double pull = 0;
};

/// Fills the editor's plan afresh. Clusters are spread as by k-means++ (Arthur and Vassilvitskii 2007).
void construct(const Guide& guide, Outline outline, Editor& editor, Random& random);

}  // namespace tiernet::hubs
