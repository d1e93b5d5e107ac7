#pragma once

#include "report/html_report.hpp"

namespace tiernet {

/// The JSON that the report's scripts draw.
std::string report_data(const TreeProblem& problem, const TreeDesign& design,
                        const std::vector<Progress>& history, const MapExtras& extras,
                        const DesignExtras& facts);

}  // namespace tiernet
