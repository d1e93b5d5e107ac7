#pragma once

#include <string>

#include "edit/design_changes.hpp"

namespace tiernet {

/// For a terminal: the cost difference, and the first few changes of each kind.
std::string changes_text(const DesignChanges& changes);

/// One JSON object, with all of them.
std::string changes_json(const DesignChanges& changes);

}  // namespace tiernet
