#include "tree/certificate/certify.hpp"

#include <algorithm>
#include <cmath>

#include "tree/certificate/duals.hpp"
#include "tree/certificate/find_prices.hpp"
#include "tree/certificate/verify.hpp"
#include "tree/limits/solve_limited.hpp"

namespace tiernet {
namespace {

// Rounding loses a tick for each moat. More bits would only lengthen the file.
constexpr int kBitsOfObjective = 34;
constexpr int kBitsOfCustomer = 18;  // Of the cost for each, in prices.
constexpr int kFinestScale = 900;

void seal(const TreeProblem& problem, TreeCertificate& certificate) {
  const CertificateVerdict verdict = verify(problem, certificate);
  if (!verdict.bound) throw std::logic_error(verdict.violations.front().message);
  certificate.bound = *verdict.bound;
  certificate.checksum = checksum_of(certificate);
}

}  // namespace

TreeCertificate certify(const TreeProblem& problem, const TreeDesign& design, double gap, const Stop& stop) {
  const double objective = design.objective.value_or(0);
  TreeCertificate certificate;
  if (tree::has_limits(problem.with_goals({}))) {
    const auto customers = std::ranges::count_if(problem.spec().nodes,
                                                 [](const TreeNode& node) { return node.level.has_value(); });
    const double each = objective / static_cast<double>(customers + 1);
    if (each > 0) certificate.scale = std::min(kBitsOfCustomer - std::ilogb(each), kFinestScale);
    certificate.prices = tree::find_prices(problem, design, certificate.scale, gap, stop);
  } else {
    if (objective > 0) certificate.scale = std::min(kBitsOfObjective - std::ilogb(objective), kFinestScale);
    certificate.links = tree::find_duals(problem, design, {certificate.scale, 2 * objective, gap}, stop);
  }
  seal(problem, certificate);
  return certificate;
}

}  // namespace tiernet
