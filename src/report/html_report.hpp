#pragma once

#include <string>
#include <vector>

#include "report/design_extras.hpp"
#include "report/map_extras.hpp"
#include "tiernet/tree.hpp"

namespace tiernet {

/// Whether every node has the x and y that the report's map needs.
bool has_coordinates(const TreeProblem& problem);

/// One page that works offline: a map that answers questions, with the costs, tables and charts.
/// The design must have passed `check`. Throws InputError unless `has_coordinates(problem)`.
std::string html_report(const TreeProblem& problem, const TreeDesign& design,
                        const std::vector<Progress>& history, const MapExtras& extras = {},
                        const DesignExtras& facts = {});

}  // namespace tiernet
