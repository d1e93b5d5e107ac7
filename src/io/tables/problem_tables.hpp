// A problem as tables of edges, nodes, demands and pairs. See docs/tables.md.
#pragma once

#include "io/read_choices.hpp"
#include "io/tables/csv_table.hpp"

namespace tiernet {

/// Reads the other tables from the files that `choices` name. Throws InputError.
Problem pose_tables(CsvTable edges, ReadChoices& choices);

/// Those files, which must not be overwritten.
std::vector<std::filesystem::path> table_files(const ReadOptions& options);

}  // namespace tiernet
