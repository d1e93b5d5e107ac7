// What the SVG, the page around it and a plan's XML files share.
#pragma once

#include <string>
#include <string_view>

namespace tiernet {

/// Users' text, safe in an HTML or XML element, and in an attribute between double quotes.
std::string markup_text(std::string_view text);

/// A DesignView's colour, as CSS.
std::string_view css_colour(int colour);

}  // namespace tiernet
