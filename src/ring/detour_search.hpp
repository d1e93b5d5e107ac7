// Simulated annealing for sparse graphs, where a node can seldom be put between two neighbours. Each step
// replaces a stretch of the ring by another path through nodes that are off it.
#pragma once

#include "core/random.hpp"
#include "core/stop.hpp"
#include "graph/heap.hpp"
#include "graph/marks.hpp"
#include "ring/instance.hpp"

namespace tiernet::ring {

class DetourSearch {
 public:
  DetourSearch(const Instance& instance, Sink& sink, std::uint64_t seed);

  /// Anneals from `start`, or from a random ring if that is empty.
  void run(Ring start, long steps, const Stop& stop);

 private:
  bool start_anywhere(Ring& ring);
  bool reroute(const Ring& ring, Ring& changed);
  bool extend(Ring& path, int from, int to, int banned_edge);

  const Instance& instance_;
  Sink& sink_;
  Random random_;
  Marks blocked_;
  Marks reached_;
  std::vector<double> distance_;
  std::vector<int> edge_in_;
  Heap<double> heap_;
};

}  // namespace tiernet::ring
