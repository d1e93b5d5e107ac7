// A layer from all of OpenStreetMap's points, lines and areas, whether in its own format or converted by
// ogr2ogr.
#include <array>
#include <set>

#include "gis/gdal_features.hpp"
#include "gis/layer_formats.hpp"
#include "streets/attribute_values.hpp"
#include "streets/barriers.hpp"

namespace tiernet::geo {
namespace {

bool belongs_to(Role role, const Feature& feature) {
  if (role == Role::customers) return is_set(feature, "building");
  if (!feature.shape.points.empty()) return false;
  const bool tagged = is_set(feature, "railway") || is_set(feature, "waterway") ||
                      is_set(feature, "natural") || is_set(feature, "highway") || is_set(feature, "landuse");
  return (tagged && barrier_kind(feature)) || (role == Role::streets && is_set(feature, "highway"));
}

// Nodes, ways and relations are numbered apart.
std::string id_of(const Feature& feature, std::string_view table) {
  const std::string way = feature.text("osm_way_id");
  return !way.empty() ? way
                      : (table == "points"  ? "n"
                         : table == "lines" ? ""
                                            : "r") +
                            feature.text("osm_id");
}

// A building's tags may be both on its outline and on the relation that gives it a courtyard.
void remove_doubled_outlines(Layer& layer) {
  const auto key = [](const Line& ring) {
    const Box box = box_of(ring);
    return std::array{box.low.x, box.low.y, box.high.x, box.high.y};
  };
  std::set<std::array<double, 4>> outlines;
  for (const Feature& feature : layer.features) {
    for (const Area& area : feature.shape.areas) outlines.insert(key(area.front()));
  }
  std::erase_if(layer.features, [&](const Feature& feature) {
    return !feature.shape.lines.empty() && outlines.contains(key(feature.shape.lines.front()));
  });
}

}  // namespace

bool is_converted_openstreetmap(GDALDataset& dataset) {
  const auto has_table = [&](const char* name) {
    OGRLayer* table = dataset.GetLayerByName(name);
    return table != nullptr && table->GetLayerDefn()->GetFieldIndex("osm_id") >= 0;
  };
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  return has_table("lines") && has_table("multipolygons");
}

Layer read_openstreetmap(GDALDataset& dataset, Role role) {
  if (role != Role::streets && role != Role::customers && role != Role::barriers)
    throw InputError(
        "OpenStreetMap data gives only the streets, customers and barriers; save this layer's features in a "
        "file of their own");
  if (std::string_view(dataset.GetDriverName()) == "OSM") {
    // It has no result.
    dataset.ExecuteSQL(role == Role::customers ? "SET interest_layers = points,lines,multipolygons"
                                               : "SET interest_layers = lines,multipolygons",
                       nullptr, nullptr);
  }
  Layer layer;
  layer.holds_whole_map = true;
  std::map<OGRLayer*, FeatureReader> readers;
  OGRLayer* table = nullptr;
  while (const OGRFeatureUniquePtr source{dataset.GetNextFeature(&table, nullptr, nullptr, nullptr)}) {
    if (!is_among(table->GetName(), {"points", "lines", "multipolygons"})) continue;
    FeatureReader& reader = readers.try_emplace(table, *table, layer).first->second;
    Feature feature = reader.read(*source);
    if (!belongs_to(role, feature)) continue;
    feature.attributes["id"] = id_of(feature, table->GetName());
    for (const char* field : {"osm_id", "osm_way_id", "z_order", "fid"}) feature.attributes.erase(field);
    if (feature.text("type") == "multipolygon") feature.attributes.erase("type");
    reader.add(std::move(feature));
  }
  if (role == Role::customers) remove_doubled_outlines(layer);
  // The same data gives the same plan in any order.
  std::ranges::stable_sort(layer.features, {}, [](const Feature& feature) {
    const std::string& id = feature.attributes.at("id");
    return std::pair<std::size_t, std::string_view>(id.size(), id);
  });
  return layer;
}

}  // namespace tiernet::geo
