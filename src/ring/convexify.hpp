#pragma once

#include <span>
#include <vector>

namespace tiernet::ring {

using Matrix = std::vector<std::vector<double>>;

/// Gives a symmetric matrix a diagonal that makes it positive definite, with a small sum under the positive
/// `weights`, and returns its lower Cholesky factor. The diagonal comes from coordinate descent on a
/// log-determinant barrier.
Matrix convexify(Matrix& matrix, std::span<const double> weights);

}  // namespace tiernet::ring
