// Lower bounds on tree problems that can be verified without trusting the solver. See docs/certificates.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

struct Certificate {
  double bound = 0;  ///< What it claims to prove.
  std::string json;  ///< As `tiernet solve --certificate` writes it.
};

/// Guided by `design`, which must pass `check`. It heeds the options' time limit, threads and `cancel`, and
/// ends within their gap of the design's cost (0.1% if that is 0) or when the bound stops rising.
Certificate make_certificate(const TreeProblem& problem, const TreeDesign& design,
                             const SolveOptions& options = {});

struct Verification {
  std::optional<double> bound;  ///< No design costs less. None if there is any violation.
  std::vector<Violation> violations;
};

/// It shares no code with the solver. Throws InputError for a text that is no certificate.
Verification verify_certificate(const TreeProblem& problem, std::string json);

}  // namespace tiernet
