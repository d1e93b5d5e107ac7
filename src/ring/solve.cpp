#include "tiernet/ring.hpp"

namespace tiernet {

RingDesign solve(const RingProblem&, const SolveOptions&) {
  throw InputError("ring problems cannot be solved yet");
}

}  // namespace tiernet
