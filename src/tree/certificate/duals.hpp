#pragma once

#include "core/stop.hpp"
#include "tiernet/tree.hpp"
#include "tree/certificate/certificate.hpp"

namespace tiernet::tree {

struct DualSettings {
  int scale = 0;       ///< As in TreeCertificate.
  double dearest = 0;  ///< Higher costs count as this.
  double gap = 0;      ///< The search ends this near the guide's cost.
};

/// Runs dual ascent and the proximal cut loop on the unreduced layered graph, without limits and trenches.
Duals find_duals(const TreeProblem& problem, const TreeDesign& guide, const DualSettings& settings,
                 const Stop& stop);

}  // namespace tiernet::tree
