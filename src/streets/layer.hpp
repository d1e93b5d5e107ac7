// A map layer in memory, whatever format it came from.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "streets/geometry.hpp"

namespace tiernet::geo {

/// Any geometry, flattened to two dimensions and split into its parts.
struct Shape {
  Line points;
  std::vector<Line> lines;
  std::vector<Area> areas;

  bool empty() const { return points.empty() && lines.empty() && areas.empty(); }

  /// One point that stands for a shape that is not empty.
  Point position() const;

  template <class Visit>
  void for_each_part(const Visit& visit) {
    visit(points);
    for (Line& line : lines) visit(line);
    for (Area& area : areas) {
      for (Line& ring : area) visit(ring);
    }
  }
};

struct Feature {
  std::int64_t number = 0;
  int line = 0;  ///< In a CSV file; else 0.
  Shape shape;
  std::map<std::string, std::string> attributes;  ///< By folded name. Empty values are left out.

  /// Empty if it has none.
  std::string text(std::string_view attribute) const;
};

struct Layer {
  std::string name;  ///< For messages.
  std::string crs;   ///< As WKT; empty if the file states none.
  std::vector<std::string> fields;
  std::vector<Feature> features;
  char decimal_mark = '.';  ///< 0 if nothing in the file shows it.

  /// Throws InputError, naming the file and the feature.
  [[noreturn]] void refuse(const Feature& feature, std::string_view cause) const;
  [[noreturn]] void refuse(std::string_view cause) const;

  /// An attribute's value, which must be a number, 0 or more, if it is there at all.
  std::optional<double> amount(const Feature& feature, std::string_view attribute) const;

  /// Adds a note for each of these attributes that the layer lacks, if it has one of nearly that name.
  void note_slips(const std::vector<std::string>& wanted, std::vector<std::string>& notes) const;

  bool has_field(std::string_view field) const;
  /// Throws InputError, with a suggestion, unless the layer has the field.
  void require_field(std::string_view field) const;
};

}  // namespace tiernet::geo
