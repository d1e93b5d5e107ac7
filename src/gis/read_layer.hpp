#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "streets/layer.hpp"

namespace tiernet::geo {

/// What a layer is for. It picks the layer in a file that has several.
enum class Role : std::uint8_t {
  streets,
  customers,
  sources,
  sites,
  ducts,
  cables,
  facilities,
  no_go,
  barriers,
  edits,
  change_area
};

struct LayerRequest {
  std::string source;  ///< FILE, or FILE:LAYER.
  Role role = Role::streets;
  std::vector<std::string> attributes;  ///< Those that will be used. All are kept.
  std::string x_column, y_column;       ///< In a CSV file. If empty, they are found by their usual names.

  bool wants(std::string_view folded_name) const;
};

/// The FILE of FILE or FILE:LAYER.
std::filesystem::path file_of(const std::string& source);

/// Reads a local file in any of the formats of docs/layers.md. Throws InputError.
Layer read_layer(const LayerRequest& request);

}  // namespace tiernet::geo
