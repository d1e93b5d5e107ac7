#include "gis/town.hpp"

#include "io/text/attribute_text.hpp"

namespace tiernet::geo {
namespace {

std::optional<Point> as_coordinates(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos || comma != text.rfind(',')) return {};
  const auto x = parse_number(text.substr(0, comma), '.');
  const auto y = parse_number(text.substr(comma + 1), '.');
  return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

Layer point_layer(const std::string& text, Point at, const std::string& crs) {
  Layer layer;
  layer.name = "--source " + text;
  layer.crs = crs;
  layer.features.emplace_back().shape.points = {at};
  return layer;
}

}  // namespace

std::vector<std::filesystem::path> TownFiles::paths() const {
  std::vector<std::string> layers = sources;
  layers.insert(layers.end(), {streets, customers, sites, ducts, cables, facilities, no_go});
  std::vector<std::filesystem::path> files;
  for (const std::string& layer : layers) {
    if (!layer.empty() && !as_coordinates(layer)) files.push_back(file_of(layer));
  }
  return files;
}

Town read_town(const TownFiles& files, const MapRules& rules) {
  std::vector<std::string> line_attributes = rules.trench.attributes;
  line_attributes.insert(line_attributes.end(),
                         {rules.streets.bridge, rules.streets.tunnel, rules.streets.layer, "level"});
  Layer streets = read_layer({files.streets, Role::streets, line_attributes, "", ""});
  for (const std::string& name : rules.trench.attributes) {
    if (name != "highway" && name != "type" && !streets.has_field("other_tags")) streets.require_field(name);
  }
  std::vector<std::string> notes;
  streets.note_slips(line_attributes, notes);
  const LocalFrame frame(streets, files.crs, notes);
  const auto adopted = [&](Layer layer) {
    frame.adopt(layer, notes);
    return layer;
  };
  const auto read = [&](const std::string& source, Role role, const std::vector<std::string>& attributes) {
    if (source.empty()) return Layer{};
    Layer layer = read_layer({source, role, attributes, "", ""});
    layer.note_slips(attributes, notes);
    return adopted(std::move(layer));
  };

  std::vector<Layer> sources;
  for (const std::string& source : files.sources) {
    const auto at = as_coordinates(source);
    sources.push_back(at ? adopted(point_layer(source, *at, frame.input_crs()))
                         : read(source, Role::sources, {"id"}));
  }
  const auto& [id, load, level, prize, x, y] = rules.customers;
  return {
      frame,
      {std::move(streets),
       adopted(read_layer({files.customers, Role::customers, {id, load, level, prize}, x, y})),
       std::move(sources),
       files.sites.empty() ? std::nullopt
                           : std::optional(read(files.sites, Role::sites, {"id", "level", "cost"})),
       read(files.ducts, Role::ducts, line_attributes), read(files.cables, Role::cables, line_attributes),
       read(files.facilities, Role::facilities, {"id", "level", "cost"}), read(files.no_go, Role::no_go, {})},
      std::move(notes)};
}

}  // namespace tiernet::geo
