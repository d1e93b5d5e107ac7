// Pricing: the cluster about a given hub whose links, less its revenue and its nodes' gains, cost least.
//
// It is a depth-first search over sets of nodes. Each candidate is valued at its own terms, its pairs with
// the set, and half of its best pairs with others, as in the quadratic knapsack bound of Caprara, Pisinger
// and Toth (1999); links of stars and full clusters are such terms. A ring through the set and more nodes is
// no shorter than the set's shortest tour over shortest paths, and a tree is no shorter than half of that.
#pragma once

#include "hubs/exact/part_costs.hpp"

namespace tiernet::hubs {

/// Two nodes that a branch keeps together, or apart (Ryan and Foster 1981).
struct PairRule {
  int a = 0;
  int b = 0;
  bool together = false;
};

class ClusterSearch {
 public:
  struct Query {
    int hub = 0;
    const double* gain = nullptr;  ///< By node.
    std::span<const int> candidates;
    std::span<const PairRule> rules;
    bool with_costs = true;  ///< If not, links only have to exist, and there is no revenue.
    long most_steps = 0;
  };
  struct Answer {
    double least = 0;                        ///< The least reduced cost found, or 0.
    std::vector<std::vector<int>> clusters;  ///< Those that improved on it, sorted; the best is the last.
    bool is_proved = true;
  };

  ClusterSearch(const Instance& instance, Pace& pace);

  Answer search(const Query& query);
  /// Links less revenue, without the hub's own cost. The nodes are sorted.
  double cost(const std::vector<int>& nodes, int hub);

 private:
  struct Candidate {
    int node;
    double adds;    // Its own terms, and its pairs with the set.
    double hope;    // With the best that its pairs with later nodes can give.
    double detour;  // The least that it lengthens the set's tour.
  };

  void extend(double value, double tour);
  bool rules_allow(bool& are_met) const;
  void consider_set(double value);
  bool rank_candidates(double base);
  double pair_term(int a, int b) const;
  double shape_bound(double tour) const;
  double shortest_tour();

  const Instance& instance_;
  Pace& pace_;
  PartCosts costs_;
  double tour_share_ = 0;                    // Of a tour that a cluster's links cost at least.
  Table distance_;                           // Over access links, for rings and trees.
  std::vector<std::vector<double>> halves_;  // Half of each node's k least pair terms.
  SetMemo<double> tours_;
  std::vector<std::uint16_t> key_;
  Query query_;
  Answer answer_;
  std::vector<int> set_;
  std::vector<std::vector<Candidate>> candidates_;  // By the size of the set.
  Part part_;
};

}  // namespace tiernet::hubs
