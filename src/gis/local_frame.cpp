#include "gis/local_frame.hpp"

#include <fmt/format.h>
#include <ogr_spatialref.h>

#include <array>
#include <map>
#include <numbers>

#include "core/display.hpp"
#include "gis/gdal_features.hpp"
#include "gis/gdal_scope.hpp"
#include "io/text/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

constexpr double kNearStreets = 20e3;
constexpr double kWidestTown = 1000e3, kNarrowestTown = 20;
constexpr double kWidestInDegrees = 3;
constexpr Box kDegrees{{-180, -90}, {360, 90}};

using Transformation = std::shared_ptr<OGRCoordinateTransformation>;

OGRSpatialReference parse_crs(const std::string& wkt) {
  OGRSpatialReference crs;
  crs.importFromWkt(wkt.c_str());
  crs.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  return crs;
}

std::string crs_name(const std::string& wkt) {
  const OGRSpatialReference crs = parse_crs(wkt);
  return crs.GetName() != nullptr ? crs.GetName() : "no stated coordinate system";
}

Transformation transformation(const std::string& from, const std::string& to) {
  const OGRSpatialReference source = parse_crs(from), target = parse_crs(to);
  // Left to itself, PROJ picks a datum shift for each point, which tears streets apart where two shifts meet.
  const CPLConfigOptionSetter one_shift("OGR_CT_OP_SELECTION", "BEST_ACCURACY", false);
  OGRCoordinateTransformation* made = OGRCreateCoordinateTransformation(&source, &target);
  if (made == nullptr)
    throw InputError("coordinates in " + in_quotes(crs_name(from)) +
                     " cannot be converted; save the layer in the streets' coordinate system");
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
  return kDegrees.holds(box.low) && kDegrees.holds(box.high) && box.size() < kWidestInDegrees;
}

// On a grid that starts at 0,0, such a layer lands near the streets, but all in one spot.
void refuse_degrees_on_a_grid(const Layer& layer, const Box& box) {
  constexpr std::size_t kFewestFeatures = 3;
  constexpr double kOneSpot = 1;
  if (layer.features.size() < kFewestFeatures || !looks_like_degrees(box) || box.size() == 0 ||
      box.size() >= kOneSpot)
    return;
  layer.refuse(
      fmt::format("coordinates such as ({}, {}) look like degrees, but the streets are on a local grid; give "
                  "the streets their true coordinate system, or save this layer on their grid",
                  box.low.x, box.low.y));
}

void check_degrees(Layer& layer) {
  if (layer.crs.empty() || !parse_crs(layer.crs).IsGeographic()) return;
  for (Feature& feature : layer.features) {
    feature.shape.for_each_part([&](const Line& part) {
      for (const Point p : part) {
        if (kDegrees.holds(p)) continue;
        layer.refuse(
            feature,
            fmt::format("the coordinates ({}, {}) cannot be the degrees of longitude and latitude "
                        "that {} calls for; {}",
                        p.x, p.y, crs_name(layer.crs),
                        kDegrees.holds({p.y, p.x})
                            ? "they seem to be swapped, so put the longitude first"
                            : "they look like metres, so give the file its true coordinate system" +
                                  std::string(layer.crs_is_presumed ? ", or name that with --crs" : "")));
      }
    });
  }
}

bool is_local(const std::string& crs) {
  return crs.empty() || parse_crs(crs).IsLocal();
}

bool is_in_degrees(const std::string& crs) {
  return !crs.empty() && parse_crs(crs).IsGeographic();
}

// A projection on the streets' own datum needs no shift for any layer that shares it.
std::optional<OGRSpatialReference> plain_datum_of(const OGRSpatialReference& crs) {
  const std::unique_ptr<OGRSpatialReference> datum(crs.CloneGeogCS());
  const bool in_degrees = datum && std::abs(datum->GetAngularUnits() * 180 / std::numbers::pi - 1) < 1e-6;
  return in_degrees && datum->GetPrimeMeridian() == 0 ? std::optional(*datum) : std::nullopt;
}

int decimals_of_a_decimetre(bool in_degrees) {
  return in_degrees ? 6 : 1;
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
  const std::map<std::string, double> units = {
      {"m", 1}, {"cm", 0.01}, {"mm", 0.001}, {"ft", 0.3048}, {"us-ft", 1200.0 / 3937}};
  if (const auto unit = units.find(code); unit != units.end()) {
    crs.SetLocalCS(("a local grid in " + code).c_str());
    crs.SetLinearUnits(code.c_str(), unit->second);
  } else if (crs.SetFromUserInput(code.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
             OGRERR_NONE) {
    throw InputError(in_quotes(code) + " is not a known coordinate system; write a code such as EPSG:25832");
  }
  return to_wkt(crs);
}

void borrow_crs(Layer& streets, Layer& customers, std::vector<Note>& notes) {
  if ((!streets.crs.empty() && !streets.crs_is_presumed) || customers.crs.empty() ||
      customers.crs_is_presumed)
    return;
  const GdalScope gdal;
  const Box box = box_of(all_points(streets));
  if (looks_like_degrees(box) || is_in_degrees(customers.crs) ||
      !box.meets(box_of(all_points(customers)).grown(box.size())))
    return;
  streets.crs = customers.crs;
  streets.crs_is_presumed = false;
  notes.push_back(streets.note(
      "assumed",
      "it states no coordinate system, and is read in that of the customers, " + crs_name(streets.crs)));
}

void LocalFrame::settle_crs(Layer& streets, std::vector<Note>& notes) const {
  const auto note = [&](const std::string& reading) {
    notes.push_back(streets.note(
        "assumed", "it states no coordinate system, and is read as " + reading + "; --crs names another"));
  };
  // A single point near 0,0 fits a local grid as well as it fits degrees.
  const bool is_on_asked_grid =
      input_box_.size() == 0 && streets.crs.empty() && !assumed_crs_.empty() && is_local(assumed_crs_);
  const bool degrees = looks_like_degrees(input_box_) && !is_on_asked_grid;
  if (!streets.crs.empty() && !streets.crs_is_presumed) return;
  // --crs may be meant for other layers, and GeoJSON is in degrees unless it cannot be.
  if (!assumed_crs_.empty() && (!degrees || is_in_degrees(assumed_crs_))) {
    streets.crs = assumed_crs_;
  } else if (is_in_degrees(streets.crs)) {
    return;
  } else if (degrees) {
    streets.crs = crs_from_code("EPSG:4326");
    note("WGS 84 degrees");
  } else {
    // A drawing's header often has its template's unit.
    if (!streets.crs.empty() && input_box_.size() * parse_crs(streets.crs).GetLinearUnits() < kNarrowestTown)
      streets.crs.clear();
    note(streets.crs.empty() ? "metres" : crs_name(streets.crs) + ", as its header says");
  }
}

void LocalFrame::centre_on(Layer& streets, Point middle) {
  if (!input_in_degrees_ && looks_like_degrees(input_box_)) {
    streets.refuse(
        fmt::format("coordinates such as ({}, {}) look like degrees, but the file claims {}; give it "
                    "its true coordinate system",
                    middle.x, middle.y, crs_name(input_crs_)));
  }
  const Point centre = transformed({middle}, *transformation(input_crs_, crs_from_code("EPSG:4326"))).front();
  if (!kDegrees.holds(centre)) {
    streets.refuse(
        fmt::format("the coordinates ({}, {}) are not on the Earth in {}; check its coordinate system",
                    middle.x, middle.y, crs_name(input_crs_)));
  }
  OGRSpatialReference local;
  if (const auto datum = plain_datum_of(parse_crs(input_crs_))) {
    local.CopyGeogCSFrom(&*datum);
  } else {
    local.SetWellKnownGeogCS("WGS84");
  }
  // Rounded, so that small edits to the streets leave every length as it was.
  local.SetStereographic(std::round(centre.y * 10) / 10, std::round(centre.x * 10) / 10, 1, 0, 0);
  local_crs_ = to_wkt(local);
  to_input_ = transformation(local_crs_, input_crs_);
}

LocalFrame::LocalFrame(Layer& streets, const std::string& assumed_crs, std::vector<Note>& notes)
    : assumed_crs_(assumed_crs.empty() ? "" : crs_from_code(assumed_crs)) {
  const GdalScope gdal;
  const Line points = all_points(streets);
  if (points.empty())
    streets.refuse("it has no streets or other features with a place; check what was exported");
  input_box_ = box_of(points);
  settle_crs(streets, notes);
  check_degrees(streets);
  input_crs_ = streets.crs;
  input_in_degrees_ = is_in_degrees(input_crs_);
  if (!is_local(input_crs_)) {
    centre_on(streets, middle_of(points));
  } else if (!input_crs_.empty()) {
    metres_per_unit_ = parse_crs(input_crs_).GetLinearUnits();
  }
  project(streets);
  local_box_ = box_of(all_points(streets));
  if (local_box_.size() > kWidestTown) {
    streets.refuse(
        fmt::format("in {}, its coordinates span {:.0f} km, and the limit is {:.0f} km; check its "
                    "coordinate system, and look for stray features",
                    crs_name(input_crs_), local_box_.size() / 1000, kWidestTown / 1000));
  }
}

// On a local grid, only the unit can differ.
Line LocalFrame::in_frame(Line points, const std::string& crs) const {
  if (!local_crs_.empty())
    return transformed(std::move(points), *transformation(is_local(crs) ? input_crs_ : crs, local_crs_));
  const double unit = crs.empty() || is_in_degrees(crs) ? metres_per_unit_ : parse_crs(crs).GetLinearUnits();
  for (Point& p : points) p = {p.x * unit, p.y * unit};
  return points;
}

bool LocalFrame::lands_near_streets(const Line& points, const std::string& crs) const {
  return std::ranges::any_of(in_frame(points, crs),
                             [&](Point p) { return local_box_.grown(kNearStreets).holds(p); });
}

void LocalFrame::adopt(Layer& layer, std::vector<Note>& notes) const {
  const GdalScope gdal;
  const Line points = all_points(layer);
  if (points.empty()) return;
  if (local_crs_.empty()) refuse_degrees_on_a_grid(layer, box_of(points));
  if (layer.crs.empty() || layer.crs_is_presumed) {
    const std::string degrees = crs_from_code("EPSG:4326"), presumed = layer.crs;
    std::vector<std::string> readings{assumed_crs_.empty() ? input_crs_ : assumed_crs_, input_crs_, degrees};
    if (is_in_degrees(presumed) && !is_in_degrees(assumed_crs_) && looks_like_degrees(box_of(points)))
      readings.insert(readings.begin(), presumed);
    if (presumed == input_crs_) readings.insert(readings.begin(), presumed);
    const auto fitting = std::ranges::find_if(
        readings, [&](const std::string& crs) { return lands_near_streets(points, crs); });
    layer.crs = fitting != readings.end() ? *fitting : readings.front();
    if (layer.crs != presumed && layer.crs != assumed_crs_ && (layer.crs != input_crs_ || !presumed.empty()))
      notes.push_back(layer.note("assumed", "it states no coordinate system; it meets the streets in " +
                                                crs_name(layer.crs) + ", and is read so"));
  }
  check_degrees(layer);
  if (!lands_near_streets(points, layer.crs)) refuse_as_far_away(layer, points);
  project(layer);
  if (is_local(layer.crs) || local_crs_.empty()) return;
  // The datums of satellite surveys agree within about a metre.
  const auto is_modern = [](const OGRSpatialReference& crs) {
    return std::abs(crs.GetSemiMajor() - SRS_WGS84_SEMIMAJOR) < 1;
  };
  const OGRSpatialReference own = parse_crs(layer.crs), input = parse_crs(input_crs_);
  if (!own.IsSameGeogCS(&input) && !(is_modern(own) && is_modern(input)))
    notes.push_back(
        layer.note("assumed", fmt::format("it is shifted from the datum of {} to that of {}, which may leave "
                                          "it some metres off; check it against the streets on the map",
                                          crs_name(layer.crs), crs_name(input_crs_))));
}

void LocalFrame::refuse_as_far_away(const Layer& layer, const Line& points) const {
  const std::string degrees = crs_from_code("EPSG:4326");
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
  const Line local = in_frame(all_points(layer), layer.crs);
  auto next = local.begin();
  for (Feature& feature : layer.features) {
    feature.shape.for_each_part([&](Line& part) {
      for (Point& p : part) {
        if (!std::isfinite(next->x) || !std::isfinite(next->y)) {
          layer.refuse(
              feature,
              fmt::format(
                  "the coordinates ({}, {}) are not on the Earth in {}; correct or remove the feature", p.x,
                  p.y, crs_name(layer.crs)));
        }
        p = *next++;
      }
    });
  }
}

Line LocalFrame::to_input(Line points) const {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  if (to_input_) return transformed(std::move(points), *to_input_);
  for (Point& p : points) p = {p.x / metres_per_unit_, p.y / metres_per_unit_};
  return points;
}

std::string LocalFrame::coordinates(Point at) const {
  const auto [x, y] = to_input({at}).front();
  return fmt::format("{0:.{2}f},{1:.{2}f}", x, y, decimals_of_a_decimetre(input_in_degrees_));
}

std::vector<std::string> LocalFrame::place_names(const Line& points) const {
  const int decimals = decimals_of_a_decimetre(input_in_degrees_);
  const double scale = std::pow(10, decimals);
  // The nudge keeps round input coordinates off the boundary between two names.
  constexpr double kNudge = 0.003;
  const auto rounded = [&](double value) { return std::round(value * scale + kNudge) / scale + 0.0; };
  std::vector<std::string> names;
  for (const auto& [x, y] : to_input(points)) {
    names.push_back(fmt::format("@{0:.{2}f}_{1:.{2}f}", rounded(x), rounded(y), decimals));
  }
  return names;
}

std::optional<Point> LocalFrame::place_named(std::string_view name) const {
  const std::size_t middle = name.find('_');
  if (!name.starts_with('@') || middle == std::string_view::npos) return std::nullopt;
  const auto x = parse_plain_number(name.substr(1, middle - 1));
  const auto y = parse_plain_number(name.substr(middle + 1, name.find('#', middle) - middle - 1));
  if (!x || !y) return std::nullopt;
  const GdalScope gdal;
  const Point at = in_frame({{*x, *y}}, input_crs_).front();
  return local_box_.grown(kNearStreets).holds(at) ? std::optional(at) : std::nullopt;
}

}  // namespace tiernet::geo
