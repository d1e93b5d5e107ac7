// How users' text and amounts are shown to people.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace tiernet {

/// The text with control characters, line breaks included, spelt out, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// Printable, in quotes, and cut short if it is long.
std::string in_quotes(std::string_view text);

/// A cost, load or length without the noise of binary fractions.
std::string display_amount(double value);

/// "1 link", "2 links".
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});

/// `; did you mean "cost"?` if a known word is close to `word`, else a list of the known words.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> known);

bool equal_ignoring_case(std::string_view left, std::string_view right);

}  // namespace tiernet
