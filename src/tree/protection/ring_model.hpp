// Protection in the exact model. Each edge may hold a spare link. Let y(W) count the highest level's links
// and spare links that could lead into a set W of its states, a reliable one twice. For any customers C whose
// load is above max_cut_load = K, and with q(c, W) = 1 if the supply of c leaves the level within W,
//
//   y(W)  >=  2 * (sum over C of load(c) q(c, W)  -  K) / (load(C) - K).
//
// The fraction is 1 at most, and is positive only where one cut edge must not part W from the root. At a
// whole point these cuts are exact. Further ones rule out each ring whose types are too small for it.
#pragma once

#include "tree/bounds/exact_model.hpp"
#include "tree/limits/layout.hpp"

namespace tiernet::tree {

class RingModel {
 public:
  /// Adds the spare links to a model that has flows on the highest level.
  RingModel(const LimitedInstance& limited, ExactModel& model);

  /// The links of the highest level that a point builds besides these.
  std::vector<int> spares_beside(std::span<const int> tree, std::span<const double> x) const;
  void separate(std::span<const double> x, std::vector<mip::Constraint>& cuts) const;
  /// For the design that a point is nearest to.
  void separate_types(const Layout& layout, std::span<const double> x,
                      std::vector<mip::Constraint>& cuts) const;

 private:
  // An edge that the highest level may use.
  struct Span {
    std::vector<int> arcs;
    int column = 0;                              // Whether it has a link or a spare one.
    std::vector<std::pair<int, double>> spares;  // For each size: its column, and its capacity.
  };
  struct Exit {
    int state;
    int column;
  };
  using Side = std::vector<char>;  // By state: whether it is in W.

  void add_span(int edge, std::vector<int> arcs);
  double weight(int arc) const;
  int column_of(int arc) const;
  Side weakest_side(std::span<const double> x, std::span<const int> customers) const;
  bool cut_around(const Side& side, std::span<const double> x, std::vector<int>& customers,
                  std::vector<mip::Constraint>& cuts) const;
  Side parted_by(int column, std::span<const double> x) const;

  const LimitedInstance& limited_;
  ExactModel& model_;
  double most_cut_load_;
  std::vector<Span> spans_;
  std::vector<int> span_of_;  // By edge.
  std::vector<int> top_arcs_;
  std::vector<std::vector<Exit>> exits_;  // By terminal state.
};

}  // namespace tiernet::tree
