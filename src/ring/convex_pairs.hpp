// Dense pair revenues without a column for each pair, by convexification (Billionnet, Elloumi and Plateau
// 2009).
//
// With k nodes on the ring, and P(i,j) = a(i) + a(j) + N(i,j), the revenue is (k - 1) a'y + y'Ny / 2. Since
// y(i)^2 = y(i), any diagonal D gives -y'Ny = y'(D - N)y - d'y, and a large enough one makes D - N = LL'
// convex. Each square in |L'y|^2 is then bounded from below by tangents, which are bounded columns on one
// row. For unstructured revenues this loses in proportion to n^1.5, where pair columns lose n^2, and needs n
// rows.
#pragma once

#include <span>
#include <vector>

#include "mip/linear_program.hpp"
#include "ring/instance.hpp"

namespace tiernet::ring {

class ConvexPairs {
 public:
  /// For rings with a size in this range.
  ConvexPairs(const Instance& instance, int min_nodes, int max_nodes);

  int column_count() const;
  /// Appends its columns, and adds to the costs of the nodes, which must be the first columns.
  void add_columns(std::vector<mip::Column>& columns) const;
  void add_rows(int first_column, std::vector<mip::Constraint>& rows) const;
  /// Makes the cost exact for this set of nodes, and is slack for every other. Only for a single size.
  mip::Constraint correction(int first_column, std::span<const int> nodes) const;
  /// Fills in its columns at their cheapest, for a point whose node columns are whole.
  void complete(int first_column, std::span<const int> nodes, std::span<double> x) const;

 private:
  struct Square {
    std::vector<double> weights;  // Of the last nodes.
    double centre = 0;
    double spread = 0;
    double reach = 0;  // The most by which the sum can differ from the centre.
  };

  double deviation(const Square& square, std::span<const int> nodes) const;
  double shortfall(std::span<const int> nodes) const;

  const Instance& instance_;
  std::vector<double> node_cost_;
  double constant_ = 0;
  double rounding_ = 0;
  std::vector<Square> squares_;
};

}  // namespace tiernet::ring
