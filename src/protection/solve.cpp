#include "tiernet/protection.hpp"

namespace tiernet {

ProtectionDesign solve(const ProtectionProblem&, const SolveOptions&) {
  throw InputError("protection problems cannot be solved yet");
}

}  // namespace tiernet
