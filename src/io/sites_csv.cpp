// A table of sites: coordinates, and perhaps names and hub costs.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "core/display.hpp"
#include "io/attribute_text.hpp"
#include "io/csv_table.hpp"
#include "io/sites.hpp"

namespace tiernet {
namespace {

int column_called(const CsvTable& table, std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const auto matches = [&](const std::string& cell) {
      std::string plain = folded(cell);
      std::ranges::replace_if(
          plain, [](char c) { return c == ' ' || c == '-'; }, '_');
      return plain == name;
    };
    const auto found = std::ranges::find_if(table.header.cells, matches);
    if (found != table.header.cells.end()) return static_cast<int>(found - table.header.cells.begin());
  }
  return -1;
}

}  // namespace

std::optional<Sites> parse_sites_csv(std::string_view text, ReadChoices& choices) {
  const bool named = choices.has("x-column") || choices.has("y-column");
  const std::optional<CsvTable> table = read_csv_table(text, choices.text("x-column").value_or(""),
                                                       choices.text("y-column").value_or(""), false);
  if (!table && named)
    throw InputError("no header row has both the columns that --x-column and --y-column name");
  if (!table) return std::nullopt;
  if (table->rows.empty())
    throw InputError(fmt::format("line {}: no sites follow the header", table->header.line));
  require_pairable(static_cast<double>(table->rows.size()));
  const int id = column_called(*table, {"id", "name", "site", "node", "label", "city"});
  const int hub_cost = column_called(*table, {"hub_cost"});
  const bool in_degrees = table->names_degrees();

  Sites sites;
  std::unordered_map<std::string, int> line_of;
  for (const CsvRow& row : table->rows) {
    const auto fail = [&](const std::string& cause) {
      throw InputError(fmt::format("line {}: {}", row.line, cause));
    };
    const std::string first = folded(row.cell(std::max(id, 0)));
    if (first == "total" || first == "totals" || first == "sum")
      fail("this row looks like totals, not a site; remove it, or rename the site");
    const Place place{id < 0 ? std::to_string(sites.places.size() + 1) : row.cell(id),
                      table->number(row, table->x, in_degrees), table->number(row, table->y, in_degrees)};
    if (place.id.empty()) fail("the site has no " + printable(table->header.cells[id]));
    if (in_degrees && !place.could_be_degrees())
      fail("the longitude must be from -180 to 180, and the latitude from -90 to 90");
    if (const auto [earlier, added] = line_of.emplace(place.id, row.line); !added) {
      fail(fmt::format("{} is also the site on line {}", in_quotes(place.id), earlier->second));
    }
    sites.places.push_back(place);
    if (hub_cost < 0) continue;
    sites.hub_costs.push_back(
        row.cell(hub_cost).empty() ? std::nullopt : std::optional(table->number(row, hub_cost, false)));
  }
  sites.distance = [places = sites.places, in_degrees](int from, int to) {
    return distance_between(places[from], places[to], in_degrees);
  };
  return sites;
}

}  // namespace tiernet
