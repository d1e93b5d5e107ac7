#include "ring/convexify.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace tiernet::ring {
namespace {

std::optional<Matrix> cholesky(const Matrix& matrix) {
  Matrix factor(matrix.size(), std::vector<double>(matrix.size(), 0));
  for (std::size_t row = 0; row < matrix.size(); ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      double rest = matrix[row][column];
      for (std::size_t k = 0; k < column; ++k) rest -= factor[row][k] * factor[column][k];
      if (row == column && !(rest > 0)) return std::nullopt;
      factor[row][column] = row == column ? std::sqrt(rest) : rest / factor[column][column];
    }
  }
  return factor;
}

// By Gauss-Jordan elimination, which needs no pivoting for a positive definite matrix.
Matrix inverted(Matrix matrix) {
  for (std::size_t k = 0; k < matrix.size(); ++k) {
    const double pivot = std::exchange(matrix[k][k], 1);
    for (double& entry : matrix[k]) entry /= pivot;
    for (std::size_t row = 0; row < matrix.size(); ++row) {
      if (row == k) continue;
      const double times = std::exchange(matrix[row][k], 0);
      for (std::size_t column = 0; column < matrix.size(); ++column)
        matrix[row][column] -= times * matrix[k][column];
    }
  }
  return matrix;
}

}  // namespace

Matrix convexify(Matrix& matrix) {
  const std::size_t size = matrix.size();
  double heaviest = 1e-100;
  double squares = 0;
  for (const auto& row : matrix) {
    double sum = 0;
    for (const double entry : row) {
      sum += std::abs(entry);
      squares += entry * entry;
    }
    heaviest = std::max(heaviest, sum);
  }
  for (std::size_t k = 0; k < size; ++k) matrix[k][k] = 2 * heaviest;
  const double typical = std::max(std::sqrt(squares / static_cast<double>(size)), 1e-3 * heaviest);
  Matrix inverse = inverted(matrix);
  const int sweeps = static_cast<int>(std::clamp(1e8 / std::pow(size, 3), 12.0, 120.0));
  for (int sweep = 1; sweep <= sweeps; ++sweep) {
    const double barrier = 2 * typical * std::pow(0.01, 1.0 * sweep / sweeps);
    for (std::size_t k = 0; k < size; ++k) {
      const std::vector<double> column = inverse[k];
      const double change = barrier - 1 / column[k];
      matrix[k][k] += change;
      const double times = change / (1 + change * column[k]);
      for (std::size_t a = 0; a < size; ++a) {
        for (std::size_t b = 0; b < size; ++b) inverse[a][b] -= times * column[a] * column[b];
      }
    }
  }
  // Only the factorisation is trusted, not the updated inverse.
  for (double raise = 1e-6 * heaviest;; raise *= 4) {
    if (auto factor = cholesky(matrix)) return std::move(*factor);
    for (std::size_t k = 0; k < size; ++k)
      matrix[k][k] = std::isfinite(matrix[k][k]) ? matrix[k][k] + raise : 2 * heaviest;
  }
}

}  // namespace tiernet::ring
