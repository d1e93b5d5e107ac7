#pragma once

#include "tiernet/edits.hpp"

namespace tiernet {

/// With facilities to move as well, each as `NODE:TO[:LEVEL]`.
Edits resolve_edits(const TreeProblem& problem, const EditRequests& requests, const TreeDesign& start,
                    const std::vector<std::string>& moves);

}  // namespace tiernet
