#pragma once

#include <stdexcept>
#include <vector>

#include "core/stop.hpp"
#include "streets/map_marks.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {

/// Everything that preparing a town assumed, changed or gave up.
struct Findings {
  std::vector<Note> notes;
  std::vector<MapRepair> repairs;
  std::vector<UnservedCustomer> unserved;
  std::vector<LeftOut> left_out;
};

struct PreparationStopped : std::runtime_error {
  PreparationStopped()
      : std::runtime_error("the town was not yet prepared when the time limit passed; give a longer one") {}
};

inline void heed(const Stop& stop) {
  if (stop.requested()) throw PreparationStopped();
}

}  // namespace tiernet::geo
