#include <algorithm>
#include <tuple>

#include "ring/cuts.hpp"

namespace tiernet::ring {
namespace {

using mip::Constraint;
using mip::kInfinity;

constexpr double kLeastTriangleViolation = 0.05;

void separate_size_products(Support& support, mip::CutSelection& cuts) {
  const Formulation& formulation = support.formulation();
  const Scope& scope = formulation.scope();
  if (scope.min_nodes == scope.max_nodes) return;  // The equations imply them.
  const int count = formulation.instance().node_count();
  mip::RowBuilder& row = support.row();
  for (int node = 0; node < count; ++node) {
    for (const int pair : formulation.pairs_at(node)) row.add(formulation.pair_column(pair), 1);
    row.add(Formulation::node_column(node), 1 - scope.min_nodes);
    cuts.offer(row.at_least(0));
    // The nodes of a ring that misses this one.
    for (const auto& [limit, sign] : {std::pair(scope.min_nodes, 1), std::pair(scope.max_nodes, -1)}) {
      for (int other = 0; other < count; ++other) {
        if (other == node) continue;
        row.add(Formulation::node_column(other), sign);
        row.add(formulation.pair_column(node, other), -sign);
      }
      row.add(Formulation::node_column(node), sign * limit);
      cuts.offer(row.at_least(sign * limit));
    }
  }
}

// Grows a set while some node adds more than its pairs with the set take away.
template <class Gain>
double grow(const Support& support, std::vector<int>& set, const Gain& gain) {
  double total = 0;
  while (true) {
    double most = kLeastTriangleViolation;
    int chosen = -1;
    for (const int node : support.nodes()) {
      if (std::ranges::find(set, node) != set.end()) continue;
      double net = gain(node);
      for (const int member : set) net -= support.value(support.formulation().pair_column(node, member));
      if (net > most) std::tie(most, chosen) = std::pair(net, node);
    }
    if (chosen < 0) return total;
    set.push_back(chosen);
    total += most;
  }
}

void add_pairs_within(const Formulation& formulation, const std::vector<int>& set, Constraint& cut) {
  for (std::size_t a = 0; a < set.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) cut.add(formulation.pair_column(set[a], set[b]), -1);
  }
}

}  // namespace

void separate_products(Support& support, mip::CutSelection& cuts) {
  const Formulation& formulation = support.formulation();
  for (int index = 0; index < formulation.pair_count(); ++index) {
    const Pair& pair = formulation.pairs()[index];
    const int both = formulation.pair_column(index);
    const int a = Formulation::node_column(pair.from);
    const int b = Formulation::node_column(pair.to);
    for (const int one : {a, b}) {
      if (support.value(both) > support.value(one) + 1e-4) cuts.offer({{both, one}, {1, -1}, -kInfinity, 0});
    }
    if (support.value(a) + support.value(b) - support.value(both) > 1 + 1e-4) {
      cuts.offer({{a, b, both}, {1, 1, -1}, -kInfinity, 1});
    }
  }
  for (int at = 0; at < std::ssize(support.edges()); ++at) {
    const WeightedEdge& edge = support.edges()[at];
    const int both = formulation.pair_column(edge.from, edge.to);
    if (both < 0 || edge.weight <= support.value(both) + 1e-4) continue;
    cuts.offer({{formulation.edge_column(support.edge_index(at)), both}, {1, -1}, -kInfinity, 0});
  }
  if (formulation.has_all_pairs()) separate_size_products(support, cuts);
}

void separate_triangles(Support& support, const Stop& stop, mip::CutSelection& cuts) {
  const Formulation& formulation = support.formulation();
  if (!formulation.has_all_pairs()) return;
  const auto both = [&](int a, int b) { return support.value(formulation.pair_column(a, b)); };
  for (const int first : support.nodes()) {
    if (stop.requested()) return;
    for (const int second : support.nodes()) {
      if (first == second) continue;
      // z(first, S) <= y(first) + z(within S).
      std::vector<int> set{second};
      const auto with_first = [&](int node) { return node == first ? 0 : both(first, node); };
      if (both(first, second) + grow(support, set, with_first) >
          support.on_ring(first) + kLeastTriangleViolation) {
        Constraint star{{Formulation::node_column(first)}, {-1}, -kInfinity, 0};
        for (const int node : set) star.add(formulation.pair_column(first, node), 1);
        add_pairs_within(formulation, set, star);
        cuts.offer(std::move(star));
      }
      if (first > second) continue;
      // y(S) <= 1 + z(within S).
      set = {first, second};
      const double start = support.on_ring(first) + support.on_ring(second) - both(first, second);
      if (start + grow(support, set, [&](int node) { return support.on_ring(node); }) >
          1 + kLeastTriangleViolation) {
        Constraint clique{{}, {}, -kInfinity, 1};
        for (const int node : set) clique.add(Formulation::node_column(node), 1);
        add_pairs_within(formulation, set, clique);
        cuts.offer(std::move(clique));
      }
    }
  }
}

}  // namespace tiernet::ring
