#include "tiernet/hubs.hpp"

namespace tiernet {

HubsDesign solve(const HubsProblem&, const SolveOptions&) {
  throw InputError("hubs problems cannot be solved yet");
}

}  // namespace tiernet
