// Turns a planner's edits, which name short names and places, into the ids that a tree's revision takes.
#pragma once

#include "plan/finished_plan.hpp"
#include "plan/requests.hpp"

namespace tiernet::geo {

struct MapEdits {
  EditRequests edits;
  std::vector<std::string> moves;
  ChangeLimits limits;
  std::vector<Note> notes{};  ///< What each place was taken to mean.
};

/// Throws InputError, naming the edit or the layer's feature.
MapEdits resolve_map_edits(const PreparedTown& town, const std::optional<NamedTreeDesign>& earlier,
                           const EditRequests& edits, const Requests& requests);

}  // namespace tiernet::geo
