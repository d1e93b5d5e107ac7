#include "io/tables/csv_writer.hpp"

#include <algorithm>

#include "io/text/attribute_text.hpp"

namespace tiernet {

bool needs_text_mark(std::string_view text) {
  while (text.starts_with('\'')) text.remove_prefix(1);
  return trimmed(text) != text || text.find_first_of("=+-@") == 0;
}

std::string csv_text(std::string_view text) {
  const bool marked = needs_text_mark(text);
  // A spreadsheet may split at any of these, whichever the file means.
  if (!marked && text.find_first_of(",;\"\t\r\n") == std::string_view::npos) return std::string(text);
  std::string cell = marked ? "\"'" : "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell += '"';
}

std::string csv_file(std::string table) {
  if (std::ranges::any_of(table, [](unsigned char byte) { return byte >= 0x80; }))
    table.insert(0, "\xef\xbb\xbf");
  return table;
}

}  // namespace tiernet
