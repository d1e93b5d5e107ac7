// A table of sites: coordinates, and perhaps names and hub costs.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "core/display.hpp"
#include "io/sites.hpp"
#include "io/tables/point_table.hpp"

namespace tiernet {

namespace {

// Other columns are passed over, but whoever typed these meant them to count.
void refuse_lost_columns(const CsvRow& header, const std::vector<std::string>& ignored) {
  static constexpr std::array<std::string_view, 5> kFieldsOfNodeTables = {"hub", "revenue", "required",
                                                                          "group", "cost"};
  for (const std::string& name : header.cells) {
    const std::string key = column_key(name);
    if (key == "hub_cost" || std::ranges::count(ignored, key) > 0) continue;
    if (is_slip_for(key, "hub_cost"))
      header.fail("unknown column " + in_quotes(name) + R"(; did you mean "hub_cost"?)");
    if (!find_word(key, kFieldsOfNodeTables)) continue;
    header.fail("the column " + in_quotes(name) +
                " has no meaning in a table of sites; give a table of edges with --nodes, or pass over it "
                "with --ignore-columns");
  }
}

}  // namespace

std::optional<Sites> parse_sites_csv(std::string_view text, ReadChoices& choices) {
  const bool named = choices.has("x-column") || choices.has("y-column");
  std::optional<PointTable> table =
      read_point_table(text, choices.text("x-column").value_or(""), choices.text("y-column").value_or(""),
                       false, kMostPairedPlaces);
  if (!table && named)
    throw InputError("no header row has both the columns that --x-column and --y-column name");
  if (!table) return std::nullopt;
  if (table->rows.empty()) table->header.fail("no sites follow the header");
  const int id = table->header.column({"id", "name", "site", "node", "label", "city"});
  const int hub_cost = table->header.column({"hub_cost"});
  refuse_lost_columns(table->header, choices.ignored_columns());
  table->decimal_mark = choices.decimal_mark();
  table->infer_decimal_mark(std::array{table->x, table->y, hub_cost});
  table->refuse_totals(id);
  const bool in_degrees = table->names_degrees();

  Sites sites;
  std::unordered_map<std::string, int> line_of;
  for (const CsvRow& row : table->rows) {
    const Place place{id < 0 ? std::to_string(sites.places.size() + 1) : row.cell(id),
                      table->number(row, table->x, in_degrees), table->number(row, table->y, in_degrees)};
    if (place.id.empty()) row.fail("the site has no " + printable(table->header.cells[id]));
    if (in_degrees && !place.could_be_degrees())
      row.fail("the longitude must be from -180 to 180, and the latitude from -90 to 90");
    if (const auto [earlier, added] = line_of.emplace(place.id, row.line); !added) {
      row.fail(fmt::format("{} is also the site on line {}", in_quotes(place.id), earlier->second));
    }
    sites.places.push_back(place);
    if (hub_cost < 0) continue;
    sites.hub_costs.push_back(row.cell(hub_cost).empty() ? std::nullopt
                                                         : std::optional(table->number(row, hub_cost)));
  }
  sites.distance = [places = sites.places, in_degrees](int from, int to) {
    return distance_between(places[from], places[to], in_degrees);
  };
  return sites;
}

}  // namespace tiernet
