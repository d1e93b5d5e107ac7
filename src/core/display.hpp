// How users' text and amounts are shown to people.
#pragma once

#include <optional>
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

std::optional<std::string_view> closest_word(std::string_view word, std::span<const std::string_view> known);

/// Whether `word` is so like `meant` that it is hardly a word of its own. Stricter than `closest_word`.
bool is_slip_for(std::string_view word, std::string_view meant);

/// `; did you mean "cost"?` if a known word is close to `word`, else a list of the known words.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> known);

/// The cause of an error, with any id that differs only in letter case, spaces or accents.
std::string no_such_node(std::string_view id, std::span<const std::string_view> ids);

/// The place of `word` or, failing that, of the only one that differs from it in letter case or outer spaces.
std::optional<int> find_word(std::string_view word, std::span<const std::string_view> known);

bool equal_ignoring_case(std::string_view left, std::string_view right);

}  // namespace tiernet
