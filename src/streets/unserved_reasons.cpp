#include "streets/unserved_reasons.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "streets/existing_taps.hpp"

namespace tiernet::geo {
namespace {

// How many times `max_length` a way round may be, and still be worth a mention.
constexpr double kLongWayRound = 3;

// The shortest line from a street island to a street that has a source.
std::optional<Segment> narrowest_gap(const StreetFinder& streets, int island, const Stop& stop) {
  constexpr double kFirstRadius = 10, kWidestGap = 2e6;
  std::vector<Segment> shore;
  for (const StreetFinder::Part& part : streets.parts()) {
    if (streets.component(part.street) == island) shore.push_back(part.segment);
  }
  std::optional<Segment> best;
  for (double radius = kFirstRadius; !best && radius < kWidestGap;) {
    for (const Segment& own : shore) {
      heed(stop);
      for (const int near : streets.parts_meeting(own.box().grown(best ? best->length() : radius))) {
        if (!streets.is_supplied(streets.parts()[near].street)) continue;
        const Segment gap = shortest_between(own, streets.parts()[near].segment);
        if (gap.length() < (best ? best->length() : radius)) best = gap;
      }
    }
    radius *= 4;
  }
  return best;
}

}  // namespace

std::optional<std::string> UnservedReasons::obstacle_reason(const Premises& premises,
                                                            const std::vector<Tap>& taps) const {
  const WayRequest usual = drops_.request_for(premises);
  const auto way_avoiding = [&](int obstacles) {
    WayRequest request = usual;
    request.obstacles = obstacles;
    return drops_.cheapest(taps, request);
  };
  const auto barrier_on = [&](const Offer& offer) -> std::optional<std::string> {
    const Line& points = offer.lead ? offer.lead->way.points : Line{};
    for (std::size_t i = 1; i < points.size(); ++i) {
      if (const Barrier* barrier =
              obstacles_.passage({points[i - 1], points[i]}, Obstacles::kBarriers).barrier)
        return fmt::format(
            "a closed barrier ({0}) lies between it and the streets; give barriers.{0} a price in the rules",
            barrier->kind);
    }
    return {};
  };
  constexpr const char* kNoGo =
      "a no-go area lies between it and the streets; cut the area back, or raise drops.max_length in the "
      "rules";
  if (!obstacles_.no_go().areas().empty() && way_avoiding(Obstacles::kBuildings | Obstacles::kBarriers))
    return kNoGo;
  if (!obstacles_.barriers().empty()) {
    if (const auto offer = way_avoiding(Obstacles::kBuildings | Obstacles::kNoGo);
        offer && barrier_on(*offer))
      return barrier_on(*offer);
  }
  if (!way_avoiding(Obstacles::kNoGo | Obstacles::kBarriers)) {
    // Leave to cross the buildings would not help.
    const auto offer = way_avoiding(Obstacles::kNoGo);
    return offer ? barrier_on(*offer) : kNoGo;
  }
  WayRequest longer = usual;
  longer.max_length *= kLongWayRound;
  if (drops_.cheapest(taps, longer))
    return fmt::format(
        "the way round other buildings is longer than {} m; raise drops.max_length in the rules",
        display_amount(usual.max_length));
  return {};
}

bool UnservedReasons::has_street_if_opened(const Premises& premises, bool closed_streets_too) {
  const bool restricted =
      closed_streets_too ? !routes_.closed.empty()
                         : !obstacles_.no_go().areas().empty() || rules_.barriers.street_crossing == kNoLimit;
  if (!restricted) return false;
  auto& [network, finder] = opened_[closed_streets_too];
  if (!finder) {
    Routes routes = routes_;
    if (closed_streets_too)
      routes.streets.insert(routes.streets.end(), routes.closed.begin(), routes.closed.end());
    std::vector<MapRepair> unwanted;
    network = repair_streets(routes, nullptr, rules_, unwanted, stop_);
    tap_existing_lines(network, rules_, stop_);
    finder.emplace(network);
    for (const Point inlet : inlets_) {
      for (const Tap& tap : finder->nearest(inlet, kOnTheWall))
        finder->supply(network.streets[tap.street].from);
    }
  }
  const StreetFinder& opened = *finder;
  return std::ranges::any_of(opened.nearest(premises.walls, rules_.drops.max_length),
                             [&](const Tap& tap) { return opened.is_supplied(tap.street); });
}

const std::string& UnservedReasons::island_reason(int street, std::vector<Note>& notes) {
  const auto [known, added] =
      islands_.try_emplace(streets_.component(street), "its street is not connected to a source");
  const auto gap = added ? narrowest_gap(streets_, known->first, stop_) : std::nullopt;
  if (!gap) return known->second;
  const Point middle = gap->at(0.5);
  const std::string where = town_.coordinates(middle);
  const std::string advice = gap->length() < kSamePlace
                                 ? fmt::format(
                                       "it passes over or under a connected one at {}; correct its bridge, "
                                       "tunnel or layer if they do meet",
                                       where)
                                 : fmt::format(
                                       "the narrowest gap is {:.1f} m wide, at {}; draw a street across it, "
                                       "add a source, or raise streets.snap_distance in the rules",
                                       gap->length(), where);
  notes.push_back({"street-island",
                   fmt::format("{:.0f} m of streets are not connected to a source: {}",
                               streets_.component_length(street), advice),
                   {.file = town_.streets.name, .position = Position{middle.x, middle.y}}});
  return known->second += ": " + advice;
}

std::string UnservedReasons::reason(const Premises& premises, std::vector<Note>& notes) {
  const double longest = rules_.drops.max_length;
  if (const std::vector<Tap> taps = drops_.supplied_taps(premises, longest); !taps.empty()) {
    // Its own street may be the one that is cut off, and the others only behind the neighbours.
    std::vector<Tap> own = streets_.nearest(premises.walls, longest);
    std::erase_if(own, [&](const Tap& tap) {
      return streets_.is_supplied(tap.street) || tap.line.length() > taps[0].line.length();
    });
    if (const auto offer = drops_.cheapest(own, drops_.request_for(premises)))
      return island_reason(offer->street(), notes);
    return obstacle_reason(premises, taps)
        .value_or(
            "other buildings wall it in; set drops.cross_buildings = true in the rules to lead a drop "
            "through them");
  }
  if (has_street_if_opened(premises, false)) {
    return rules_.barriers.street_crossing == kNoLimit && obstacles_.no_go().areas().empty()
               ? "a barrier cuts its street off from the sources; give barriers.street_crossing a price in "
                 "the rules"
               : "a no-go area covers its street or cuts it off from the sources; cut the area back, or add "
                 "a source";
  }
  if (has_street_if_opened(premises, true))
    return "its only way to a source is along a street that the rules close; give that street a price under "
           "[trench.by_value] or [streets.where]";
  const std::vector<Tap> near = streets_.nearest(premises.walls, longest);
  const auto island =
      std::ranges::find_if(near, [&](const Tap& tap) { return !streets_.is_supplied(tap.street); });
  if (island != near.end()) return island_reason(island->street, notes);
  if (town_.straight_lines)
    return "no straight line leads to it past the buildings, no-go areas and barriers; give --streets with a "
           "way to it";
  return fmt::format(
      "it is more than {} m from a street; draw a way to it, or raise drops.max_length in the rules",
      display_amount(longest));
}

}  // namespace tiernet::geo
