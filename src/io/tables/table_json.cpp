#include "io/tables/table_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "core/display.hpp"
#include "io/json/json_document.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/text_file.hpp"

namespace tiernet {
namespace {

// Columns for people, and those that pandas and GIS programs add.
constexpr auto kRemarkColumns =
    std::to_array<std::string_view>({"", "name", "label", "comment", "comments", "note", "notes", "remark",
                                     "remarks", "description", "fid", "key", "geometry", "wkt", "unnamed_0"});
constexpr std::array<std::string_view, 3> kNotAllowedWords = {"none", "null", "inf"};

// Such as "Cost (EUR/m)".
bool is_rate(const std::string& name) {
  const std::string unit = folded(name.substr(std::min(name.size(), name.find_first_of("(["))));
  return unit.find("/m") != std::string::npos || unit.find("/km") != std::string::npos ||
         unit.find("per ") != std::string::npos;
}

// The keys that the column of one part may have, the usual one first.
std::vector<std::string> keys_of(const TableField& field, std::size_t part) {
  std::vector<std::string> keys;
  if (field.parts.size() <= 1) keys.push_back(field.name);
  if (!field.parts.empty()) {
    keys.push_back(column_key(field.name + "_" + field.parts[part] + "_"));
    keys.push_back(column_key(field.parts[part] + "_" + field.name));
  }
  keys.insert(keys.end(), field.other_names.begin(), field.other_names.end());
  return keys;
}

}  // namespace

std::vector<TableField> fields_for_ends(bool required) {
  return {{"from", TableField::kText, required, {}, {"source", "from_node", "start", "u"}},
          {"to", TableField::kText, required, {}, {"target", "to_node", "end", "v"}}};
}

bool is_header_with_ends(const CsvRow& row) {
  std::vector<std::string> keys(row.cells.size());
  std::ranges::transform(row.cells, keys.begin(), column_key);
  return std::ranges::all_of(fields_for_ends(true), [&](const TableField& end) {
    // With "form" for "from", the header is still found, and the slip is then named.
    return std::ranges::any_of(keys, [&](const std::string& key) {
      return is_slip_for(key, end.name) || std::ranges::count(end.other_names, key) > 0;
    });
  });
}

FieldTable::FieldTable(CsvTable table, std::vector<TableField> fields, std::span<const std::string> ignored)
    : table_(std::move(table)), fields_(std::move(fields)) {
  const CsvRow& header = table_.header;
  std::vector<std::string> keys(header.cells.size()), usual_keys;
  std::ranges::transform(header.cells, keys.begin(), column_key);
  for (std::string& key : keys) {
    if (std::ranges::count(ignored, key) > 0) key.clear();
  }
  std::vector<int> numeric;
  std::string missing;
  for (const TableField& field : fields_) {
    std::vector<int>& columns = columns_.emplace_back(std::max<std::size_t>(field.parts.size(), 1), -1);
    for (std::size_t part = 0; part < columns.size(); ++part) {
      const std::vector<std::string> names = keys_of(field, part);
      usual_keys.push_back(names.front());
      for (int column = 0; column < std::ssize(keys); ++column) {
        if (std::ranges::count(names, keys[column]) == 0) continue;
        if (columns[part] >= 0) {
          header.fail(fmt::format("the columns {} and {} both give {}", in_quotes(header.cell(columns[part])),
                                  in_quotes(header.cell(column)), names.front()));
        }
        if (field.name.ends_with("cost") && field.name != "unit_cost" && field.type != TableField::kRate &&
            is_rate(header.cell(column)))
          header.fail(in_quotes(header.cell(column)) + " looks like a rate, but must be the whole cost");
        if (field.type == TableField::kRate && folded(header.cell(column)).find("km") != std::string::npos)
          header.fail(in_quotes(header.cell(column)) +
                      " must be per unit of the edges' length; convert it if need be, and drop the unit");
        columns[part] = column;
        keys[column].clear();
        if (field.type != TableField::kText && field.type != TableField::kFlag) numeric.push_back(column);
      }
    }
    const auto absent = std::ranges::find(columns, -1);
    if (absent != columns.end() && missing.empty() && (field.required || std::ranges::max(columns) >= 0))
      missing = keys_of(field, absent - columns.begin()).front();
  }
  const std::vector<std::string_view> known(usual_keys.begin(), usual_keys.end());
  for (int column = 0; column < std::ssize(keys); ++column) {
    if (find_word(keys[column], kRemarkColumns)) continue;
    header.fail(fmt::format("unknown column {}{} (--ignore-columns passes over a column)",
                            in_quotes(header.cell(column)), did_you_mean(keys[column], known)));
  }
  if (!missing.empty()) header.fail("the column " + in_quotes(missing) + " is missing");
  table_.infer_decimal_mark(numeric);
}

int FieldTable::column(std::string_view field) const {
  const auto found = std::ranges::find(fields_, field, &TableField::name);
  return found == fields_.end() ? -1 : columns_[found - fields_.begin()].front();
}

// Empty if all its cells are. Among required costs, an empty cell is one that is not allowed.
std::string FieldTable::costs_json(const CsvRow& row, const TableField& field,
                                   std::span<const int> columns) const {
  if (std::ranges::all_of(columns, [&](int column) { return row.cell(column).empty(); })) return "";
  return json_list(columns, [&](int column) {
    const std::string& cell = row.cell(column);
    if (cell.empty() && !field.required) table_.refuse(row, column, "a number or none, like those beside it");
    return cell.empty() || find_word(cell, kNotAllowedWords) ? "null"
                                                             : json_number(table_.number(row, column));
  });
}

void FieldTable::add_fields(std::string& json, const CsvRow& row,
                            std::initializer_list<std::string_view> names) const {
  for (std::size_t index = 0; index < fields_.size(); ++index) {
    const TableField& field = fields_[index];
    if (names.size() > 0 && std::ranges::count(names, field.name) == 0) continue;
    const int column = columns_[index].front();
    std::string value;
    if (field.type == TableField::kCosts) {
      value = costs_json(row, field, columns_[index]);
    } else if (!row.cell(column).empty() &&
               !(field.name == "capacity" && find_word(row.cell(column), kNotAllowedWords))) {
      value = field.type == TableField::kText     ? json_string(row.cell(column))
              : field.type == TableField::kNumber ? json_number(table_.number(row, column))
                                                  : fmt::to_string(table_.yes_or_no(row, column));
    }
    if (!value.empty()) add_json(json, field.name, value);
    if (value.empty() && field.required) row.fail(field.name + " is empty");
  }
}

void TableLists::add(const std::string& list, std::string_view json, int line,
                     const std::filesystem::path& file) {
  List& entries = lists_[list];
  if (entries.lines.empty()) entries.file = file;
  entries.json += entries.lines.empty() ? "" : ",";
  entries.json += json;
  entries.lines.push_back(line);
}

std::string TableLists::finish(std::string json) {
  for (auto& [name, list] : lists_) {
    add_json(json, name, "[");
    json += std::exchange(list.json, {});
    json += ']';
  }
  return std::move(json += '}');
}

// A note about no entry of a list is left as it is.
Note TableLists::at_line(Note note) const {
  std::string& path = note.origin.field;
  const std::size_t open = path.find('['), close = path.find(']');
  const auto list = lists_.find(path.substr(0, open));
  if (list == lists_.end() || close == std::string::npos) return note;
  std::size_t index = 0;
  std::from_chars(path.data() + open + 1, path.data() + close, index);
  if (index >= list->second.lines.size()) return note;
  path.erase(0, close + (path[close + 1] == '.' ? 2 : 1));
  note.origin.line = list->second.lines[index];
  note.origin.file = list->second.file.string();
  return note;
}

}  // namespace tiernet
