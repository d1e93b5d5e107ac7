// The few figures that a tree design is judged by, and what its bound means in money or in load.
#pragma once

#include <string>
#include <vector>

#include "report/design_extras.hpp"
#include "report/map_extras.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {

struct Headline {
  Headline(const TreeProblem& problem, const TreeDesign& design, const Ledger& ledger, const MapExtras& map,
           const DesignExtras& extras);

  std::vector<Figure> figures;  ///< The build cost comes first. Empty without a design.
  std::string verdict;
};

/// What the gap of a design says, as a sentence; empty if it has none. The currency may be empty.
std::string gap_in_words(const Outcome& design, const std::string& currency = "");

/// For sentences: "1,234,568", or three digits of a small amount.
std::string rounded_amount(double value);
/// The same with its unit: "1 home", "20 kW".
std::string with_unit(double value, const std::string& unit);

/// Printable, and broken into lines that fit a terminal.
std::string wrapped(const std::string& text);

}  // namespace tiernet
