// Deep nesting costs the libraries' parsers gigabytes, or their stack, so it is refused before they start.
#pragma once

#include <string_view>

namespace tiernet {

// Each throws InputError, naming the line, beyond kDeepestNesting. Other faults are left to the parser.

/// This one also limits the lengths of the outermost lists.
void require_shallow_json(std::string_view text);
void require_shallow_xml(std::string_view text);
void require_shallow_toml(std::string_view text);

/// For a parser that counts for itself. `at` is where in `text` it has reached `depth`.
void require_shallow(std::size_t depth, std::string_view text, std::size_t at);

}  // namespace tiernet
