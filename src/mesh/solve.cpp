#include "tiernet/mesh.hpp"

namespace tiernet {

MeshDesign solve(const MeshProblem&, const SolveOptions&) {
  throw InputError("mesh problems cannot be solved yet");
}

}  // namespace tiernet
