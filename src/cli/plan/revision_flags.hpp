#pragma once

#include "cli/common/solve_flags.hpp"
#include "tiernet/plan.hpp"

namespace tiernet::cli {

inline Revision revision_of(const ChangeFlags& changes) {
  Revision revision{.edits = changes.edits};
  if (!changes.start.empty()) revision.start = std::filesystem::path(changes.start);
  return revision;
}

}  // namespace tiernet::cli
