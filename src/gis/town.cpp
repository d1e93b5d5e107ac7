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

Layer point_layer(const std::string& name, Point at, const LocalFrame& frame, std::vector<Note>& notes) {
  Layer layer;
  layer.name = name;
  layer.features.emplace_back().shape.points = {at};
  layer.crs = frame.input_crs();
  layer.crs_is_presumed = true;
  frame.adopt(layer, notes);
  return layer;
}

class TownReader {
 public:
  TownReader(const TownFiles& files, const MapRules& rules, const Stop& stop)
      : files_(files), rules_(rules), stop_(stop) {}

  Town run() {
    TownLayers layers;
    layers.straight_lines = files_.streets.empty();
    layers.streets = read_streets();
    const auto& [id, load, level, prize, x, y] = rules_.customers;
    const DemandRules& demand = rules_.demand;
    layers.customers = read(
        {files_.customers,
         Role::customers,
         {id, load, level, prize, demand.energy, demand.full_load_hours, demand.floor_area, demand.storeys},
         x,
         y});
    const LocalFrame frame = frame_for(layers);
    const auto adopted = [&](const std::string& source, Role role,
                             const std::vector<std::string>& attributes) {
      Layer layer = read({source, role, attributes, "", ""});
      layer.note_slips(attributes, notes_);
      frame.adopt(layer, notes_);
      return layer;
    };
    for (const std::string& source : files_.sources) {
      const auto at = as_coordinates(source);
      layers.sources.push_back(at ? point_layer("--source " + source, *at, frame, notes_)
                                  : adopted(source, Role::sources, {"id"}));
    }
    if (!files_.sites.empty()) layers.sites = adopted(files_.sites, Role::sites, {"id", "level", "cost"});
    layers.ducts = adopted(files_.ducts, Role::ducts, {});
    layers.cables = adopted(files_.cables, Role::cables, {"level"});
    layers.facilities = adopted(files_.facilities, Role::facilities, {"id", "level", "cost"});
    layers.no_go = adopted(files_.no_go, Role::no_go, {});
    // Barriers come with OpenStreetMap's streets, or else with its buildings.
    const bool from_customers =
        files_.barriers.empty() && layers.customers.holds_whole_map && !layers.streets.holds_whole_map;
    layers.barriers = adopted(from_customers ? files_.customers : files_.barriers, Role::barriers, {"cost"});
    layers.coordinates = [frame](Point at) { return frame.coordinates(at); };
    return {frame, std::move(layers), std::move(notes_)};
  }

 private:
  Layer read(const LayerRequest& request) {
    if (request.source.empty()) return {};
    heed(stop_);
    Layer layer = read_layer(request);
    for (Note& note : layer.notes) {
      if (std::ranges::none_of(notes_,
                               [&](const Note& known) { return to_string(known) == to_string(note); }))
        notes_.push_back(std::move(note));
    }
    return layer;
  }

  Layer read_streets() {
    std::vector<std::string> named = rules_.trench.attributes;
    for (const auto& [attribute, prices] : rules_.street_use.where) named.push_back(attribute);
    for (const auto* values : {&rules_.street_use.facilities.only, &rules_.street_use.facilities.skip}) {
      for (const auto& [attribute, wanted] : *values) named.push_back(attribute);
    }
    std::vector<std::string> attributes = named;
    attributes.insert(attributes.end(), {rules_.streets.bridge, rules_.streets.tunnel, rules_.streets.layer});
    Layer streets = read({files_.streets, Role::streets, attributes, "", ""});
    // Any one town may lack a tag.
    if (files_.streets.empty() || streets.from_openstreetmap()) return streets;
    for (const std::string& name : named) {
      if (name != "highway" && name != "type") streets.require_field(name);
    }
    return streets;
  }

  // It is centred on the streets or, where there are none, on the customers. Both are moved into it.
  LocalFrame frame_for(TownLayers& layers) {
    if (layers.straight_lines) return {layers.customers, files_.crs, notes_};
    if (files_.crs.empty()) borrow_crs(layers.streets, layers.customers, notes_);
    LocalFrame frame(layers.streets, files_.crs, notes_);
    frame.adopt(layers.customers, notes_);
    return frame;
  }

  const TownFiles& files_;
  const MapRules& rules_;
  const Stop& stop_;
  std::vector<Note> notes_;
};

}  // namespace

std::vector<std::filesystem::path> TownFiles::paths() const {
  std::vector<std::string> layers = sources;
  layers.insert(layers.end(), {streets, customers, sites, ducts, cables, facilities, no_go, barriers});
  std::vector<std::filesystem::path> files;
  for (const std::string& layer : layers) {
    if (!layer.empty() && !as_coordinates(layer)) files.push_back(file_of(layer));
  }
  return files;
}

std::optional<Point> place_in_frame(const std::string& text, const LocalFrame& frame,
                                    std::vector<Note>& notes) {
  const std::optional<Point> at = as_coordinates(text);
  if (!at) return std::nullopt;
  return point_layer("the edit at " + text, *at, frame, notes).features.front().shape.points.front();
}

Town read_town(const TownFiles& files, const MapRules& rules, const Stop& stop) {
  return TownReader(files, rules, stop).run();
}

}  // namespace tiernet::geo
