// JSON as text, with one node, edge or link to a line, so that files can be read, searched and compared.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

std::string json_string(std::string_view text);

/// The shortest text that reads back exactly; `null` for none or infinity.
std::string json_number(std::optional<double> value);

/// `[a, b]`, where `json` gives the JSON text of an item.
template <class Items, class Json>
std::string json_list(const Items& items, const Json& json) {
  std::string text = "[";
  for (const auto& item : items) {
    if (text.size() > 1) text += ", ";
    text += json(item);
  }
  return text += ']';
}

struct JsonField {
  std::string name;
  std::string json;  ///< The value, as JSON text.
};

/// A design with further top-level fields. Each needs its name among those that the design reader passes
/// over.
std::string to_json(const TreeProblem& problem, const TreeDesign& design,
                    const std::vector<JsonField>& extra);

}  // namespace tiernet
