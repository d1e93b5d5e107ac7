#include "gis/map_file.hpp"

#include <fmt/format.h>
#include <ogrsf_frmts.h>

#include <array>
#include <map>
#include <set>
#include <sstream>

#include "core/limits.hpp"
#include "gis/bzip2.hpp"
#include "gis/crs_guard.hpp"
#include "gis/geojson_text.hpp"
#include "gis/osm_text.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/nesting.hpp"
#include "io/text/text_file.hpp"
#include "streets/attribute_values.hpp"

namespace tiernet::geo {
namespace {

namespace fs = std::filesystem;

// Closed ways stay lines. As areas, GDAL would drop each one that is also part of a relation's outline.
constexpr const char* kOsmSettings = R"([points]
osm_id=yes
all_tags=yes
[lines]
osm_id=yes
all_tags=yes
[multipolygons]
osm_id=yes
all_tags=yes
[multilinestrings]
[other_relations]
)";
constexpr std::size_t kHeadBytes = 4096, kDrawingHeaderBytes = 1 << 16;

std::string extension_of(const std::string& name) {
  return folded(fs::path(name).extension().string());
}

bool is_packed(const std::string& name) {
  return name.starts_with("/vsizip/");
}

std::optional<std::uint64_t> size_of_file(const std::string& name) {
  VSIStatBufL status;
  return VSIStatL(name.c_str(), &status) == 0 ? std::optional<std::uint64_t>(status.st_size) : std::nullopt;
}

std::string first_bytes(const std::string& name, std::size_t most) {
  const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(name.c_str(), "rb"), VSIFCloseL);
  if (!file)
    throw InputError(Note{"unreadable", "cannot open " + in_quotes(fs::path(name).filename().string()) +
                                            "; check its permissions, or unpack it if it has a password"});
  std::string bytes(std::min<std::uint64_t>(most, size_of_file(name).value_or(0)), '\0');
  bytes.resize(VSIFReadL(bytes.data(), 1, bytes.size(), file.get()));
  return bytes;
}

void require_within_limit(const std::string& name) {
  if (size_of_file(name) <= kMostTextBytes) return;
  throw InputError(
      Note{"too-large", fmt::format("{} holds more than the limit of {} MiB; unpack it, or cut out the town",
                                    in_quotes(fs::path(name).filename().string()), kMostTextBytes >> 20)});
}

std::string all_bytes(const std::string& name) {
  require_within_limit(name);
  return first_bytes(name, kMostTextBytes);
}

// Each spelling of the extension that GDAL would try.
std::vector<std::string> side_files(const std::string& name, std::string extension) {
  std::vector<std::string> found;
  for (int spelling = 0; spelling < 2; ++spelling) {
    const std::string side = name.substr(0, name.rfind('.')) + extension;
    if (size_of_file(side)) found.push_back(side);
    extension = CPLString(extension).toupper();
  }
  return found;
}

[[noreturn]] void refuse_format(std::string_view what, std::string_view advice) {
  throw InputError(Note{"unreadable", fmt::format("it is {}, which is not read; {}", what, advice)});
}

constexpr const char* kConvert =
    "convert it with \"ogr2ogr layer.gpkg FILE\", or save it from QGIS as a GeoPackage";

void refuse_by_name(const std::string& name) {
  const std::string extension = extension_of(name);
  if (is_among(extension, {".dbf", ".shx", ".prj", ".cpg"}))
    refuse_format("one part of a Shapefile", "give the .shp file");
  if (is_among(extension, {".dat", ".map", ".id", ".mid"}))
    refuse_format("one part of a MapInfo table", "give the .tab or .mif file");
  if (extension.starts_with(".gdb"))
    refuse_format("one part of a File Geodatabase", "give the whole .gdb folder");
  if (extension == ".dwg") refuse_format("an AutoCAD DWG drawing", "save it as DXF");
  if (extension == ".xls") refuse_format("an Excel 97 workbook", "save it as XLSX or CSV");
  if (is_among(extension, {".7z", ".rar", ".tar", ".tgz", ".xz"}))
    refuse_format("an archive other than ZIP", "unpack it");
  if (is_among(extension, {".qgs", ".qgz", ".qlr", ".mxd", ".aprx", ".lyr", ".lyrx"}))
    refuse_format("a project that only points to its layers", "give the layers' own files");
  if (is_among(extension, {".tif", ".tiff", ".png", ".jpg", ".jpeg", ".pdf"}))
    refuse_format("a picture", "give the streets and buildings as lines, points or outlines");
  if (is_among(extension, {".parquet", ".geoparquet", ".feather", ".arrow"}))
    refuse_format("a Parquet or Arrow table",
                  "load it with GeoPandas, and pass the frame or save it as a GeoPackage");
  if (is_among(extension, {".sqlite", ".db", ".mdb"}))
    refuse_format("a database other than a GeoPackage", kConvert);
  if (extension == ".dgn") refuse_format("a MicroStation drawing", kConvert);
  if (extension == ".o5m")
    refuse_format("OpenStreetMap data as o5m", "convert it with \"osmium cat FILE -o town.osm.pbf\"");
}

[[noreturn]] void refuse_unknown() {
  throw InputError(
      Note{"unreadable",
           fmt::format("it is not a readable GeoPackage, Shapefile, GeoJSON, KML, FlatGeobuf, File "
                       "Geodatabase, DXF, MapInfo, "
                       "OpenStreetMap, XLSX, ODS or CSV (.csv) file; if it is a map of another kind, {}",
                       kConvert)});
}

// GDAL reads a definition only when a layer asks for it.
void guard_geopackage(GDALDataset& dataset) {
  const auto for_each_value = [&](const char* query, void (*visit)(std::string_view)) {
    const auto release = [&](OGRLayer* result) { dataset.ReleaseResultSet(result); };
    const std::unique_ptr<OGRLayer, decltype(release)> rows(dataset.ExecuteSQL(query, nullptr, nullptr),
                                                            release);
    if (!rows) throw InputError("its table of coordinate systems cannot be read; save the layer again");
    for (const auto& row : *rows) {
      for (int field = 0; field < row->GetFieldCount(); ++field) visit(row->GetFieldAsString(field));
    }
  };
  for_each_value(
      "SELECT type FROM sqlite_master WHERE lower(name) = 'gpkg_spatial_ref_sys'", [](std::string_view type) {
        if (type != "table")
          throw InputError("its coordinate systems are not in a plain table; save the layer again");
      });
  for_each_value("SELECT * FROM gpkg_spatial_ref_sys", refuse_paths_in_crs);
}

// Views and seamless tables are made of other tables, which may lie anywhere.
void guard_mapinfo_table(const std::string& name) {
  std::istringstream words(folded(all_bytes(name)));
  for (std::string word, before; words >> word; before = word) {
    std::erase(word, '"');
    if ((before == "create" && word == "view") || (before == "open" && word == "table") ||
        word.find("isseamless") != word.npos)
      refuse_format("a MapInfo view or seamless table, made of other files",
                    "save a copy of it as one table");
  }
}

// The value of $INSUNITS, as --crs spells it. Many programs write inches whatever they mean, so that is not
// believed.
std::string drawing_unit(const std::string& name) {
  const std::string header = first_bytes(name, kDrawingHeaderBytes);
  std::istringstream words(header.substr(std::min(header.size(), header.find("$INSUNITS"))));
  std::string key, group, code;
  words >> key >> group >> code;
  const std::map<std::string, std::string> units = {{"2", "ft"}, {"4", "mm"}, {"5", "cm"}, {"21", "us-ft"}};
  return units.contains(code) ? units.at(code) : "";
}

// A KMZ file may keep each folder in a file of its own. Those are read as its members, and no link is
// followed.
bool links_stay_in_archive(std::string_view kml, const std::string& name) {
  for (std::size_t at = 0; (at = kml.find("<NetworkLink", at)) != kml.npos; ++at) {
    std::string_view target = kml.substr(std::min(kml.size(), kml.find("<href>", at)));
    target = target.substr(target.find('>') + 1);
    target = trimmed(target.substr(0, target.find('<')));
    if (!is_packed(name) || !target.ends_with(".kml") || target.find("..") != target.npos ||
        !size_of_file(name.substr(0, name.rfind('/') + 1) + std::string(target)))
      return false;
  }
  return true;
}

std::string_view root_element(std::string_view xml) {
  for (std::size_t at = 0; (at = xml.find('<', at)) != xml.npos;) {
    const std::string_view rest = xml.substr(++at);
    if (rest.starts_with("!--")) at = xml.find("-->", at);
    if (rest.starts_with('?') || rest.starts_with('!')) continue;
    const std::string_view name = rest.substr(0, rest.find_first_of(" \t\n/>"));
    return name.substr(name.find(':') + 1);
  }
  return {};
}

}  // namespace

MapFile::MapFile(const fs::path& path, const std::function<bool(const std::string&)>& is_wanted,
                 bool whole_blocks) {
  const std::string name = fs::absolute(path / "").parent_path().string();
  const std::string extension = extension_of(name);
  for (const auto& [key, value] : std::initializer_list<std::pair<const char*, const char*>>{
           {"OSM_CONFIG_FILE", in_memory(kOsmSettings, ".ini")},
           // The faster index needs rising ids, which a file saved from an editor does not have.
           {"OSM_USE_CUSTOM_INDEXING", extension == ".pbf" ? "YES" : "NO"},
           {"DXF_INLINE_BLOCKS", whole_blocks ? "FALSE" : "TRUE"},
           {"LIBKML_EXTERNAL_STYLE", "NO"},
           {"OGR_XLSX_HEADERS", "DISABLE"},
           {"OGR_XLSX_FIELD_TYPES", "STRING"},
           {"OGR_ODS_HEADERS", "DISABLE"},
           {"OGR_ODS_FIELD_TYPES", "STRING"}})
    settings_.emplace_back(key, value, false);

  const bool is_folder = fs::is_directory(path);
  if (is_folder && extension != ".gdb") {
    open_members(name, is_wanted);
  } else if (is_folder || !first_bytes(name, kHeadBytes).starts_with("PK\3\4")) {
    open_file(name);
  } else {
    const std::string archive = "/vsizip/{" + name + "}";
    if (!is_among(extension, {".xlsx", ".xlsm", ".ods"})) {
      open_members(archive, is_wanted);
      return;
    }
    const CPLStringList parts(VSIReadDirRecursive(archive.c_str()));
    for (int i = 0; i < parts.size(); ++i) require_within_limit(archive + "/" + parts[i]);
    open(name, name, {"XLSX", "ODS"}, Format::workbook);
  }
}

void MapFile::open_members(const std::string& folder,
                           const std::function<bool(const std::string&)>& is_wanted) {
  const CPLStringList entries(is_packed(folder) ? VSIReadDirRecursive(folder.c_str())
                                                : VSIReadDir(folder.c_str()));
  std::set<std::string> members;
  for (int i = 0; i < entries.size(); ++i) {
    const fs::path entry = entries[i];
    // Archives from a Mac hold a hidden twin of each file.
    if (std::ranges::any_of(
            entry, [](const fs::path& part) { return part.string().starts_with('.') || part == "__MACOSX"; }))
      continue;
    if (extension_of(entry.parent_path().string()) == ".gdb") {
      members.insert(entry.parent_path().string());
    } else if (is_among(extension_of(entry.string()), {".shp", ".gpkg", ".geojson", ".geojsonl", ".kml",
                                                       ".fgb", ".gdb", ".dxf", ".tab", ".mif", ".osm"})) {
      members.insert(entry.string());
    }
  }
  const auto is_unwanted = [&](const std::string& member) {
    return !is_wanted(fs::path(member).stem().string());
  };
  if (!std::ranges::all_of(members, is_unwanted)) std::erase_if(members, is_unwanted);
  for (const std::string& member : members) open_file(fmt::format("{}/{}", folder, member));
  if (datasets_.empty())
    throw InputError(Note{"unreadable",
                          "no Shapefile or other map layer can be found in it; unpack it if it is an "
                          "archive, and give the layer's own file"});
}

// Never VRT or GML, which can name other files; and each of the others only behind its guard.
void MapFile::open_file(const std::string& name) {
  const std::string extension = extension_of(name);
  if (is_packed(name)) {
    require_within_limit(name);
    for (const char* side : {".dbf", ".shx", ".dat", ".map", ".mid"})
      std::ranges::for_each(side_files(name, side), require_within_limit);
  }
  if (extension == ".gdb") {
    const CPLStringList tables(VSIReadDir(name.c_str()));
    for (int i = 0; i < tables.size(); ++i) {
      if (extension_of(tables[i]) == ".gdbtable") refuse_paths_in_binary(all_bytes(name + "/" + tables[i]));
    }
    open(name, name, {"OpenFileGDB"});
    return;
  }
  const std::string head = first_bytes(name, kHeadBytes);
  const bool is_text =
      head.find('\0') == head.npos || head.starts_with("\xff\xfe") || head.starts_with("\xfe\xff");
  if (extension == ".shp") {
    open_shapefile(name);
  } else if (head.starts_with("SQLite format 3") && extension != ".sqlite") {
    guard_geopackage(*open(name, name, {"GPKG"}).gdal);
  } else if (head.starts_with("fgb")) {
    constexpr std::size_t kSizeAt = 8, kHeaderAt = 12;
    std::size_t size = 0;
    for (std::size_t i = std::min(head.size(), kHeaderAt); i-- > kSizeAt;)
      size = size << 8 | static_cast<unsigned char>(head[i]);
    refuse_paths_in_binary(first_bytes(name, std::min(kHeaderAt + size, kMostTextBytes)));
    open(name, name, {"FlatGeobuf"});
  } else if (extension == ".tab" || extension == ".mif") {
    if (extension == ".tab") guard_mapinfo_table(name);
    open(name, name, {"MapInfo File"});
  } else if (extension == ".dxf") {
    open(name, name, {"DXF"}, Format::dxf).unit = drawing_unit(name);
  } else if ((!is_text && head.find("OSMHeader") != head.npos) ||
             (root_element(head) == "osm" && size_of_file(name) > kMostTextBytes)) {
    open(name, name, {"OSM"}, Format::openstreetmap);
  } else if (head.starts_with("BZh") && !is_packed(name)) {
    open_text(decode_text(read_bzip2(name)), name);
  } else {
    if (!trimmed(head).starts_with('{')) refuse_by_name(name);
    if (!is_text && !head.starts_with("\x1f\x8b")) refuse_unknown();
    open_text(is_packed(name) ? decode_text(all_bytes(name)) : read_text_file(name), name);
  }
}

void MapFile::open_shapefile(const std::string& name) {
  for (const std::string& definition : side_files(name, ".prj")) {
    const std::string bytes = all_bytes(definition);
    refuse_paths_in_crs(bytes);
    refuse_paths_in_crs(decode_text(bytes));
  }
  if (side_files(name, ".shx").empty())
    throw InputError(
        Note{"unreadable",
             "its .shx file is missing; copy all the files of the Shapefile, or give them as one ZIP file"});
  const std::vector<std::string> tables = side_files(name, ".dbf");
  if (tables.empty()) notes_.push_back({"assumed", "its .dbf file is missing, so it has no attributes"});
  // Programs that name no code page mark the table as ANSI whatever it holds, so its text is told from its
  // bytes.
  constexpr std::size_t kLanguageAt = 29;
  constexpr char kAnsi = 0x57;
  const bool unstated = side_files(name, ".cpg").empty() && !tables.empty() &&
                        first_bytes(tables[0], kLanguageAt + 1).ends_with(kAnsi);
  open(name, name, {"ESRI Shapefile"}, Format::other, unstated ? "ENCODING=" : nullptr);
}

void MapFile::open_text(std::string text, const std::string& name) {
  const std::string_view start = trimmed(text);
  if (start.empty()) throw InputError(Note{"unreadable", "the file is empty; export the layer again"});
  if (start.starts_with('{') || start.starts_with('\x1e') || start.starts_with('[')) {
    text = as_one_geojson(std::move(text));
    require_shallow_json(text);
    const bool states_crs = refuse_paths_in_geojson_crs(text);
    const std::string_view top = std::string_view(text).substr(0, kHeadBytes);
    if (top.find("\"elements\"") != top.npos && top.find("\"osm3s\"") != top.npos)
      refuse_format("Overpass's own JSON", "ask for [out:xml], or export GeoJSON");
    if (top.find("\"esriGeometry") != top.npos) {
      refuse_paths_in_binary(text);
      open(in_memory(std::move(text), ".json"), name, {"ESRIJSON"});
    } else {
      open(in_memory(std::move(text), ".json"), name, {"GeoJSON"}, Format::geojson, "DATE_AS_STRING=YES")
          .crs_is_presumed = !states_crs;
    }
    return;
  }
  if (!start.starts_with('<')) refuse_unknown();
  const std::string root(root_element(start));
  require_shallow_xml(text);
  if (root == "osm") {
    open(in_memory(in_usual_osm_order(std::move(text), notes_), ".osm"), name, {"OSM"},
         Format::openstreetmap);
  } else if (root == "kml") {
    if (!links_stay_in_archive(text, name))
      refuse_format("KML that links to other files", "save the places themselves as one KML or KMZ file");
    if (is_packed(name) && text.find("Placemark") == text.npos) return;
    // It is UTF-8 by now, whatever it declares.
    if (start.starts_with("<?xml")) text.erase(0, text.find("?>") + 2);
    const bool reads_attributes = GDALGetDriverByName("LIBKML") != nullptr;
    if (!reads_attributes)
      notes_.push_back(
          {"assumed", "this build of GDAL reads only the names in KML, and no other attributes"});
    open(in_memory(std::move(text), ".kml"), name, {reads_attributes ? "LIBKML" : "KML"}, Format::kml);
  } else {
    refuse_format(root == "gpx"                ? "GPX"
                  : root == "OGRVRTDataSource" ? "a VRT file that names other files"
                                               : "GML or other XML that can name other files",
                  kConvert);
  }
}

MapFile::Dataset& MapFile::open(const std::string& name, const std::string& original,
                                std::vector<const char*> drivers, Format format, const char* option) {
  if (GDALGetDriverByName(drivers[0]) == nullptr)
    refuse_format(fmt::format("in the format {}, which this build of GDAL lacks, and", drivers[0]), kConvert);
  drivers.push_back(nullptr);
  const std::array<const char*, 2> options = {option, nullptr};
  GDALDatasetUniquePtr dataset(
      GDALDataset::Open(name.c_str(), GDAL_OF_VECTOR, drivers.data(), options.data()));
  if (!dataset) {
    require_no_error();
    refuse_unknown();
  }
  return datasets_.emplace_back(Dataset{std::move(dataset), format, fs::path(original).stem().string()});
}

const char* MapFile::in_memory(std::string content, std::string_view extension) {
  MemoryFile& file = unpacked_.emplace_back(extension);
  file.fill(std::move(content));
  return file.name();
}

void MapFile::require_no_error() const {
  if (!gdal_.error().empty())
    throw InputError(Note{"unreadable", std::string(trimmed(gdal_.error())) + "; export the layer again"});
}

}  // namespace tiernet::geo
