// A tree's catalogues as tables, with a row for each type. See docs/tables.md.
#pragma once

#include "io/read_choices.hpp"

namespace tiernet {

/// Puts the tables that --link-types and --facility-types name in place of the catalogues in `sizes`.
void read_catalogue_tables(const std::vector<std::string>& levels, ReadChoices& choices, TreeSizes& sizes);

}  // namespace tiernet
