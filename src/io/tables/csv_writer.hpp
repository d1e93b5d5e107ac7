// Tables in which users' text stays text, also in a spreadsheet.
#pragma once

#include <string>
#include <string_view>

namespace tiernet {

/// Whether the text gets a leading apostrophe: because a spreadsheet would run it as a formula, because a
/// reader would trim it, or because it looks as if it had got one.
bool needs_text_mark(std::string_view text);

/// Marked and quoted as needed.
std::string csv_text(std::string_view text);

/// With a byte-order mark if it is not plain ASCII, since Excel would otherwise garble it.
std::string csv_file(std::string table);

}  // namespace tiernet
