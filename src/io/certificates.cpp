#include "core/monitor.hpp"
#include "core/parallel.hpp"
#include "io/json/certificate_json.hpp"
#include "tiernet/certificate.hpp"
#include "tree/certificate/certify.hpp"
#include "tree/certificate/verify.hpp"
#include "tree/rootless.hpp"

namespace tiernet {

Certificate make_certificate(const TreeProblem& problem, const TreeDesign& design,
                             const SolveOptions& options) {
  constexpr double kDefaultGap = 1e-3;
  tree::require_roots(problem, "a certificate");
  const CheckResult checked = check(problem, design);
  if (!checked.violations.empty())
    throw InputError("a certificate needs a valid design, but " + checked.violations.front().message);
  TreeDesign priced = design;
  priced.objective = checked.objective;

  const Monitor monitor(options);
  TreeCertificate certificate;
  with_threads(options.threads, [&] {
    certificate = certify(problem, priced, options.gap > 0 ? options.gap : kDefaultGap, monitor.stop());
  });
  return {certificate.bound, to_json(certificate)};
}

Verification verify_certificate(const TreeProblem& problem, std::string json) {
  tree::require_roots(problem, "a certificate");
  CertificateVerdict verdict = verify(problem, parse_certificate(std::move(json)));
  return {verdict.violations.empty() ? verdict.bound : std::nullopt, std::move(verdict.violations)};
}

}  // namespace tiernet
