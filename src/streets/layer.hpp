// A map layer in memory, whatever format it came from.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "streets/geometry.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {

/// Any geometry, flattened to two dimensions and split into its parts.
struct Shape {
  Line points;
  std::vector<Line> lines;
  std::vector<Area> areas;

  bool empty() const { return points.empty() && lines.empty() && areas.empty(); }

  /// One point that stands for a shape that is not empty.
  Point position() const;
  std::optional<Point> position_if_any() const { return empty() ? std::nullopt : std::optional(position()); }

  /// Its areas, and its closed lines as areas too, which is how drawings hold them.
  std::vector<Area> enclosed() const;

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
  int line = 0;  ///< In a table; else 0.
  Shape shape;
  std::map<std::string, std::string, std::less<>> attributes;  ///< By folded name. Empty values are left out.

  /// Empty if it has none.
  std::string text(std::string_view attribute) const;
  /// The value of this attribute, or else the feature's number.
  std::string id(std::string_view attribute = "id") const;
};

struct Layer {
  std::string name;  ///< For messages.
  std::string crs;   ///< As WKT; empty if the file states none.
  /// The file states none, and `crs` is what its format or header suggests.
  bool crs_is_presumed = false;
  bool holds_whole_map = false;  ///< Its file has all of OpenStreetMap's streets, buildings and barriers.
  std::vector<Feature> features;
  std::vector<Note> notes;  ///< On how it was read.

  /// By folded name, as they are written.
  std::map<std::string, std::string> fields;
  /// For numbers such as "1.234", by folded name. It is 0 or absent where nothing in the file shows the mark.
  std::map<std::string, char> decimal_marks;

  Origin origin(const Feature& feature) const;
  /// Throws InputError, naming the file and the feature.
  [[noreturn]] void refuse(const Feature& feature, std::string_view cause) const;
  [[noreturn]] void refuse(std::string_view cause) const;
  Note note(std::string kind, std::string text) const {
    return {std::move(kind), std::move(text), {.file = name}};
  }

  /// An attribute's value, which must be a number, 0 or more, if it is there at all.
  std::optional<double> amount(const Feature& feature, std::string_view attribute) const;
  /// The same, but any other value counts as none.
  std::optional<double> amount_if_readable(const Feature& feature, std::string_view attribute) const;

  /// Adds a note for each of these attributes that the layer lacks, if it has one of nearly that name.
  void note_slips(const std::vector<std::string>& wanted, std::vector<Note>& found) const;

  bool has_field(std::string_view field) const;
  /// Throws InputError, with a suggestion, unless the layer has the field.
  void require_field(std::string_view field) const;
  bool from_openstreetmap() const;
};

}  // namespace tiernet::geo
