// Picks a layer from a file that GDAL reads.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <set>

#include "core/display.hpp"
#include "gis/gdal_features.hpp"
#include "gis/layer_formats.hpp"
#include "gis/local_frame.hpp"
#include "gis/map_file.hpp"
#include "io/tables/csv_table.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet::geo {
namespace {

using Format = MapFile::Format;

// In the order of Role.
constexpr std::array<std::array<std::string_view, 4>, 11> kUsualLayerNames = {
    {{"streets", "roads"},
     {"customers", "buildings"},
     {"sources", "source"},
     {"sites", "site"},
     {"ducts", "duct", "trenches"},
     {"cables", "cable", "links"},
     {"facilities", "cabinets"},
     {"no_go"},
     {"barriers", "railways", "waterways", "water"},
     {"edits"},
     {"change_area"}}};

bool wants_lines(Role role) {
  return role == Role::streets || role == Role::ducts || role == Role::cables;
}

// A sheet, folder or table of the file.
struct Table {
  const MapFile::Dataset* dataset = nullptr;
  OGRLayer* layer = nullptr;
  std::string name;
};

class LayerChooser {
 public:
  explicit LayerChooser(const LayerRequest& request) : role_(request.role) {
    const std::size_t file_length = file_of(request.source).string().size();
    if (file_length < request.source.size()) asked_ = request.source.substr(file_length + 1);
  }

  const std::string& asked() const { return asked_; }

  // Geofabrik's "gis_osm_roads_free_1" has the usual name as one of its words.
  bool is_named(const std::string& name, bool as_a_word) const {
    if (!asked_.empty()) return folded(name) == folded(asked_);
    const std::string key = column_key(name);
    return std::ranges::any_of(kUsualLayerNames[static_cast<int>(role_)], [&](std::string_view usual) {
      return !usual.empty() &&
             (key == usual ||
              (as_a_word && fmt::format("_{}_", key).find(fmt::format("_{}_", usual)) != key.npos));
    });
  }

  std::vector<Table> choose(const MapFile& file, std::vector<Note>& notes) const {
    std::vector<Table> tables;
    for (const MapFile::Dataset& dataset : file.datasets()) {
      for (OGRLayer* layer : dataset.gdal->GetLayers()) {
        const bool is_drawing = dataset.format == Format::dxf;
        if (is_drawing && layer->GetName() != std::string_view("entities")) continue;
        const bool unnamed = is_drawing || std::string_view(layer->GetName()).starts_with("tiernet-0x");
        if (layer->GetGeomType() != wkbNone || dataset.format == Format::workbook)
          tables.push_back({&dataset, layer, unnamed ? dataset.stem : layer->GetName()});
      }
    }
    if (tables.empty()) throw InputError("it has no layer with geometry; save a table of coordinates as CSV");
    if (tables.size() == 1 && tables[0].dataset->format == Format::dxf) return tables;
    const auto those = [&](const auto& test) {
      std::vector<Table> found;
      std::ranges::copy_if(tables, std::back_inserter(found), test);
      return found;
    };
    std::vector<std::string_view> names;
    names.reserve(tables.size());
    for (const Table& table : tables) names.emplace_back(table.name);
    const auto named = those([&](const Table& table) {
      return is_named(table.name, false) || (tables.size() == 1 && is_named(table.dataset->stem, false));
    });
    auto alike = those([&](const Table& table) { return is_named(table.name, true) && fits(*table.layer); });
    if (!named.empty() && !takes_several()) {
      note_passed_over(named.front(), alike, notes);
      return {named.front()};
    }
    if (!asked_.empty() && named.empty())
      throw InputError("it has no layer " + in_quotes(asked_) + did_you_mean(asked_, names));
    auto fitting = those([&](const Table& table) { return tables.size() == 1 || fits(*table.layer); });
    if (alike.size() == 1 || (takes_several() && !alike.empty())) return alike;
    // The folders of a KML file and the sheets of a workbook say little of what is in them.
    if (fitting.size() == 1 || is_among(tables[0].dataset->format, {Format::kml, Format::workbook}))
      return fitting;
    throw InputError(
        fmt::format("choose one of its layers by writing FILE:LAYER; it has {}", fmt::join(names, ", ")));
  }

 private:
  static bool is_among(Format format, std::initializer_list<Format> formats) {
    return std::ranges::count(formats, format) > 0;
  }

  // "buildings_south" may hold the rest of "buildings".
  static void note_passed_over(const Table& chosen, const std::vector<Table>& alike,
                               std::vector<Note>& notes) {
    std::vector<std::string> others;
    for (const Table& table : alike) {
      if (table.layer != chosen.layer) others.push_back(in_quotes(table.name));
    }
    if (others.empty()) return;
    notes.push_back(
        {"assumed",
         fmt::format("its layer {} is read, and not {}; choose another by writing FILE:LAYER, or merge them",
                     in_quotes(chosen.name), fmt::join(others, ", "))});
  }

  bool fits(OGRLayer& layer) const {
    const OGRwkbGeometryType type = wkbFlatten(layer.GetGeomType());
    const bool lines = OGR_GT_IsCurve(type) || OGR_GT_IsSubClassOf(type, wkbMultiCurve);
    return type == wkbUnknown || type == wkbNone || lines == wants_lines(role_) || takes_several();
  }

  // Of any geometry.
  bool takes_several() const { return role_ == Role::barriers || role_ == Role::edits; }

  Role role_;
  std::string asked_;
};

// Their features become one layer, which has one coordinate system.
void require_one_crs(const std::vector<Table>& tables) {
  const Table* first = nullptr;
  for (const Table& table : tables) {
    const OGRSpatialReference* crs = table.layer->GetSpatialRef();
    if (crs_of(crs).empty()) continue;
    if (first == nullptr) first = &table;
    constexpr std::array<const char*, 2> kWhateverTheAxes = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
                                                             nullptr};
    if (crs->IsSame(first->layer->GetSpatialRef(), kWhateverTheAxes.data()) == 0)
      throw InputError(
          fmt::format("its layers {} and {} differ in coordinate system; save them in one, or choose a layer "
                      "by writing FILE:LAYER",
                      in_quotes(first->name), in_quotes(table.name)));
  }
}

std::string sheet_as_csv(OGRLayer& sheet) {
  std::string text;
  for (const auto& row : sheet) {
    for (int column = 0; column < row->GetFieldCount(); ++column)
      text += fmt::format("{}\"{}\"", column > 0 ? "\t" : "",
                          CPLString(row->GetFieldAsString(column)).replaceAll("\"", "\"\"").c_str());
    text += '\n';
  }
  return text;
}

// The one sheet that has coordinates.
Layer read_workbook(const std::vector<Table>& sheets, const LayerRequest& request) {
  std::vector<const Table*> placed;
  for (const Table& sheet : sheets) {
    if (sheets.size() == 1 || has_coordinates(sheet_as_csv(*sheet.layer), request)) placed.push_back(&sheet);
  }
  if (placed.size() > 1)
    throw InputError(fmt::format("both {} and {} have coordinates; choose a sheet by writing FILE:SHEET",
                                 in_quotes(placed[0]->name), in_quotes(placed[1]->name)));
  return read_csv_layer(sheet_as_csv(*(placed.empty() ? sheets.front() : *placed.front()).layer), request,
                        '.');
}

void rename_attribute(Layer& layer, const char* from, const char* to) {
  if (layer.fields.erase(from) == 0) return;
  layer.fields[to] = to;
  for (Feature& feature : layer.features) {
    auto entry = feature.attributes.extract(from);
    if (entry) feature.attributes[to] = std::move(entry.mapped());
  }
}

void remove_attributes(Layer& layer, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    layer.fields.erase(name);
    for (Feature& feature : layer.features) feature.attributes.erase(name);
  }
}

void keep_only(Layer& layer, const char* others, const std::function<bool(const Feature&)>& is_kept) {
  if (std::ranges::none_of(layer.features, is_kept)) return;
  const std::size_t removed = std::erase_if(layer.features, std::not_fn(is_kept));
  if (removed > 0)
    layer.notes.push_back({"left-out", fmt::format("{} passed over as {}",
                                                   counted(removed, "feature is", "features are"), others)});
}

// A drawing has one table, in which each entity names its layer.
void tidy_drawing(Layer& layer, const LayerChooser& chooser) {
  rename_attribute(layer, "layer", "cad_layer");
  const auto is_chosen = [&](const Feature& feature) {
    return chooser.is_named(feature.text("cad_layer"), true);
  };
  std::set<std::string> names;
  for (const Feature& feature : layer.features) names.insert(feature.text("cad_layer"));
  if (std::ranges::any_of(layer.features, is_chosen)) {
    keep_only(layer, "parts of other CAD layers", is_chosen);
  } else if (!chooser.asked().empty()) {
    throw InputError(
        "it has no layer " + in_quotes(chooser.asked()) +
        did_you_mean(chooser.asked(), std::vector<std::string_view>(names.begin(), names.end())));
  } else if (names.size() > 1) {
    layer.notes.push_back(
        {"assumed", fmt::format("all its layers are read: {}; choose one by writing FILE:LAYER",
                                fmt::join(names, ", "))});
  }
  keep_only(layer, "labels or dimensions", [](const Feature& feature) {
    const std::string kind = feature.text("subclasses");
    return kind.find("Text") == kind.npos && kind.find("Dimension") == kind.npos;
  });
  remove_attributes(layer, {"paperspace", "subclasses", "linetype", "entityhandle", "blockscale",
                            "blockangle", "blockocsnormal", "blockocscoords"});
}

void tidy_kml(Layer& layer, Role role) {
  remove_attributes(layer, {"timestamp", "begin", "end", "altitudemode", "tessellate", "extrude",
                            "visibility", "draworder", "icon"});
  if (!layer.has_field("id") && !wants_lines(role)) rename_attribute(layer, "name", "id");
  for (int number = 0; Feature & feature : layer.features) feature.number = ++number;
}

}  // namespace

Layer read_gdal_layer(const LayerRequest& request) {
  const LayerChooser chooser(request);
  const MapFile file(
      file_of(request.source), [&](const std::string& stem) { return chooser.is_named(stem, true); },
      !wants_lines(request.role));
  const MapFile::Dataset& first = file.datasets().front();
  Layer layer;
  std::vector<Note> notes = file.notes();
  if (first.format == Format::openstreetmap ||
      (chooser.asked().empty() && is_converted_openstreetmap(*first.gdal))) {
    layer = read_openstreetmap(*first.gdal, request.role);
  } else if (const std::vector<Table> tables = chooser.choose(file, notes);
             first.format == Format::workbook) {
    layer = read_workbook(tables, request);
  } else {
    if (tables.size() > 1) require_one_crs(tables);
    for (const Table& table : tables) {
      FeatureReader reader(*table.layer, layer);
      for (const auto& feature : *table.layer) reader.add(reader.read(*feature));
    }
    const MapFile::Dataset& dataset = *tables.at(0).dataset;
    if (dataset.format == Format::dxf) tidy_drawing(layer, chooser);
    if (dataset.format == Format::kml) tidy_kml(layer, request.role);
    if (!dataset.unit.empty()) layer.crs = crs_from_code(dataset.unit);
    layer.crs_is_presumed = dataset.crs_is_presumed || !dataset.unit.empty();
  }
  if (first.format != Format::workbook) infer_decimal_marks(layer, request, 0, '.');
  file.require_no_error();
  layer.notes.insert(layer.notes.end(), notes.begin(), notes.end());
  return layer;
}

}  // namespace tiernet::geo
