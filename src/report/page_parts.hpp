// The style and the scripts in assets/, as a page holds them.
#pragma once

#include <string>
#include <string_view>

namespace tiernet {

std::string_view page_style();
/// Each is its modules joined into one script, since a single offline file can import nothing.
std::string report_script();
std::string design_script();

}  // namespace tiernet
