#include "streets/supply_joints.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "streets/attribute_values.hpp"
#include "streets/street_cuts.hpp"

namespace tiernet::geo {
namespace {

using Role = StreetGraph::Role;

// A piece of street with less than this share of the length of the largest one nearby is a stray scrap.
constexpr double kScrap = 0.05;
// How much further than the straight line a spur may go to get round buildings.
constexpr double kLongestDetour = 50;

Line places_of(const Shape& shape) {
  return shape.points.empty() && !shape.empty() ? Line{shape.position()} : shape.points;
}

// There, `cost` is what a facility cost to build.
bool is_result_of_a_plan(const Layer& layer) {
  return layer.has_field("kind") && layer.has_field("load") && layer.has_field("capacity") &&
         layer.has_field("customers");
}

}  // namespace

int SupplyJoints::add_node(StreetGraph::Node node) {
  const int junction = network_.add_junction(node.at);
  if (node.role == Role::source) sources_.push_back(junction);
  nodes_.emplace(junction, std::move(node));
  return junction;
}

// To the first tap that can be reached, and to each other kind of existing line, or to a street, beside that.
std::vector<Lead> SupplyJoints::leads_from(Point at, const std::vector<Tap>& taps,
                                           const StreetFinder& finder) const {
  const Segment wall{at, at};
  const std::vector<int> around = obstacles_.buildings().containing(at);
  std::vector<Lead> leads;
  std::set<int> kinds;
  double longest = kNoLimit;
  for (const Tap& tap : taps) {
    if (tap.line.length() > longest) break;
    const int kind = network_.kind_of(tap.street).exists() ? network_.streets[tap.street].kind : -1;
    if (kinds.contains(kind)) continue;
    WayRequest request{
        {&wall, 1}, around, {}, rules_.trench.cost_per_metre + 1, tap.line.length() + kLongestDetour};
    std::optional<Lead> lead =
        tap.closest_approach || &tap == taps.data() ? finder.lead_to(tap, obstacles_, request) : std::nullopt;
    // A plant in a closed yard must be supplied all the same.
    request.obstacles = Obstacles::kNoGo | Obstacles::kBarriers;
    if (!lead && leads.empty()) lead = straight_lead(tap, obstacles_, request);
    if (!lead) continue;
    kinds.insert(kind);
    leads.push_back(std::move(*lead));
    longest = std::min(longest, tap.line.length() + rules_.existing.snap_distance);
  }
  return leads;
}

std::vector<Tap> SupplyJoints::source_taps(std::span<const Segment> walls, const StreetFinder& finder) const {
  std::vector<Tap> taps = finder.nearest(walls, rules_.streets.max_source_distance);
  std::erase_if(taps, [&](const Tap& tap) { return !network_.kind_of(tap.street).carries(0); });
  double largest = 0;
  for (const Tap& tap : taps) {
    if (tap.line.length() > taps[0].line.length() + rules_.drops.max_length) break;
    largest = std::max(largest, finder.component_length(tap.street));
  }
  std::erase_if(taps, [&](const Tap& tap) { return finder.component_length(tap.street) < kScrap * largest; });
  return taps;
}

bool SupplyJoints::join_source(Point at, const std::string& id, const StreetFinder& finder) {
  const Segment wall{at, at};
  std::vector<Lead> leads = leads_from(at, source_taps({&wall, 1}, finder), finder);
  if (leads.empty()) return false;
  const int junction = add_node({at, Role::source, -1, id});
  for (Lead& lead : leads) {
    inlets_.push_back(lead.way.points.front());
    waiting_.push_back({junction, std::move(lead)});
  }
  return true;
}

// Each place where a street comes closest becomes a source, and `tap_source_lines` adds those between.
bool SupplyJoints::join_source_line(const Line& line, const std::string& id, const StreetFinder& finder) {
  std::vector<Segment> walls;
  for (std::size_t i = 1; i < line.size(); ++i) walls.push_back({line[i - 1], line[i]});
  if (walls.empty()) return join_source(line.front(), id, finder);
  source_lines_.push_back({line, id});
  bool joined = false;
  for (const Tap& tap : source_taps(walls, finder)) {
    if (joined && tap.line.length() > rules_.drops.max_length) break;
    if (!obstacles_.is_open_ground(tap.line.b, Obstacles::kNoGo)) continue;
    if (!joined) {
      joined = join_source(tap.line.b, id, finder);
    } else if (auto lead = tap.closest_approach ? straight_lead(tap, obstacles_, {}) : std::nullopt) {
      inlets_.push_back(tap.line.a);
      waiting_.push_back({add_node({tap.line.b, Role::source, -1, id}), std::move(*lead)});
    }
  }
  return joined;
}

void SupplyJoints::join_sources(const std::vector<Layer>& layers, std::vector<Note>& notes) {
  const StreetFinder finder(network_);
  for (const Layer& layer : layers) {
    const std::size_t before = sources_.size();
    for (const Feature& feature : layer.features) {
      const std::string id = feature.text("id").empty() ? "source" : "source:" + feature.text("id");
      const auto require = [&](bool joined) {
        if (joined) return;
        layer.refuse(
            feature,
            fmt::format("the source has no way to a street within {} m; move it, raise max_source_distance "
                        "in the rules, or price a barrier that cuts it off under [barriers]",
                        rules_.streets.max_source_distance));
      };
      if (feature.shape.empty())
        notes.push_back({"left-out", "the source is not used, as it has no coordinates; give it a point",
                         layer.origin(feature)});
      const bool is_line =
          !feature.shape.lines.empty() && feature.shape.points.empty() && feature.shape.areas.empty();
      if (is_line) {
        bool joined = false;
        for (const Line& line : feature.shape.lines) joined |= join_source_line(line, id, finder);
        require(joined);
        continue;
      }
      for (const Point at : places_of(feature.shape)) {
        if (!obstacles_.is_open_ground(at, Obstacles::kNoGo))
          layer.refuse(feature, "the source is in a no-go area; move it, or cut the area back");
        require(join_source(at, id, finder));
      }
    }
    if (sources_.size() == before)
      layer.refuse("it has no source; give a layer with a point or a line, or write X,Y");
  }
  dig_spurs();
}

void SupplyJoints::tap_source_lines(std::span<const int> junctions) {
  if (source_lines_.empty()) return;
  const StreetFinder finder(network_);
  const auto crosses_a_street = [&](const Segment& spur) {
    return std::ranges::any_of(finder.parts_meeting(spur.box()), [&](int part) {
      const double along = crossing(spur, finder.parts()[part].segment).value_or(0) * spur.length();
      return along > kOnTheWall && !network_.kind_of(finder.parts()[part].street).exists();
    });
  };
  for (const int junction : junctions) {
    if (nodes_.contains(junction) || tapped_.contains(junction)) continue;
    const Point from = network_.junctions[junction];
    const auto gap = [&](const SourceLine& line) { return distance(nearest_on(line.points, from), from); };
    const SourceLine& line = *std::ranges::min_element(source_lines_, {}, gap);
    const Segment spur{from, nearest_on(line.points, from)};
    if (spur.length() > rules_.drops.max_length || !obstacles_.is_open_ground(spur.b, Obstacles::kNoGo))
      continue;
    const double cost = obstacles_.passage(spur).cost;
    // Past another street, the spur would only do what that street's own does.
    if (cost != kNoLimit &&
        (spur.length() <= kOnTheWall || !crosses_a_street({spur.a, spur.at(1 - kOnTheWall / spur.length())})))
      add_spur(junction, add_node({spur.b, Role::source, -1, line.id}), {{spur.a, spur.b}, cost});
  }
}

void SupplyJoints::join_sites(const Layer& layer, std::string_view prefix, double factor,
                              std::vector<Note>& notes) {
  if (layer.features.empty()) return;
  const StreetFinder finder(network_, sources_);
  const bool built = prefix == "existing" && is_result_of_a_plan(layer);
  for (const Feature& feature : layer.features) {
    const auto level = level_of(layer, feature, "level", levels_);
    if (level == 0)
      layer.refuse(feature, "level must name the level that the facility feeds, not the highest");
    sites_.push_back({level, built ? std::nullopt : layer.amount(feature, "cost"), factor});
    const auto skip = [&](const std::string& cause, std::optional<Point> at) {
      Note note{"unusable-site", "the site is not used, as " + cause, layer.origin(feature)};
      if (at) note.origin.position = Position{at->x, at->y};
      notes.push_back(std::move(note));
    };
    if (feature.shape.empty()) skip("it has no coordinates; give it a point", {});
    for (const Point at : places_of(feature.shape)) {
      if (!obstacles_.is_open_ground(at, Obstacles::kNoGo)) {
        skip("it is in a no-go area; move it, or cut the area back", at);
        continue;
      }
      std::vector<Tap> taps = finder.nearest(at, rules_.drops.max_length);
      std::erase_if(taps, [&](const Tap& tap) { return !finder.is_supplied(tap.street); });
      std::vector<Lead> leads = leads_from(at, taps, finder);
      if (leads.empty()) {
        skip(fmt::format("it has no way to a supplied street within {} m; move it, or raise drops.max_length "
                         "in the rules",
                         display_amount(rules_.drops.max_length)),
             at);
        continue;
      }
      const int junction = add_node({at, Role::site, static_cast<int>(sites_.size()) - 1,
                                     fmt::format("{}:{}", prefix, feature.id()), false});
      for (Lead& lead : leads) waiting_.push_back({junction, std::move(lead)});
    }
  }
  dig_spurs();
}

void SupplyJoints::add_spur(int on_street, int junction, Way way) {
  Street& spur =
      network_.add_joint(on_street, junction, {"spur", RouteKind::Use::joint, rules_.trench.cost_per_metre});
  spur.points = std::move(way.points);
  spur.crossing_cost = way.crossing_cost;
  if (nodes_.at(junction).role == Role::source) tapped_.insert(on_street);
}

void SupplyJoints::dig_spurs() {
  std::vector<Cut> cuts;
  cuts.reserve(waiting_.size());
  for (const Spur& spur : waiting_) cuts.push_back({spur.lead.street, spur.lead.offset});
  const std::vector<int> junctions = cut_streets(network_, cuts);
  for (std::size_t i = 0; i < junctions.size(); ++i)
    add_spur(junctions[i], waiting_[i].junction, std::move(waiting_[i].lead.way));
  waiting_.clear();
}

}  // namespace tiernet::geo
