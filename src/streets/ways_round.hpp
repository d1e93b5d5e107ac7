// Tells which streets the highest level can be protected on, and which it has to trust.
#pragma once

#include <cstdint>
#include <vector>

#include "streets/street_graph.hpp"

namespace tiernet::geo {

enum class CutRisk : std::uint8_t {
  may_be_cut,
  twin,          ///< It would close a ring within one street, so the highest level may not use it.
  lead_in,       ///< It joins a source to the streets. It and the next two count as never cut.
  no_way_round,  ///< A bridge of the street graph, with the twins taken out.
  drop,
};

inline const char* reliability_reason(CutRisk risk) {
  return risk == CutRisk::lead_in ? "lead-in" : risk == CutRisk::drop ? "drop" : "no way round";
}

/// By edge. Every node that the highest level reached, it still reaches without the twins. A street whose
/// only way round was a twin may be cut like any spur, unless the customers behind it draw more than
/// `max_cut_load`.
std::vector<CutRisk> cut_risks(const StreetGraph& streets, double street_width, double max_cut_load);

}  // namespace tiernet::geo
