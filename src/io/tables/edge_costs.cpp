#include "io/tables/edge_costs.hpp"

#include <algorithm>
#include <array>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {
namespace {

void set_cell(CsvRow& row, int column, std::string value) {
  if (column >= std::ssize(row.cells)) row.cells.resize(column + 1);
  row.cells[column] = std::move(value);
}

}  // namespace

void supply_cost_column(CsvTable& edges, ReadChoices& choices) {
  CsvRow& header = edges.header;
  int column = header.column({"weight", "length"});
  if (const auto name = choices.text("cost-column")) {
    column = header.column({column_key(*name)});
    const std::vector<std::string_view> known(header.cells.begin(), header.cells.end());
    if (column < 0)
      header.fail("--cost-column is " + in_quotes(*name) + ", which is no column" +
                  did_you_mean(*name, known));
    if (const int usual = header.column({"cost"}); usual >= 0 && usual != column) header.cells[usual].clear();
  } else {
    // A misspelt cost is refused later, and must not give way to the length.
    const auto is_cost = [](const std::string& cell) {
      const std::string key = column_key(cell);
      return is_slip_for(key, "cost") || key.starts_with("cost_") ||
             (key.ends_with("_cost") && key != "unit_cost" && key != "trench_cost");
    };
    if (column < 0 || std::ranges::any_of(header.cells, is_cost)) return;
  }
  if (column != header.column({"length"})) {
    header.cells[column] = "cost";
    return;
  }
  for (CsvRow& row : edges.rows) set_cell(row, static_cast<int>(header.cells.size()), row.cell(column));
  header.cells.emplace_back("cost");
}

void apply_reverse_costs(CsvTable& edges) {
  CsvRow& header = edges.header;
  const int cost = header.column({"cost"}), reverse = header.column({"reverse_cost"}),
            id = header.column({"id"});
  const int from = header.column({"from", "source", "from_node", "start", "u"}),
            to = header.column({"to", "target", "to_node", "end", "v"});
  if (std::min({cost, reverse, from, to}) < 0) return;
  if (header.column({"oneway", "one_way"}) >= 0)
    header.fail("both reverse_cost and oneway give the directions; pass over one with --ignore-columns");
  edges.infer_decimal_mark(std::array{cost, reverse});
  std::vector<CsvRow> rows;
  for (const CsvRow& row : edges.rows) {
    const double there = edges.number(row, cost),
                 back = row.cell(reverse).empty() ? there : edges.number(row, reverse);
    if (there >= 0) set_cell(rows.emplace_back(row), reverse, there == back ? "no" : "yes");
    if (back < 0 || back == there) continue;
    CsvRow& turned = rows.emplace_back(row);
    set_cell(turned, from, row.cell(to));
    set_cell(turned, to, row.cell(from));
    set_cell(turned, cost, row.cell(reverse));
    set_cell(turned, reverse, "yes");
    if (there >= 0 && !row.cell(id).empty()) set_cell(turned, id, row.cell(id) + " back");
  }
  header.cells[reverse] = "oneway";
  edges.rows = std::move(rows);
}

}  // namespace tiernet
