#include "io/tables/catalogue_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/tables/table_json.hpp"
#include "io/text/text_file.hpp"

namespace tiernet {
namespace {

class CatalogueTable {
 public:
  /// `levels` are those that a row may name.
  CatalogueTable(FieldTable table, std::span<const std::string> levels)
      : table_(std::move(table)), levels_(levels.begin(), levels.end()) {}

  template <class Type>
  std::vector<std::vector<Type>> types() const {
    if (table_.table().rows.empty()) table_.table().header.fail("no types follow the header");
    table_.table().refuse_totals(table_.column("name"));
    std::vector<std::vector<Type>> catalogues(levels_.size());
    for (const CsvRow& row : table_.table().rows) {
      std::vector<Type>& catalogue = catalogues[level_of(row)];
      Type type{row.cell(table_.column("name")), capacity(row), amount(row, "cost")};
      if constexpr (std::is_same_v<Type, LinkType>) {
        type.load_cost = amount(row, "load_cost");
        type.drop = amount(row, "drop");
      }
      for (const char* needed : {"name", "cost"}) {
        if (row.cell(table_.column(needed)).empty()) row.fail(fmt::format("{} is empty", needed));
      }
      if (std::ranges::count(catalogue, type.name, &Type::name) > 0)
        row.fail("an earlier type of this level is called " + in_quotes(type.name) + " too");
      catalogue.push_back(std::move(type));
    }
    return catalogues;
  }

 private:
  int level_of(const CsvRow& row) const {
    const std::string& name = row.cell(table_.column("level"));
    if (name.empty() && levels_.size() == 1) return 0;
    if (const auto level = find_word(name, levels_)) return *level;
    row.fail("the level cannot be " + in_quotes(name) + did_you_mean(name, levels_));
  }

  double amount(const CsvRow& row, std::string_view field) const {
    const int column = table_.column(field);
    const double value = row.cell(column).empty() ? 0 : table_.table().number(row, column);
    if (value < 0) table_.table().refuse(row, column, "a number, 0 or more");
    return value;
  }

  double capacity(const CsvRow& row) const {
    constexpr std::array<std::string_view, 4> kNoLimitWords = {"", "none", "null", "inf"};
    return find_word(row.cell(table_.column("capacity")), kNoLimitWords) ? kNoLimit : amount(row, "capacity");
  }

  FieldTable table_;
  std::vector<std::string_view> levels_;
};

template <class Type>
void read_catalogue_table(const char* flag, std::span<const std::string> levels, ReadChoices& choices,
                          std::vector<std::vector<Type>>& catalogues) {
  constexpr std::size_t kMostRows = 100'000;
  const auto file = choices.text(flag);
  if (!file) return;
  if (levels.empty()) throw InputError(fmt::format("--{} needs a problem with two levels or more", flag));
  std::vector<TableField> fields = {{"name", TableField::kText, true, {}, {"type"}},
                                    {"level", TableField::kText, levels.size() > 1},
                                    {"capacity"},
                                    {"cost", TableField::kRate, true}};
  if constexpr (std::is_same_v<Type, LinkType>) {
    fields.insert(fields.end(), {{"load_cost", TableField::kRate}, {"drop"}});
  } else {
    fields.back().type = TableField::kNumber;
  }
  catalogues = in_file(*file, [&] {
    const auto is_header = [](const CsvRow& row) {
      return row.cells.size() > 1 && row.column({"name", "type"}) >= 0;
    };
    auto table = read_csv_table(read_text_file(*file), is_header, kMostRows);
    if (!table) throw InputError("no header row has the columns name and cost");
    table->decimal_mark = choices.decimal_mark();
    return CatalogueTable(FieldTable(std::move(*table), fields, choices.ignored_columns()), levels)
        .types<Type>();
  });
}

}  // namespace

void read_catalogue_tables(const std::vector<std::string>& levels, ReadChoices& choices, TreeSizes& sizes) {
  if (levels.empty()) return;  // The problem's own validation says so.
  read_catalogue_table("link-types", levels, choices, sizes.link_types);
  read_catalogue_table("facility-types", std::span(levels).subspan(1), choices, sizes.facility_types);
}

}  // namespace tiernet
