// Verifies a certificate with no code of any solver.
#pragma once

#include "tiernet/tree.hpp"
#include "tree/certificate/certificate.hpp"

namespace tiernet {

struct CertificateVerdict {
  std::optional<double> bound;  ///< What the duals prove, rounded down. None if they are malformed.
  std::vector<Violation> violations;
};

CertificateVerdict verify(const TreeProblem& problem, const TreeCertificate& certificate);

}  // namespace tiernet
