#pragma once

#include <vector>

#include "core/random.hpp"
#include "core/stop.hpp"
#include "tree/limits/network.hpp"

namespace tiernet::tree {

/// Ruin and recreate (Schrimpf et al. 2000): takes a few neighbouring customers out of a design and puts them
/// back one by one, or moves a whole branch. It serves as many customers as it can, then as cheaply as it
/// can.
class NeighbourhoodSearch {
 public:
  NeighbourhoodSearch(const LimitedInstance& limited, Random random);

  /// Starts from as much of `arcs` as keeps the limits, and attaches what is left where it can.
  void start_from(std::span<const int> arcs, const Stop& stop);
  /// Makes moves until `work` more has been done. No move makes the network worse.
  void run(long work, const Stop& stop);

  const Network& network() const { return network_; }
  bool is_better_than(const NeighbourhoodSearch& other) const { return score() < other.score(); }

 private:
  std::pair<int, Cost> score() const { return {network_.missing(), network_.cost()}; }
  bool attach_somehow(int terminal, Cost budget, Network::Bias bias);
  int pick_terminal();
  int gather_around(int terminal, int count);
  void rebuild_neighbourhood();
  void move_branch();

  const LimitedInstance& limited_;
  Random random_;
  Network network_;
  double price_per_length_ = 0;  // Of an average link.
  Marks seen_;
  std::vector<int> queue_;
  std::vector<int> chosen_;
  long work_ = 0;
};

}  // namespace tiernet::tree
