#include "gis/local_frame.hpp"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <array>

#include "core/display.hpp"
#include "gis/gdal_scope.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

constexpr double kNearStreets = 20e3;
constexpr double kWidestTown = 1000e3;
constexpr Box kDegrees{{-180, -90}, {360, 90}};

using Transformation = std::shared_ptr<OGRCoordinateTransformation>;

OGRSpatialReference parse_crs(const std::string& wkt) {
  OGRSpatialReference crs;
  crs.importFromWkt(wkt.c_str());
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

std::string to_wkt(const OGRSpatialReference& crs) {
  char* text = nullptr;
  constexpr std::array<const char*, 2> kFormat = {"FORMAT=WKT2", nullptr};
  crs.exportToWkt(&text, kFormat.data());
  std::string wkt = text != nullptr ? text : "";
  CPLFree(text);
  return wkt;
}

std::string crs_name(const std::string& wkt) {
  const OGRSpatialReference crs = parse_crs(wkt);
  return crs.GetName() != nullptr ? crs.GetName() : "no stated coordinate system";
}

Transformation transformation(const std::string& from, const std::string& to) {
  const OGRSpatialReference source = parse_crs(from), target = parse_crs(to);
  OGRCoordinateTransformation* made = OGRCreateCoordinateTransformation(&source, &target);
  if (made == nullptr)
    throw InputError("coordinates in " + in_quotes(crs_name(from)) + " cannot be converted");
  return {made, OGRCoordinateTransformation::DestroyCT};
}

// A point that cannot be converted becomes infinite.
Line transformed(Line points, OGRCoordinateTransformation& how) {
  std::vector<double> xs, ys;
  for (const auto& [x, y] : points) {
    xs.push_back(x);
    ys.push_back(y);
  }
  std::vector<int> done(points.size());
  if (!points.empty())
    how.Transform(static_cast<int>(points.size()), xs.data(), ys.data(), nullptr, done.data());
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = done[i] != 0 ? Point{xs[i], ys[i]} : Point{Box::kFar, Box::kFar};
  }
  return points;
}

Line all_points(Layer& layer) {
  Line points;
  for (Feature& feature : layer.features) {
    feature.shape.for_each_part(
        [&](const Line& part) { points.insert(points.end(), part.begin(), part.end()); });
  }
  return points;
}

bool looks_like_degrees(const Box& box) {
  return kDegrees.holds(box.low) && kDegrees.holds(box.high) && box.size() < 3;
}

void check_degrees(Layer& layer) {
  if (layer.crs.empty() || !parse_crs(layer.crs).IsGeographic()) return;
  for (Feature& feature : layer.features) {
    feature.shape.for_each_part([&](const Line& part) {
      for (const Point p : part) {
        if (kDegrees.holds(p)) continue;
        layer.refuse(feature,
                     fmt::format("the coordinates ({}, {}) cannot be the degrees of longitude and latitude "
                                 "that {} calls for; {}",
                                 p.x, p.y, crs_name(layer.crs),
                                 kDegrees.holds({p.y, p.x})
                                     ? "they seem to be swapped"
                                     : "they look like metres, so give the file its true coordinate system"));
      }
    });
  }
}

// The median, which stray features do not move.
Point middle_of(Line points) {
  const auto middle = points.begin() + std::ssize(points) / 2;
  std::ranges::nth_element(points, middle, {}, &Point::x);
  const double x = middle->x;
  std::ranges::nth_element(points, middle, {}, &Point::y);
  return {x, middle->y};
}

}  // namespace

std::string crs_from_code(const std::string& code) {
  const GdalScope gdal;
  OGRSpatialReference crs;
  if (crs.SetFromUserInput(code.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
      OGRERR_NONE) {
    throw InputError(in_quotes(code) + " is not a known coordinate system; write a code such as EPSG:25832");
  }
  return to_wkt(crs);
}

LocalFrame::LocalFrame(Layer& streets, const std::string& assumed_crs, std::vector<std::string>& notes)
    : assumed_crs_(assumed_crs.empty() ? "" : crs_from_code(assumed_crs)) {
  const GdalScope gdal;
  const Line points = all_points(streets);
  if (points.empty()) streets.refuse("it has no streets");
  local_box_ = input_box_ = box_of(points);
  if (streets.crs.empty()) streets.crs = assumed_crs_;
  if (streets.crs.empty()) {
    const bool degrees = looks_like_degrees(input_box_);
    notes.push_back(fmt::format("{} states no coordinate system; it is read as {}", streets.name,
                                degrees ? "WGS 84 degrees" : "metres"));
    if (!degrees) return;
    streets.crs = crs_from_code("EPSG:4326");
  }
  check_degrees(streets);
  input_crs_ = streets.crs;
  const OGRSpatialReference input = parse_crs(input_crs_);
  input_in_degrees_ = input.IsGeographic() != 0;
  const Point middle = middle_of(points);
  if (!input_in_degrees_ && looks_like_degrees(input_box_)) {
    streets.refuse(
        fmt::format("coordinates such as ({}, {}) look like degrees, but the file claims {}; give it "
                    "its true coordinate system",
                    middle.x, middle.y, crs_name(input_crs_)));
  }

  const std::string degrees = crs_from_code("EPSG:4326");
  const Point centre = transformed({middle}, *transformation(input_crs_, degrees)).front();
  if (!kDegrees.holds(centre)) {
    streets.refuse(fmt::format("the coordinates ({}, {}) are not on the Earth in {}", middle.x, middle.y,
                               crs_name(input_crs_)));
  }
  OGRSpatialReference local;
  local.SetWellKnownGeogCS("WGS84");
  // Rounded, so that small edits to the streets leave every length as it was.
  local.SetStereographic(std::round(centre.y * 10) / 10, std::round(centre.x * 10) / 10, 1, 0, 0);
  local_crs_ = to_wkt(local);
  to_input_ = transformation(local_crs_, input_crs_);
  project(streets);
  local_box_ = box_of(all_points(streets));
  if (local_box_.size() > kWidestTown) {
    streets.refuse(
        fmt::format("in {}, its coordinates span {:.0f} km, and the limit is {:.0f} km; check its "
                    "coordinate system, and look for stray features",
                    crs_name(input_crs_), local_box_.size() / 1000, kWidestTown / 1000));
  }
}

bool LocalFrame::lands_near_streets(const Line& points, const std::string& crs) const {
  const Line local = local_crs_.empty() ? points : transformed(points, *transformation(crs, local_crs_));
  return std::ranges::any_of(local, [&](Point p) { return local_box_.grown(kNearStreets).holds(p); });
}

void LocalFrame::adopt(Layer& layer, std::vector<std::string>& notes) const {
  const GdalScope gdal;
  const Line points = all_points(layer);
  if (points.empty()) return;
  const std::string degrees = crs_from_code("EPSG:4326");
  if (layer.crs.empty()) layer.crs = assumed_crs_;
  if (!layer.crs.empty()) {
    check_degrees(layer);
  } else if (!lands_near_streets(points, input_crs_) && lands_near_streets(points, degrees)) {
    layer.crs = degrees;
    notes.push_back(layer.name +
                    " states no coordinate system; it meets the streets as WGS 84 degrees, and is read so");
  } else {
    layer.crs = input_crs_;
  }
  if (lands_near_streets(points, layer.crs)) return project(layer);

  Line swapped = points;
  for (Point& p : swapped) std::swap(p.x, p.y);
  std::string hint = "check its coordinate system, or name it with --crs if the file states none";
  if (lands_near_streets(swapped, layer.crs) || lands_near_streets(swapped, degrees)) {
    hint = "x and y seem to be swapped: longitude or easting comes first";
  } else if (lands_near_streets(points, degrees)) {
    hint = "they look like degrees of longitude and latitude";
  }
  layer.refuse(
      fmt::format("coordinates such as ({}, {}), in {}, are far from the streets, which lie from ({}, {}) "
                  "to ({}, {}) in {}; {}",
                  points[0].x, points[0].y, crs_name(layer.crs), display_amount(input_box_.low.x),
                  display_amount(input_box_.low.y), display_amount(input_box_.high.x),
                  display_amount(input_box_.high.y), crs_name(input_crs_), hint));
}

void LocalFrame::project(Layer& layer) const {
  if (local_crs_.empty()) return;
  const Line local = transformed(all_points(layer), *transformation(layer.crs, local_crs_));
  auto next = local.begin();
  for (Feature& feature : layer.features) {
    feature.shape.for_each_part([&](Line& part) {
      for (Point& p : part) {
        if (!std::isfinite(next->x) || !std::isfinite(next->y)) {
          layer.refuse(feature, fmt::format("the coordinates ({}, {}) are not on the Earth in {}", p.x, p.y,
                                            crs_name(layer.crs)));
        }
        p = *next++;
      }
    });
  }
}

Line LocalFrame::to_input(Line points) const {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  return to_input_ ? transformed(std::move(points), *to_input_) : points;
}

std::vector<std::string> LocalFrame::place_names(const Line& points) const {
  const int decimals = input_in_degrees_ ? 6 : 1;
  const double scale = std::pow(10, decimals);
  // The nudge keeps round input coordinates off the boundary between two names.
  const auto rounded = [&](double value) { return std::round(value * scale + 0.003) / scale + 0.0; };
  std::vector<std::string> names;
  for (const auto& [x, y] : to_input(points)) {
    names.push_back(fmt::format("@{0:.{2}f}_{1:.{2}f}", rounded(x), rounded(y), decimals));
  }
  return names;
}

}  // namespace tiernet::geo
