#include "gis/gdal_features.hpp"

#include <cpl_json.h>
#include <fmt/format.h>

#include <array>

#include "io/text/attribute_text.hpp"
#include "io/text/text_file.hpp"

namespace tiernet::geo {
namespace {

Line line_of(const OGRSimpleCurve& curve) {
  Line line(curve.getNumPoints());
  for (int i = 0; i < curve.getNumPoints(); ++i) line[i] = {curve.getX(i), curve.getY(i)};
  return line;
}

void add_parts(const OGRGeometry* geometry, Shape& shape) {
  if (geometry == nullptr || geometry->IsEmpty()) return;
  const OGRwkbGeometryType type = wkbFlatten(geometry->getGeometryType());
  if (type == wkbPoint) {
    shape.points.push_back({geometry->toPoint()->getX(), geometry->toPoint()->getY()});
  } else if (type == wkbLineString) {
    shape.lines.push_back(line_of(*geometry->toLineString()));
  } else if (type == wkbPolygon || type == wkbTriangle) {
    Area area;
    for (const OGRLinearRing* ring : *geometry->toPolygon()) {
      Line line = line_of(*ring);
      if (line.empty()) continue;
      if (distance(line.front(), line.back()) > 0 || line.size() == 1) line.push_back(line.front());
      area.push_back(std::move(line));
    }
    if (!area.empty()) shape.areas.push_back(std::move(area));
  } else if (OGR_GT_IsSubClassOf(type, wkbPolyhedralSurface)) {
    for (const OGRPolygon* face : *geometry->toPolyhedralSurface()) add_parts(face, shape);
  } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) {
    for (const OGRGeometry* part : *geometry->toGeometryCollection()) add_parts(part, shape);
  } else if (OGR_GT_IsNonLinear(type)) {
    add_parts(std::unique_ptr<OGRGeometry>(geometry->getLinearGeometry()).get(), shape);
  }
}

// Seen from above, walls have no area, and roofs and floors cover each other.
void merge_faces(Shape& shape) {
  constexpr double kThinnestFace = 1e-4;  // Its area, as a share of the square on its outline.
  OGRMultiPolygon faces;
  for (const Area& area : shape.areas) {
    if (size_of(area) <= kThinnestFace * std::pow(length_of(area[0]), 2)) continue;
    OGRPolygon face;
    for (const Line& points : area) {
      OGRLinearRing ring;
      for (const auto& [x, y] : points) ring.addPoint(x, y);
      face.addRing(&ring);
    }
    faces.addGeometry(&face);
  }
  if (faces.IsEmpty()) return;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  const std::unique_ptr<OGRGeometry> footprint(faces.UnionCascaded());
  shape.areas.clear();
  add_parts(footprint ? footprint.get() : &faces, shape);
}

std::string as_utf8(const char* text) {
  return CPLIsUTF8(text, -1) != 0 ? text : decode_text(text);
}

std::string text_of(const OGRFeature& feature, int field) {
  const OGRFieldDefn& definition = *feature.GetFieldDefnRef(field);
  if (definition.GetType() == OFTReal) {
    const double value = feature.GetFieldAsDouble(field);
    if (std::isnan(value)) return "";
    if (definition.GetSubType() == OFSTFloat32) return fmt::format("{}", static_cast<float>(value));
    return value == std::floor(value) ? fmt::format("{:.0f}", value) : fmt::format("{}", value);
  }
  if (definition.GetType() != OFTStringList)
    return std::string(trimmed(as_utf8(feature.GetFieldAsString(field))));
  std::string list;
  for (char** item = feature.GetFieldAsStringList(field); item != nullptr && *item != nullptr; ++item)
    list += (list.empty() ? "" : ";") + as_utf8(*item);
  return list;
}

// Either "bridge"=>"yes","layer"=>"1", or the same as JSON. A Shapefile may have cut it short.
void add_tags(std::string_view tags, Feature& feature) {
  std::vector<std::string> words;
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  if (CPLJSONDocument json; tags.starts_with('{') && json.LoadMemory(std::string(tags))) {
    for (const CPLJSONObject& tag : json.GetRoot().GetChildren())
      words.insert(words.end(), {tag.GetName(), tag.ToString()});
  } else {
    std::optional<std::string> word;
    for (std::size_t at = 0; at < tags.size(); ++at) {
      if (tags[at] == '"' && word) {
        words.push_back(*std::exchange(word, std::nullopt));
      } else if (tags[at] == '"') {
        word = "";
      } else if (word) {
        *word += tags[tags[at] == '\\' && at + 1 < tags.size() ? ++at : at];
      }
    }
  }
  for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
    if (!words[i + 1].empty()) feature.attributes.emplace(folded(words[i]), std::move(words[i + 1]));
  }
}

}  // namespace

Shape shape_of(const OGRGeometry* geometry) {
  Shape shape;
  add_parts(geometry, shape);
  if (shape.areas.size() > 1 && geometry->Is3D() != 0) merge_faces(shape);
  return shape;
}

std::string to_wkt(const OGRSpatialReference& crs) {
  char* text = nullptr;
  constexpr std::array<const char*, 2> kFormat = {"FORMAT=WKT2", nullptr};
  crs.exportToWkt(&text, kFormat.data());
  std::string wkt = text != nullptr ? text : "";
  CPLFree(text);
  return wkt;
}

std::string crs_of(const OGRSpatialReference* crs) {
  // A GeoPackage calls the lack of one "Undefined geographic SRS" or the like.
  if (crs == nullptr || (crs->GetName() != nullptr && STARTS_WITH_CI(crs->GetName(), "undefined"))) return "";
  if (crs->IsLocal() && crs->GetLinearUnits() == 1) return "";
  return to_wkt(*crs);
}

FeatureReader::FeatureReader(OGRLayer& source, Layer& layer)
    : layer_(layer), key_(folded(source.GetFIDColumn())) {
  const OGRFeatureDefn* definition = source.GetLayerDefn();
  for (int i = 0; i < definition->GetFieldCount(); ++i) {
    const OGRFieldDefn& field = *definition->GetFieldDefn(i);
    const std::string written = as_utf8(field.GetNameRef());
    layer.fields.emplace(names_.emplace_back(folded(written)), written);
    if (field.GetType() != OFTString) layer.decimal_marks[names_.back()] = '.';
  }
  if (!key_.empty()) layer.fields.emplace(key_, source.GetFIDColumn());
  if (layer.crs.empty()) layer.crs = crs_of(source.GetSpatialRef());
}

Feature FeatureReader::read(const OGRFeature& source) const {
  Feature feature;
  feature.number = source.GetFID();
  feature.shape = shape_of(source.GetGeometryRef());
  std::string tags;
  for (int field = 0; field < std::ssize(names_); ++field) {
    if (!source.IsFieldSetAndNotNull(field)) continue;
    std::string value = text_of(source, field);
    if (names_[field] == "other_tags" || names_[field] == "all_tags") {
      tags = std::move(value);
    } else if (!value.empty() && value != "nan") {
      feature.attributes.emplace(names_[field], std::move(value));
    }
  }
  if (!key_.empty()) feature.attributes.emplace(key_, std::to_string(feature.number));
  if (!tags.empty()) add_tags(tags, feature);
  return feature;
}

void FeatureReader::add(Feature feature) {
  for (const auto& [name, value] : feature.attributes) layer_.fields.try_emplace(name, name);
  layer_.features.push_back(std::move(feature));
}

}  // namespace tiernet::geo
