// A layer from all of OpenStreetMap's points, lines and areas, whether in its own format or converted by
// ogr2ogr.
#include <map>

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

// A relation gives a building its courtyards, or joins the ways of its outline. The tags may be on the
// relation, on the ways, or on both. `untagged` are the relations that have none.
void merge_outlines(Layer& layer, std::vector<Feature> untagged) {
  std::multimap<std::pair<double, double>, Feature*> by_vertex;
  for (std::vector<Feature>* features : {&layer.features, &untagged}) {
    for (Feature& feature : *features) {
      if (!feature.id().starts_with('r')) continue;
      for (const Area& area : feature.shape.areas) {
        for (const auto& [x, y] : area.front()) by_vertex.emplace(std::pair(x, y), &feature);
      }
    }
  }
  const auto owners = [&](Point p) {
    const auto [first, last] = by_vertex.equal_range({p.x, p.y});
    std::vector<Feature*> found;
    for (auto entry = first; entry != last; ++entry) found.push_back(entry->second);
    return found;
  };
  for (Feature& way : layer.features) {
    if (way.shape.lines.empty()) continue;
    const Line& points = way.shape.lines.front();
    for (Feature* relation : owners(points.front())) {
      const auto is_on_it = [&](Point p) { return std::ranges::count(owners(p), relation) > 0; };
      if (!std::ranges::all_of(points, is_on_it)) continue;
      relation->attributes.insert(way.attributes.begin(), way.attributes.end());
      way.attributes.clear();
      break;
    }
  }
  std::ranges::move(untagged, std::back_inserter(layer.features));
  std::erase_if(layer.features, [](const Feature& feature) { return !is_set(feature, "building"); });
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
  std::vector<Feature> untagged;
  OGRLayer* table = nullptr;
  while (const OGRFeatureUniquePtr source{dataset.GetNextFeature(&table, nullptr, nullptr, nullptr)}) {
    if (!is_among(table->GetName(), {"points", "lines", "multipolygons"})) continue;
    FeatureReader& reader = readers.try_emplace(table, *table, layer).first->second;
    Feature feature = reader.read(*source);
    const bool may_be_outline = role == Role::customers && feature.text("type") == "multipolygon";
    const bool belongs = belongs_to(role, feature);
    if (!belongs && !may_be_outline) continue;
    feature.attributes["id"] = id_of(feature, table->GetName());
    for (const char* field : {"osm_id", "osm_way_id", "z_order", "fid"}) feature.attributes.erase(field);
    if (feature.text("type") == "multipolygon") feature.attributes.erase("type");
    if (belongs) {
      reader.add(std::move(feature));
    } else if (feature.attributes.size() == 1) {
      untagged.push_back(std::move(feature));
    }
  }
  if (role == Role::customers) merge_outlines(layer, std::move(untagged));
  // The same data gives the same plan in any order.
  std::ranges::stable_sort(layer.features, {}, [](const Feature& feature) {
    const std::string& id = feature.attributes.at("id");
    return std::pair<std::size_t, std::string_view>(id.size(), id);
  });
  return layer;
}

}  // namespace tiernet::geo
