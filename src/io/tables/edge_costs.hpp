// Tables of edges whose costs are not in a column `cost`.
#pragma once

#include "io/read_choices.hpp"
#include "io/tables/csv_table.hpp"

namespace tiernet {

/// Makes the column that --cost-column names the cost. Without the flag and without costs, `weight` or else
/// `length` is the cost. Throws InputError.
void supply_cost_column(CsvTable& edges, ReadChoices& choices);

/// As in pgRouting, `reverse_cost` prices the way back, and a negative cost closes its direction. Each row
/// becomes one edge, two one-way edges or none. Throws InputError.
void apply_reverse_costs(CsvTable& edges);

}  // namespace tiernet
