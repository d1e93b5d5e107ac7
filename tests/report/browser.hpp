#pragma once

#include <string>

namespace tiernet {

bool has_browser();

/// The attribute "result" that the page's scripts leave on its body.
std::string result_of_scripts(const std::string& page);

}  // namespace tiernet
