// A design as one table, with a row for each link, facility, hub and so on. See docs/tables.md.
#pragma once

#include <string>

#include "io/spellings.hpp"
#include "io/tables/table_json.hpp"
#include "io/text/text_file.hpp"
#include "tiernet/io.hpp"

namespace tiernet {

/// The JSON form of a design for a problem of this kind: the text itself, unless it is a table.
std::string design_json(std::string text, Kind kind, TableLists& lists);

/// Calls `parse` with the JSON form of a design, so that its errors name the file and the place.
template <class Parse>
auto read_design_file(const std::filesystem::path& path, Kind kind, const Parse& parse) {
  return in_file(path, [&] {
    TableLists lists;
    std::string json = design_json(read_text_file(path), kind, lists);
    return lists.with_lines([&] { return parse(std::move(json)); });
  });
}

}  // namespace tiernet
