#pragma once

#include <vector>

namespace tiernet::ring {

using Matrix = std::vector<std::vector<double>>;

/// Gives a symmetric matrix a small diagonal that makes it positive definite, and returns its lower Cholesky
/// factor. The diagonal comes from coordinate descent on a log-determinant barrier.
Matrix convexify(Matrix& matrix);

}  // namespace tiernet::ring
