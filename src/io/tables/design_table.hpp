// A design as one table, with a row for each link, facility, hub and so on. See docs/tables.md.
#pragma once

#include <string>

#include "io/tables/table_json.hpp"
#include "io/text/text_file.hpp"
#include "tiernet/io.hpp"

namespace tiernet {

/// The design's indices must be in range.
std::string to_csv(const TreeProblem& problem, const TreeDesign& design);
std::string to_csv(const RingProblem& problem, const RingDesign& design);
std::string to_csv(const ProtectionProblem& problem, const ProtectionDesign& design);
std::string to_csv(const MeshProblem& problem, const MeshDesign& design);
std::string to_csv(const HubsProblem& problem, const HubsDesign& design);

/// The JSON form of a design for a problem of this kind: the text itself, unless it is a table.
std::string design_json(std::string text, std::string_view kind, TableLists& lists);

/// Calls `parse` with the JSON form of a design, so that its errors name the file and the place.
template <class Parse>
auto read_design_file(const std::filesystem::path& path, std::string_view kind, const Parse& parse) {
  return in_file(path, [&] {
    TableLists lists;
    std::string json = design_json(read_text_file(path), kind, lists);
    return lists.with_lines([&] { return parse(std::move(json)); });
  });
}

}  // namespace tiernet
