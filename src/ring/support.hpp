// An LP point as a graph, and the terms that ring cuts are made of.
#pragma once

#include "graph/cut_tree.hpp"
#include "graph/marks.hpp"
#include "ring/formulation.hpp"

namespace tiernet::ring {

class Support {
 public:
  /// A sum of node columns and a constant that is at most 1 on every ring, and 0 on those that miss a set.
  struct Presence {
    double value = 0;
    double constant = 0;
    std::vector<int> nodes;
  };

  Support(const Formulation& formulation, std::span<const double> x);

  const Formulation& formulation() const { return formulation_; }
  double value(int column) const { return x_[column]; }
  double on_ring(int node) const { return x_[Formulation::node_column(node)]; }
  /// The edges above zero; `edge_index` gives their number in the instance.
  const std::vector<WeightedEdge>& edges() const { return edges_; }
  int edge_index(int position) const { return edge_index_[position]; }
  /// The nodes above zero.
  const std::vector<int>& nodes() const { return nodes_; }

  /// The largest at this point, for a set given by its nodes.
  Presence presence(std::span<const int> set);
  /// The weight of the edges that leave a set.
  double boundary(std::span<const int> set);
  /// The nodes that are not in the set.
  std::vector<int> complement(std::span<const int> set);

  mip::RowBuilder& row() { return row_; }
  /// Adds the edges that leave a set to `row`, in the shortest form that the degree equations allow.
  void add_boundary(std::span<const int> set);
  void add_presence(const Presence& presence, double weight);

 private:
  void mark(std::span<const int> set);

  const Formulation& formulation_;
  const Instance& instance_;
  std::span<const double> x_;
  std::vector<WeightedEdge> edges_;
  std::vector<int> edge_index_;
  Lists edges_at_;
  std::vector<int> nodes_;
  Marks marked_;
  std::vector<double> group_sum_;
  std::vector<int> group_count_;
  mip::RowBuilder row_;
};

}  // namespace tiernet::ring
