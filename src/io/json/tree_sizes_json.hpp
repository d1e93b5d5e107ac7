// The fields of a tree problem that size it, as JSON. See docs/tree.md.
#pragma once

#include <string_view>

#include "io/json/json_document.hpp"
#include "io/json/json_reader.hpp"
#include "tiernet/tree.hpp"

namespace tiernet {

/// Reads the field if it is one of the sizes.
void read_size_field(std::string_view name, json::Value& value, TreeSizes& sizes);
void write_size_fields(const TreeSizes& sizes, JsonDocument& document);

}  // namespace tiernet
