// What the SVG and the page around it share.
#pragma once

#include <string>
#include <string_view>

namespace tiernet {

/// Users' text, safe as the content of an HTML or XML element.
std::string markup_text(std::string_view text);

/// A DesignView's colour, as CSS.
std::string_view css_colour(int colour);

}  // namespace tiernet
