#include "plan/catalogue_reader.hpp"

#include <cmath>

#include "io/tables/csv_table.hpp"
#include "io/text/text_file.hpp"

namespace tiernet::geo {
namespace {

constexpr std::size_t kMostProducts = 100;
constexpr double kLargestFigure = 1e9;

// Fills in the usual values, and returns what is wrong with the row, if anything.
std::string complete_row(CatalogueRow& row, const std::vector<CatalogueColumn>& columns,
                         const std::vector<CatalogueRow>& earlier) {
  if (row.name.empty()) return "the name is missing";
  if (std::ranges::count(earlier, row.name, &CatalogueRow::name) > 0)
    return "an earlier entry is called " + in_quotes(row.name) + " too";
  if (earlier.size() == kMostProducts)
    return fmt::format("a catalogue holds {} entries at most", kMostProducts);
  for (std::size_t i = 0; const CatalogueColumn& column : columns) {
    double& value = row.values[i++];
    if (std::isnan(value) && !column.usual)
      return fmt::format("{} has no {}", in_quotes(row.name), column.name);
    if (std::isnan(value)) value = column.usual.value_or(0);
    if (value < 0 || value > kLargestFigure || (column.is_positive && value == 0)) {
      return fmt::format("{} of {} is {}, but must be {} and at most {:g}", column.name, in_quotes(row.name),
                         value, column.is_positive ? "above 0" : "0 or more", kLargestFigure);
    }
  }
  return "";
}

std::vector<CatalogueRow> listed_rows(const toml::array& list, const std::string& field,
                                      const std::vector<CatalogueColumn>& columns) {
  std::vector<CatalogueRow> rows;
  for (const toml::node& item : list) {
    if (!item.is_table()) refuse(item, field + R"( must list tables such as { name = "small", ... })");
    Section entry(*item.as_table(), field + ".");
    CatalogueRow row{"", std::vector<double>(columns.size(), NAN)};
    entry.text("name", row.name);
    for (std::size_t i = 0; i < columns.size(); ++i) entry.number(columns[i].name, row.values[i]);
    entry.refuse_unknown_keys();
    if (const std::string fault = complete_row(row, columns, rows); !fault.empty())
      refuse(item, fmt::format("{}: {}", field, fault));
    rows.push_back(std::move(row));
  }
  return rows;
}

// Makers' tables have many more columns than a plan needs, so others are passed over unless they look like a
// slip.
std::vector<int> find_columns(const CsvRow& header, const std::vector<CatalogueColumn>& columns) {
  std::vector<int> places;
  for (const CatalogueColumn& column : columns) {
    int& place = places.emplace_back(-1);
    for (int i = 0; i < std::ssize(header.cells); ++i) {
      if (column_key(header.cells[i]) != column.name) continue;
      if (place >= 0) header.fail("two columns are called " + in_quotes(column.name));
      place = i;
    }
    if (place >= 0) continue;
    for (const std::string& cell : header.cells) {
      if (is_slip_for(column_key(cell), column.name))
        header.fail(
            fmt::format("unknown column {}; did you mean {}?", in_quotes(cell), in_quotes(column.name)));
    }
    if (!column.usual) header.fail("the column " + in_quotes(column.name) + " is missing");
  }
  return places;
}

std::vector<CatalogueRow> table_rows(const std::string& text, const std::vector<CatalogueColumn>& columns) {
  constexpr std::size_t kMostRowsRead = 10'000;
  auto table = read_csv_table(
      text, [](const CsvRow& row) { return row.cells.size() > 1 && row.column({"name"}) >= 0; },
      kMostRowsRead);
  if (!table) throw InputError(R"(no header row has the column "name")");
  if (table->rows.empty()) table->header.fail("no entries follow the header");
  const std::vector<int> places = find_columns(table->header, columns);
  table->refuse_totals(table->header.column({"name"}));
  table->infer_decimal_mark(places);
  std::vector<CatalogueRow> rows;
  for (const CsvRow& line : table->rows) {
    CatalogueRow row{line.cell(table->header.column({"name"})), {}};
    for (const int place : places)
      row.values.push_back(line.cell(place).empty() ? NAN : table->number(line, place));
    if (const std::string fault = complete_row(row, columns, rows); !fault.empty()) line.fail(fault);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace

std::optional<std::vector<CatalogueRow>> CatalogueReader::read(Section& table, std::string_view key,
                                                               const std::vector<CatalogueColumn>& columns) {
  const toml::node* node = table.find(key);
  if (node == nullptr) return std::nullopt;
  if (node->value_exact<bool>() == false) return std::vector<CatalogueRow>();
  if (const toml::array* list = node->as_array(); list != nullptr && !list->empty())
    return listed_rows(*list, table.path_of(key), columns);
  if (!node->is_string() || rules_file_.empty())
    table.expected(*node, key, "a list with one table or more, the name of a CSV file in quotes, or false");
  // A link to a rules file finds the catalogues beside the file itself.
  std::error_code no_link;
  const std::filesystem::path rules =
      is_symlink(rules_file_, no_link) ? canonical(rules_file_, no_link) : rules_file_;
  const std::filesystem::path& file = files_.emplace_back(rules.parent_path() / node->ref<std::string>());
  return in_file(file, [&] { return table_rows(read_text_file(file), columns); });
}

}  // namespace tiernet::geo
