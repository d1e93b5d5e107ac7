#pragma once

#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

struct JsonField {
  std::string name;
  std::string json;  ///< The value, as JSON text.
};

/// A design with further top-level fields. Each needs its name among those that the design reader passes
/// over. The lists of names have one for each part, or none.
std::string to_json(const TreeProblem& problem, const TreeDesign& design, const std::vector<JsonField>& extra,
                    const std::vector<std::string>& link_names = {},
                    const std::vector<std::string>& facility_names = {});

}  // namespace tiernet
