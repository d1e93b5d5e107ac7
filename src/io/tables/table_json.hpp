// Tables are put into JSON and read by the JSON readers, so that the two forms cannot drift apart.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>

#include "io/tables/csv_table.hpp"
#include "tiernet/error.hpp"

namespace tiernet {

/// A field of a JSON object, and the column that holds it.
struct TableField {
  enum Type : std::uint8_t { kText, kNumber, kRate, kFlag, kCosts };  ///< A rate is a cost per length.

  std::string name;
  Type type = kNumber;
  bool required = false;
  /// Of kCosts: the list has an entry for each, in the column NAME_PART, or NAME if there is only one.
  std::vector<std::string> parts = {};
  std::vector<std::string> other_names = {};
};

/// `from` and `to`, under their usual names.
std::vector<TableField> fields_for_ends(bool required);
bool is_header_with_ends(const CsvRow& row);

/// A table whose columns are matched with fields. Its functions throw InputError, naming the line.
class FieldTable {
 public:
  /// Refuses a column that is no field, no remark and not among the `ignored` keys.
  FieldTable(CsvTable table, std::vector<TableField> fields, std::span<const std::string> ignored);

  const CsvTable& table() const { return table_; }
  /// -1 if the table lacks it.
  int column(std::string_view field) const;
  /// Adds those of the named fields that the row has, or all of them, to the object that `json` has open.
  void add_fields(std::string& json, const CsvRow& row,
                  std::initializer_list<std::string_view> names = {}) const;

 private:
  std::string costs_json(const CsvRow& row, const TableField& field, std::span<const int> columns) const;

  CsvTable table_;
  std::vector<TableField> fields_;
  std::vector<std::vector<int>> columns_;  // By field and part.
};

/// Lists of a JSON document, and the line of a table from which each entry came.
class TableLists {
 public:
  /// The JSON text of a list grows by an entry. `file` is empty for the file that the caller names.
  void add(const std::string& list, std::string_view json, int line, const std::filesystem::path& file = {});
  /// So that the list is in the document even with no entry.
  void declare(const std::string& list) { lists_[list]; }
  /// Adds the lists to the object that `json` has open, closes it, and gives up their text.
  std::string finish(std::string json);

  /// Runs `read`. An error about `edges[3]` becomes one about that entry's line.
  template <class Read>
  auto with_lines(const Read& read) const {
    try {
      return read();
    } catch (const InputError& error) {
      throw InputError(at_line(error.note()));
    }
  }

 private:
  struct List {
    std::string json;
    std::vector<int> lines;
    std::filesystem::path file;
  };

  Note at_line(Note note) const;

  std::map<std::string, List, std::less<>> lists_;
};

}  // namespace tiernet
