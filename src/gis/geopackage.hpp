#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "streets/geometry.hpp"

namespace tiernet::geo {

/// Builds a GeoPackage in memory, a table at a time, so that it can be saved atomically.
class GeoPackageWriter {
 public:
  enum class Geometry : std::uint8_t { point, line, polygon, none };
  enum class Type : std::uint8_t { text, real, integer };
  struct Column {
    const char* name;
    Type type = Type::text;
  };
  using Value = std::variant<std::monostate, std::string, double, int>;

  /// `crs` is WKT, or empty.
  explicit GeoPackageWriter(const std::string& crs);
  ~GeoPackageWriter();

  void begin_table(const char* name, Geometry geometry, const std::vector<Column>& columns);
  /// Without points, the row has no geometry.
  void add_row(const Line& points, const std::vector<Value>& values);
  /// The file's bytes.
  std::string finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tiernet::geo
