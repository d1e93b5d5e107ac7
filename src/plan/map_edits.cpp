#include "plan/map_edits.hpp"

#include <fmt/format.h>

#include <set>

#include "core/display.hpp"
#include "edit/start_design.hpp"
#include "io/text/attribute_text.hpp"
#include "report/headline.hpp"
#include "streets/area_set.hpp"

namespace tiernet::geo {
namespace {

// In metres: how far a point may be from the facility or the site that it means, and a line from its route.
constexpr double kNearAFacility = 30;
constexpr double kNearASite = 100;
constexpr double kNearARoute = 6;

class EditResolver {
 public:
  EditResolver(const PreparedTown& town, const std::optional<NamedTreeDesign>& earlier)
      : town_(town), problem_(town.posed.problem), names_(problem_), earlier_(earlier ? *earlier : none_) {}

  MapEdits run(const EditRequests& edits, const Requests& requests) {
    found_.limits = requests.limits;
    EditRequests& resolved = found_.edits;
    for (const std::string& text : edits.keep_links) resolved.keep_links.push_back(link_request(text, true));
    for (const std::string& text : edits.forbid_links)
      resolved.forbid_links.push_back(link_request(text, false));
    for (const std::string& text : edits.keep_facilities)
      resolved.keep_facilities.push_back(node_request(text, true));
    for (const std::string& text : edits.forbid_facilities)
      resolved.forbid_facilities.push_back(node_request(text, true));
    for (const std::string& text : requests.moves) found_.moves.push_back(move_request(text));
    for (const std::string& source : requests.edit_layers) add_layer(read(source, Role::edits));
    ban_areas();
    if (!requests.change_area.empty()) free_area(read(requests.change_area, Role::change_area));
    return std::move(found_);
  }

 private:
  Point place_of_node(int node) const { return position_of(problem_.node(node)); }

  bool is_site(int node) const {
    for (int step = 0; step + 1 < problem_.level_count(); ++step) {
      if (problem_.facility_cost(node, step) != kNotAllowed) return true;
    }
    return false;
  }

  Layer read(const std::string& source, Role role) {
    Layer layer = read_layer({source, role, {"action", "radius", "level"}, "", ""});
    found_.notes.insert(found_.notes.end(), layer.notes.begin(), layer.notes.end());
    town_.frame.adopt(layer, found_.notes);
    return layer;
  }

  // The start's facility near a point, if that is wanted and there is one, or else the nearest site.
  std::string node_at(Point at, bool prefers_facility) {
    const auto taken_for = [&](int node, const std::string& what) {
      found_.notes.push_back(
          {"assumed", fmt::format("the edit at {} is taken to mean {}, {} away", town_.frame.coordinates(at),
                                  what, with_unit(std::round(distance(at, place_of_node(node))), "m"))});
      return problem_.node(node).id;
    };
    double nearest = kNearAFacility;
    std::optional<int> best;
    std::string name;
    for (const NamedStop& facility : earlier_.facilities) {
      const std::optional<int> node = names_.node(facility.node);
      if (!prefers_facility || !node || distance(at, place_of_node(*node)) >= nearest) continue;
      nearest = distance(at, place_of_node(*node));
      best = node;
      name = facility.name.empty() ? in_quotes(facility.node) : printable(facility.name);
    }
    if (best) return taken_for(*best, "the facility " + name);
    nearest = kNearASite;
    for (int node = 0; node < problem_.node_count(); ++node) {
      if (distance(at, place_of_node(node)) >= nearest || !is_site(node)) continue;
      nearest = distance(at, place_of_node(node));
      best = node;
    }
    if (best) return taken_for(*best, "the site " + in_quotes(problem_.node(*best).id));
    throw InputError(
        fmt::format("no facility may stand within {} m of {}; choose a place on a street that is offered",
                    kNearASite, town_.frame.coordinates(at)));
  }

  // The text with its first part as an id, if that is a short name or a place. The id of a site comes first.
  std::string node_request(const std::string& text, bool prefers_facility) {
    const std::string head = text.substr(0, text.find(':')), rest = text.substr(head.size());
    if (const auto node = names_.node(head); node && is_site(*node)) return text;
    for (const NamedStop& facility : earlier_.facilities) {
      if (facility.name.empty() || !equal_ignoring_case(facility.name, head)) continue;
      const bool needs_level = rest.empty() && prefers_facility && problem_.level_count() > 2;
      return facility.node + (needs_level ? ":" + facility.level.value_or("") : rest);
    }
    const std::optional<Point> at =
        names_.node(head) ? std::nullopt : place_in_frame(head, town_.frame, found_.notes);
    return at ? node_at(*at, prefers_facility) + rest : text;
  }

  // The place that it moves to follows the longest id, as ids may hold colons.
  std::string move_request(const std::string& text) {
    std::string whole = node_request(text, true);
    for (std::size_t end = whole.rfind(':'); end != std::string::npos && end > 0;
         end = whole.rfind(':', end - 1)) {
      if (names_.node(whole.substr(0, end)))
        return whole.substr(0, end + 1) + node_request(whole.substr(end + 1), false);
    }
    return whole;
  }

  std::string link_request(const std::string& text, bool is_kept) {
    const std::string head = text.substr(0, text.find(':')), rest = text.substr(head.size());
    for (const NamedLink& link : earlier_.links) {
      if (link.name.empty() || !equal_ignoring_case(link.name, head)) continue;
      NamedTreeDesign alone;
      alone.links = {link};
      const std::vector<TreeLink> now = carry_over(problem_, alone).design.links;
      if (now.empty())
        throw InputError(fmt::format("the link {} is no longer on offer in this town", in_quotes(head)));
      return problem_.edge(now.front().edge).id + (is_kept && rest.empty() ? ":" + link.level : rest);
    }
    return text;
  }

  // The streets' edges that lie along the line for their whole length; for a short line, the one that it lies
  // along.
  std::vector<int> edges_along(const Line& line) const {
    const auto lies_along = [](const Line& points, const Line& other) {
      const MeasuredLine measured(points);
      return distance(nearest_on(other, measured.at(measured.length() / 2)),
                      measured.at(measured.length() / 2)) <= kNearARoute &&
             std::ranges::all_of(points,
                                 [&](Point p) { return distance(nearest_on(other, p), p) <= kNearARoute; });
    };
    const Box around = box_of(line).grown(kNearARoute);
    std::vector<int> edges;
    for (int edge = 0; edge < problem_.edge_count(); ++edge) {
      const Line& shape = town_.posed.map.edge_shapes[edge];
      if (!problem_.edge(edge).oneway && box_of(shape).meets(around) &&
          (lies_along(shape, line) || lies_along(line, shape)))
        edges.push_back(edge);
    }
    if (edges.empty())
      throw InputError(fmt::format("the line follows no street on offer within {} m", kNearARoute));
    return edges;
  }

  void keep_along(const Line& line, const std::string& level) {
    const std::vector<int> edges = edges_along(line);
    const std::size_t before = found_.edits.keep_links.size();
    for (const TreeLink& link : carry_over(problem_, earlier_).design.links) {
      const std::string own = ":" + problem_.spec().levels[link.level];
      if (std::ranges::binary_search(edges, link.edge) && (level.empty() || equal_ignoring_case(level, own)))
        found_.edits.keep_links.push_back(problem_.edge(link.edge).id + own);
    }
    if (found_.edits.keep_links.size() == before)
      throw InputError("the start design has no link along the line to keep");
  }

  template <class Holds>
  void ban_where(const Holds& holds, const std::string& level) {
    for (int node = 0; node < problem_.node_count(); ++node) {
      if (is_site(node) && holds(place_of_node(node))) area_bans_.emplace(problem_.node(node).id, level);
    }
  }

  void add_bans(const Shape& shape, double radius, const std::string& level) {
    for (const Point at : shape.points) {
      found_.edits.forbid_facilities.push_back(node_at(at, true) + level);
      ban_where([&](Point p) { return distance(p, at) < radius; }, level);
    }
    for (const Line& line : shape.lines) {
      for (const int edge : edges_along(line))
        found_.edits.forbid_links.push_back(problem_.edge(edge).id + level);
    }
    for (const Area& area : shape.areas) ban_where([&](Point p) { return contains(area, p); }, level);
  }

  void add_feature(const Feature& feature, double radius) {
    const std::string action = folded(feature.text("action"));
    const std::string level = feature.text("level").empty() ? "" : ":" + feature.text("level");
    if (!level.empty() && !names_.level(level.substr(1)))
      throw InputError("there is no level " + in_quotes(level.substr(1)));
    const Shape& shape = feature.shape;
    if (shape.empty()) throw InputError("the edit has no geometry");
    if (action == "forbid" || action == "veto") return add_bans(shape, radius, level);
    if (action == "keep") {
      if (!shape.areas.empty()) throw InputError("what is kept must be a point or a line");
      for (const Point at : shape.points) found_.edits.keep_facilities.push_back(node_at(at, true) + level);
      for (const Line& line : shape.lines) keep_along(line, level);
    } else if (action == "move") {
      if (shape.lines.empty()) throw InputError("a move must be a line from the facility to its new place");
      for (const Line& line : shape.lines) {
        const std::string from = node_at(line.front(), true);
        found_.moves.push_back(fmt::format("{}:{}{}", from, node_at(line.back(), false), level));
      }
    } else {
      throw InputError(fmt::format("action is {}, but must be keep, forbid or move", in_quotes(action)));
    }
  }

  void add_layer(const Layer& layer) {
    if (layer.features.empty()) layer.refuse("it has no edits");
    if (!layer.has_field("action")) layer.refuse("it needs an attribute action, with keep, forbid or move");
    for (const Feature& feature : layer.features) {
      const double radius = layer.amount(feature, "radius").value_or(0);
      try {
        add_feature(feature, radius);
      } catch (const InputError& error) {
        layer.refuse(feature, error.note().text);
      }
    }
  }

  // A facility that an edit puts in such an area may stand there.
  void ban_areas() {
    for (const auto& [id, level] : area_bans_) {
      const std::string head = id + ":";
      const auto keeps_it = [&](const std::string& request) { return (request + ":").starts_with(head); };
      const auto leads_to_it = [&](const std::string& move) {
        return (move + ":").find(":" + head) != std::string::npos;
      };
      if (std::ranges::none_of(found_.edits.keep_facilities, keeps_it) &&
          std::ranges::none_of(found_.moves, leads_to_it))
        found_.edits.forbid_facilities.push_back(id + level);
    }
  }

  void free_area(const Layer& layer) {
    std::vector<Area> areas;
    for (const Feature& feature : layer.features) {
      const std::vector<Area> own = feature.shape.enclosed();
      if (own.empty()) layer.refuse(feature, "an area of change must be a polygon");
      areas.insert(areas.end(), own.begin(), own.end());
    }
    const AreaSet inside(std::move(areas));
    std::vector<int>& nodes = found_.limits.free_nodes.emplace();
    for (int node = 0; node < problem_.node_count(); ++node) {
      if (!inside.containing(place_of_node(node)).empty()) nodes.push_back(node);
    }
    if (nodes.empty()) layer.refuse("no part of the town lies in it");
  }

  const PreparedTown& town_;
  const TreeProblem& problem_;
  TreeNames names_;
  NamedTreeDesign none_;
  const NamedTreeDesign& earlier_;
  std::set<std::pair<std::string, std::string>> area_bans_;  // Ids, with what follows them in a request.
  MapEdits found_;
};

}  // namespace

MapEdits resolve_map_edits(const PreparedTown& town, const std::optional<NamedTreeDesign>& earlier,
                           const EditRequests& edits, const Requests& requests) {
  if (edits == EditRequests() && !requests.has_edits())
    return {{}, {}, requests.limits};  // Spares indexing the names.
  const std::lock_guard lock(town.frame_mutex);
  return EditResolver(town, earlier).run(edits, requests);
}

}  // namespace tiernet::geo
