// A table of sites: coordinates, and perhaps names and hub costs.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "core/display.hpp"
#include "io/sites.hpp"
#include "io/tables/point_table.hpp"
#include "io/text/attribute_text.hpp"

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
  const std::vector<std::string> ignored = choices.ignored_columns();
  refuse_lost_columns(table->header, ignored);
  table->decimal_mark = choices.decimal_mark();
  const int load = table->header.column({"load"}), prize = table->header.column({"prize"});
  table->infer_decimal_mark(std::array{table->x, table->y, hub_cost, load, prize});
  table->refuse_totals(id);
  const std::optional<bool> stated_degrees = choices.in_degrees();
  bool in_degrees = stated_degrees.value_or(table->names_degrees());

  Sites sites;
  std::unordered_map<std::string, int> uses;
  for (const CsvRow& row : table->rows) {
    Place place{id < 0 ? std::to_string(sites.places.size() + 1) : row.cell(id),
                table->number(row, table->x, in_degrees), table->number(row, table->y, in_degrees)};
    if (place.id.empty()) row.fail("the site has no " + printable(table->header.cells[id]));
    if (in_degrees && !place.could_be_degrees())
      row.fail("the longitude must be from -180 to 180, and the latitude from -90 to 90");
    for (const std::string wish = place.id; !uses.try_emplace(place.id, 1).second;)
      place.id = fmt::format("{}#{}", wish, ++uses[wish]);
    sites.places.push_back(place);
    GraphAttributes& attributes = sites.attributes.emplace_back();
    for (int column = 0; column < std::ssize(table->header.cells); ++column) {
      const std::string key = column_key(table->header.cells[column]);
      if (std::ranges::count(ignored, key) > 0) continue;
      // Only a tree reads these two, and says so if one is no number.
      const auto number = column == load || column == prize
                              ? parse_number(row.cell(column), table->decimal_mark)
                              : std::nullopt;
      attributes[key] = number ? fmt::format("{}", *number) : row.cell(column);
      attributes.emplace(folded(table->header.cells[column]), attributes[key]);
    }
    if (hub_cost < 0) continue;
    sites.hub_costs.push_back(row.cell(hub_cost).empty() ? std::nullopt
                                                         : std::optional(table->number(row, hub_cost)));
  }
  // Places in degrees have many decimals, and those on a plane seldom do.
  constexpr double kFewDecimals = 100;
  const auto has_many_decimals = [](const Place& place) {
    return std::abs(std::remainder(place.x.value_or(0) * kFewDecimals, 1)) > 1e-6;
  };
  if (!stated_degrees && look_like_degrees(sites.places) &&
      std::ranges::any_of(sites.places, has_many_decimals))
    in_degrees = true;
  sites.distance = [places = sites.places, in_degrees](int from, int to) {
    return distance_between(places[from], places[to], in_degrees);
  };
  return sites;
}

}  // namespace tiernet
