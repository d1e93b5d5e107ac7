// Layers from GeoPackage, Shapefile, GeoJSON and OpenStreetMap files.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ogrsf_frmts.h>

#include <array>

#include "core/display.hpp"
#include "gis/layer_formats.hpp"
#include "gis/map_file.hpp"
#include "io/text/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

// In the order of Role.
constexpr std::array<std::array<std::string_view, 2>, 8> kUsualLayerNames = {{{"streets", "roads"},
                                                                              {"customers", "buildings"},
                                                                              {"sources", "source"},
                                                                              {"sites", "site"},
                                                                              {"ducts", "duct"},
                                                                              {"cables", "cable"},
                                                                              {"facilities", "cabinets"},
                                                                              {"no_go", "no-go"}}};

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
  } else if (type == wkbPolygon) {
    Area area;
    for (const OGRLinearRing* ring : *geometry->toPolygon()) {
      Line line = line_of(*ring);
      if (line.empty()) continue;
      if (distance(line.front(), line.back()) > 0 || line.size() == 1) line.push_back(line.front());
      area.push_back(std::move(line));
    }
    if (!area.empty()) shape.areas.push_back(std::move(area));
  } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) {
    for (const OGRGeometry* part : *geometry->toGeometryCollection()) add_parts(part, shape);
  } else if (OGR_GT_IsNonLinear(type)) {
    add_parts(std::unique_ptr<OGRGeometry>(geometry->getLinearGeometry()).get(), shape);
  }
}

// Layers cut from OpenStreetMap keep most tags in one field: "bridge"=>"yes","layer"=>"1".
void add_other_tags(const char* tags, const LayerRequest& request, Feature& feature) {
  const CPLStringList words(CSLTokenizeString2(tags, "=>, ", CSLT_HONOURSTRINGS));
  for (int i = 0; i + 1 < words.size(); i += 2) {
    const std::string name = folded(words[i]);
    // There, a level is a storey.
    if (name != "level" && request.wants(name)) feature.attributes.emplace(name, words[i + 1]);
  }
}

class FeatureReader {
 public:
  FeatureReader(OGRLayer& source, const LayerRequest& request, Layer& layer)
      : request_(request), layer_(layer) {
    const OGRFeatureDefn* definition = source.GetLayerDefn();
    for (int i = 0; i < definition->GetFieldCount(); ++i) {
      const std::string name = folded(layer.fields.emplace_back(definition->GetFieldDefn(i)->GetNameRef()));
      if (request.wants(name)) wanted_.emplace_back(name, i);
      if (name == "other_tags") other_tags_ = i;
    }
    if (*source.GetFIDColumn() != '\0') key_ = folded(layer.fields.emplace_back(source.GetFIDColumn()));

    const OGRSpatialReference* crs = source.GetSpatialRef();
    // A GeoPackage calls the lack of one "Undefined geographic SRS" or the like.
    if (crs == nullptr || crs->IsLocal() || (crs->GetName() && STARTS_WITH_CI(crs->GetName(), "undefined")))
      return;
    char* wkt = nullptr;
    constexpr std::array<const char*, 2> kFormat = {"FORMAT=WKT2", nullptr};
    if (crs->exportToWkt(&wkt, kFormat.data()) == OGRERR_NONE) layer.crs = wkt;
    CPLFree(wkt);
  }

  Feature& add(const OGRFeature& source) {
    Feature& feature = layer_.features.emplace_back();
    feature.number = source.GetFID();
    add_parts(source.GetGeometryRef(), feature.shape);
    for (const auto& [name, field] : wanted_) {
      if (!source.IsFieldSetAndNotNull(field)) continue;
      const std::string value = source.GetFieldDefnRef(field)->GetType() == OFTReal
                                    ? fmt::format("{}", source.GetFieldAsDouble(field))
                                    : std::string(trimmed(source.GetFieldAsString(field)));
      if (!value.empty() && value != "nan") feature.attributes[name] = value;
    }
    if (!key_.empty() && request_.wants(key_))
      feature.attributes.emplace(key_, std::to_string(feature.number));
    if (other_tags_ >= 0) add_other_tags(source.GetFieldAsString(other_tags_), request_, feature);
    return feature;
  }

 private:
  const LayerRequest& request_;
  Layer& layer_;
  std::vector<std::pair<std::string, int>> wanted_;
  std::string key_;
  int other_tags_ = -1;
};

Layer read_osm(GDALDataset& dataset, const LayerRequest& request) {
  const bool streets = request.role == Role::streets;
  if (!streets && request.role != Role::customers) {
    throw InputError("an OpenStreetMap file can give the streets and the customers, but no other layer");
  }
  const std::string name = streets ? "lines" : "multipolygons";
  dataset.ExecuteSQL(("SET interest_layers = " + name).c_str(), nullptr, nullptr);  // It has no result.
  OGRLayer* wanted = dataset.GetLayerByName(name.c_str());
  Layer layer;
  FeatureReader reader(*wanted, request, layer);
  OGRLayer* owner = nullptr;
  while (const OGRFeatureUniquePtr source{dataset.GetNextFeature(&owner, nullptr, nullptr, nullptr)}) {
    if (owner != wanted) continue;
    const std::string_view tag = source->GetFieldAsString(streets ? "highway" : "building");
    if (tag.empty() || tag == "no") continue;
    Feature& feature = reader.add(*source);
    if (streets) continue;
    // Ways and relations are numbered apart.
    const std::string way = source->GetFieldAsString("osm_way_id");
    feature.attributes.emplace("id",
                               way.empty() ? fmt::format("r{}", source->GetFieldAsString("osm_id")) : way);
  }
  return layer;
}

OGRLayer& choose_layer(GDALDataset& dataset, const LayerRequest& request) {
  const std::size_t file_length = file_of(request.source).string().size();
  const std::string asked = file_length < request.source.size() ? request.source.substr(file_length + 1) : "";
  const bool wants_lines =
      request.role == Role::streets || request.role == Role::ducts || request.role == Role::cables;
  std::vector<std::string_view> names;
  std::vector<OGRLayer*> fitting;
  for (OGRLayer* layer : dataset.GetLayers()) {
    if (layer->GetGeomType() == wkbNone) continue;
    const std::string name = folded(names.emplace_back(layer->GetName()));
    const auto& usual = kUsualLayerNames[static_cast<int>(request.role)];
    if (asked.empty() ? std::ranges::count(usual, name) > 0 : name == folded(asked)) return *layer;
    const OGRwkbGeometryType type = wkbFlatten(layer->GetGeomType());
    const bool lines = OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve);
    if (type == wkbUnknown || lines == wants_lines || dataset.GetLayerCount() == 1) fitting.push_back(layer);
  }
  if (names.empty()) throw InputError("it has no layer with geometry");
  if (!asked.empty()) throw InputError("it has no layer " + in_quotes(asked) + did_you_mean(asked, names));
  if (fitting.size() == 1) return *fitting.front();
  throw InputError(
      fmt::format("choose one of its layers by writing FILE:LAYER; it has {}", fmt::join(names, ", ")));
}

}  // namespace

Layer read_gdal_layer(const LayerRequest& request) {
  const MapFile file(file_of(request.source));
  GDALDataset& dataset = file.dataset();
  Layer layer;
  if (std::string_view(dataset.GetDriverName()) == "OSM") {
    layer = read_osm(dataset, request);
  } else {
    OGRLayer& source = choose_layer(dataset, request);
    FeatureReader reader(source, request, layer);
    for (const auto& feature : source) reader.add(*feature);
  }
  file.require_no_error();
  return layer;
}

std::optional<Shape> shape_from_wkt(const std::string& wkt) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  OGRGeometry* geometry = nullptr;
  const char* rest = wkt.c_str();
  if (OGRGeometryFactory::createFromWkt(&rest, nullptr, &geometry) != OGRERR_NONE) return {};
  const std::unique_ptr<OGRGeometry> owned(geometry);
  if (!trimmed(rest).empty()) return {};  // GDAL stops after one geometry.
  Shape shape;
  add_parts(geometry, shape);
  return shape;
}

}  // namespace tiernet::geo
