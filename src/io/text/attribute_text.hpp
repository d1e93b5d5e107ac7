// Names and numbers as people type them into attribute tables.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tiernet {

/// Without the spaces around it, no-break spaces included.
std::string_view trimmed(std::string_view text);

/// With plain spaces for no-break ones, which pasted text brings along.
std::string with_plain_spaces(std::string text);

/// Trimmed and in lower case, for comparing names.
std::string folded(std::string_view text);

/// Yes or no, in any of the spellings of docs/tables.md.
std::optional<bool> parse_yes_or_no(std::string_view text);

/// Whether it is how pandas, R, a database or a spreadsheet writes a value that is not there.
bool means_missing(std::string_view text);

/// A finite number as programs write it, if that is the whole of `text`.
std::optional<double> parse_plain_number(std::string_view text);

/// For formats whose decimal mark is the point: a plain number, or any other that has only one reading.
std::optional<double> parse_typed_number(std::string_view text);

/// A finite number, with a decimal point or comma and perhaps grouped thousands. "1,234" can be read in two
/// ways: `decimal_mark` decides, and if that is 0 there is no result.
std::optional<double> parse_number(std::string_view text, char decimal_mark);

/// The decimal mark that a number's text proves, or 0.
char proved_decimal_mark(std::string_view text);

}  // namespace tiernet
