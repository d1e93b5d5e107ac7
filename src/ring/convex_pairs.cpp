#include "ring/convex_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ring/convexify.hpp"

namespace tiernet::ring {
namespace {

constexpr int kTangents = 8;  // On each side of the centre.
constexpr int kConstantColumn = 0;
constexpr int kCorrectionColumn = 1;
constexpr int kFirstStretchColumn = 2;

// Where a tangent touches, in standard deviations: closer together where most points lie.
double touch(int tangent) {
  const double share = 1.0 * tangent / kTangents;
  return 1.8 * share + 1.4 * share * share;
}

// The stretch on which a tangent is the highest.
double stretch(int tangent, double spread, double reach) {
  const double from = tangent == 0 ? 0 : spread * (touch(tangent - 1) + touch(tangent)) / 2;
  const double to = tangent + 1 == kTangents ? reach : spread * (touch(tangent) + touch(tangent + 1)) / 2;
  return std::max(0.0, to - from);
}

}  // namespace

ConvexPairs::ConvexPairs(const Instance& instance, int min_nodes, int max_nodes)
    : instance_(instance), node_cost_(instance.node_count(), 0) {
  const int count = instance.node_count();
  Matrix matrix(count, std::vector<double>(count, 0));
  std::vector<double> share(count, 0);
  double total = 0;
  double largest = 0;
  for (const Pair& pair : instance.pairs) {
    matrix[pair.from][pair.to] = matrix[pair.to][pair.from] = -pair.revenue;
    share[pair.from] += pair.revenue;
    share[pair.to] += pair.revenue;
    total += pair.revenue;
    largest = std::max(largest, std::abs(pair.revenue));
  }
  // For a range of sizes the shares are equal, and a secant bounds k (k - 1).
  const double even_share = std::max(0.0, total / count / (count - 1));
  for (int node = 0; node < count; ++node) {
    share[node] = min_nodes == max_nodes ? (share[node] - total / (count - 1)) / (count - 2) : even_share;
    node_cost_[node] = -share[node] * (min_nodes == max_nodes ? min_nodes - 1 : min_nodes + max_nodes - 1);
  }
  if (min_nodes < max_nodes) constant_ = even_share * min_nodes * max_nodes;
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < count; ++b) matrix[a][b] += a == b ? 0 : share[a] + share[b];
  }

  const Matrix factor = convexify(matrix);
  const double mean = 0.5 * (min_nodes + max_nodes) / count;
  for (int first = 0; first < count; ++first) {
    node_cost_[first] -= matrix[first][first] / 2;
    largest = std::max(largest, matrix[first][first]);
    Square& square = squares_.emplace_back();
    for (int node = first; node < count; ++node) {
      const double weight = square.weights.emplace_back(factor[node][first]);
      square.centre += mean * weight;
      square.spread += weight * weight;
      square.reach += 1.001 * std::abs(weight);
    }
    square.spread = std::sqrt(square.spread * std::max(0.05, mean * (1 - mean)));
    // s^2 = (s - c)^2 + 2 c s - c^2.
    for (int node = first; node < count; ++node) node_cost_[node] += square.centre * factor[node][first];
    constant_ -= square.centre * square.centre / 2;
  }
  // Cholesky's backward error is n epsilon on each of n^2 entries, and covers the other sums too.
  rounding_ = 16 * std::numeric_limits<double>::epsilon() * std::pow(count, 3) * largest;
  constant_ -= rounding_;
}

int ConvexPairs::column_count() const {
  return kFirstStretchColumn + 2 * kTangents * static_cast<int>(squares_.size());
}

void ConvexPairs::add_columns(std::vector<mip::Column>& columns) const {
  double most_shortfall = 1;
  for (const Pair& pair : instance_.pairs) most_shortfall += std::abs(pair.revenue);
  for (int node = 0; node < instance_.node_count(); ++node) {
    columns[node].cost += node_cost_[node];
    most_shortfall += std::abs(node_cost_[node]);
  }
  columns.push_back({constant_, 1, 1, 0});
  columns.push_back({1, 0, 2 * (most_shortfall + std::abs(constant_)), 0});
  for (const Square& square : squares_) {
    for (int column = 0; column < 2 * kTangents; ++column) {
      columns.push_back(
          {square.spread * touch(column / 2), 0, stretch(column / 2, square.spread, square.reach), 0});
    }
  }
}

void ConvexPairs::add_rows(int first_column, std::vector<mip::Constraint>& rows) const {
  int column = first_column + kFirstStretchColumn;
  for (const Square& square : squares_) {
    mip::Constraint& row = rows.emplace_back(mip::Constraint{{}, {}, square.centre, square.centre});
    int node = instance_.node_count() - static_cast<int>(square.weights.size());
    for (const double weight : square.weights) row.add(node++, weight);
    for (int side = 0; side < 2 * kTangents; ++side) row.add(column++, side % 2 == 0 ? -1 : 1);
  }
}

double ConvexPairs::deviation(const Square& square, std::span<const int> nodes) const {
  const int first = instance_.node_count() - static_cast<int>(square.weights.size());
  double sum = -square.centre;
  for (const int node : nodes) sum += node >= first ? square.weights[node - first] : 0;
  return sum;
}

// By how much the columns understate the cost of a set's pairs.
double ConvexPairs::shortfall(std::span<const int> nodes) const {
  std::vector<char> chosen(instance_.node_count(), 0);
  double missing = -constant_ - rounding_ / 4;
  for (const int node : nodes) {
    chosen[node] = 1;
    missing -= node_cost_[node];
  }
  for (const Pair& pair : instance_.pairs) missing -= chosen[pair.from] * chosen[pair.to] * pair.revenue;
  for (const Square& square : squares_) {
    const double distance = std::abs(deviation(square, nodes));
    double highest = 0;
    for (int tangent = 1; tangent < kTangents; ++tangent) {
      const double at = square.spread * touch(tangent);
      highest = std::max(highest, at * (distance - at / 2));
    }
    missing -= highest;
  }
  return std::max(0.0, missing);
}

mip::Constraint ConvexPairs::correction(int first_column, std::span<const int> nodes) const {
  const double missing = shortfall(nodes);
  mip::Constraint cut{
      {first_column + kCorrectionColumn}, {1}, missing * (1 - static_cast<double>(nodes.size()))};
  for (const int node : nodes) cut.add(node, -missing);
  return cut;
}

void ConvexPairs::complete(int first_column, std::span<const int> nodes, std::span<double> x) const {
  x[first_column + kConstantColumn] = 1;
  x[first_column + kCorrectionColumn] = shortfall(nodes);
  int column = first_column + kFirstStretchColumn;
  for (const Square& square : squares_) {
    const double signed_distance = deviation(square, nodes);
    double left = std::abs(signed_distance);
    for (int tangent = 0; tangent < kTangents; ++tangent, column += 2) {
      left -= x[column + (signed_distance < 0 ? 1 : 0)] =
          std::min(left, stretch(tangent, square.spread, square.reach));
    }
  }
}

}  // namespace tiernet::ring
