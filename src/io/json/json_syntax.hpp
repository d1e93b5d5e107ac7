#pragma once

#include <string_view>

namespace tiernet {

/// Throws InputError with the line and column if `text` is not JSON. Slow: call it once a parse has failed.
void explain_json_syntax(std::string_view text);

}  // namespace tiernet
