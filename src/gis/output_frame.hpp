#pragma once

#include <memory>
#include <optional>
#include <string>

#include "streets/geometry.hpp"

class OGRCoordinateTransformation;

namespace tiernet::geo {

/// The way from the streets' coordinates to those that a format needs. Their system is WKT, or empty.
class OutputFrame {
 public:
  /// Longitude and latitude in WGS 84. None if the streets' system is not tied to the earth.
  static std::optional<OutputFrame> degrees(const std::string& crs);
  /// The streets' own system or, if that is in degrees, the UTM zone of the point `near`.
  static OutputFrame plane(const std::string& crs, Point near);

  const std::string& name() const { return name_; }
  Line moved(Line points) const;

 private:
  static std::optional<OutputFrame> towards(const std::string& crs, int epsg_code);

  std::string name_ = "the coordinates of the streets";
  std::shared_ptr<OGRCoordinateTransformation> way_;
};

}  // namespace tiernet::geo
