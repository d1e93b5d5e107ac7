#include "streets/drops.hpp"

#include <fmt/format.h>

#include "core/display.hpp"

namespace tiernet::geo {
namespace {

// A longer drop can pay where it spares a street from being dug, but each one enlarges the problem.
double longest_alternative(double shortest) {
  return 2 * shortest + 10;
}

// The buildings that may be in a customer's way. One that covers its middle, as its own parts do, is not.
class Neighbours {
 public:
  Neighbours(const AreaSet& buildings, const Customer& customer, const Box& box)
      : buildings_(buildings), near_(buildings.meeting(box)), middle_(customer.at.value_or(Point{})) {}

  // What blocked one line tends to block the next, so it moves to the front.
  bool let_pass(const Segment& line) {
    const auto blocker = std::ranges::find_if(near_, [&](int building) {
      return buildings_.blocks(building, line) && !contains(buildings_.areas()[building], middle_);
    });
    if (blocker == near_.end()) return true;
    std::rotate(near_.begin(), blocker, blocker + 1);
    return false;
  }

 private:
  const AreaSet& buildings_;
  std::vector<int> near_;
  Point middle_;
};

DropChoice none_because(std::string reason) {
  return {{}, std::move(reason)};
}

}  // namespace

std::optional<Tap> DropFinder::join_source(Point at) {
  std::vector<Tap> taps = streets_.nearest({at}, rules_.streets.max_source_distance);
  std::erase_if(taps, [&](const Tap& tap) { return !carries(tap, 0) || no_go_.blocks(tap.line); });
  if (taps.empty()) return {};
  double largest = 0;
  for (const Tap& tap : taps) {
    if (tap.line.length() > taps[0].line.length() + rules_.drops.max_length) break;
    largest = std::max(largest, streets_.component_length(tap.street));
  }
  const Tap best = *std::ranges::find_if(
      taps, [&](const Tap& tap) { return streets_.component_length(tap.street) >= largest / 20; });
  supplied_.insert(streets_.component(best.street));
  return best;
}

std::optional<Tap> DropFinder::join_site(Point at) const {
  for (const Tap& tap : streets_.nearest({at}, rules_.drops.max_length)) {
    const bool cable = network_.kinds[network_.streets[tap.street].kind].use == RouteKind::Use::cable;
    if (!cable && supplied(tap) && !no_go_.blocks(tap.line)) return tap;
  }
  return {};
}

bool DropFinder::carries(const Tap& tap, int level) const {
  return network_.kinds[network_.streets[tap.street].kind].carries(level);
}

bool DropFinder::allows(const Customer& customer, const Segment& line) const {
  return line.length() <= rules_.drops.max_length &&
         Neighbours(buildings_, customer, line.box()).let_pass(line) && !no_go_.blocks(line);
}

bool DropFinder::differs(const Tap& tap, const Tap& chosen, Point centre) const {
  const auto use = [&](const Tap& own) { return network_.kinds[network_.streets[own.street].kind].use; };
  if (use(tap) != use(chosen)) return true;
  if (tap.street == chosen.street || distance(tap.line.a, chosen.line.a) < 10) return false;
  const Point a = tap.line.a, b = chosen.line.a;
  const double dot = (a.x - centre.x) * (b.x - centre.x) + (a.y - centre.y) * (b.y - centre.y);
  return dot <= 0.35 * distance(a, centre) * distance(b, centre);  // 70 degrees apart or more.
}

std::vector<Tap> DropFinder::pick(const Customer& customer, const std::vector<Tap>& candidates,
                                  bool last_resort) const {
  if (candidates.empty()) return {};
  Neighbours neighbours(buildings_, customer,
                        box_of(customer.outline).grown(candidates.back().line.length()));
  std::vector<Tap> chosen;
  for (const Tap& tap : candidates) {
    if (std::ssize(chosen) == rules_.drops.choices) break;
    if (!chosen.empty() && (last_resort || tap.line.length() > longest_alternative(chosen[0].line.length())))
      break;
    if (!supplied(tap) || !carries(tap, customer.level)) continue;
    if (!last_resort && !network_.streets[tap.street].in_the_open) continue;
    const auto is_new = [&](const Tap& other) {
      return differs(tap, other, customer.at.value_or(tap.line.b));
    };
    if (std::ranges::all_of(chosen, is_new) && neighbours.let_pass(tap.line) && !no_go_.blocks(tap.line))
      chosen.push_back(tap);
  }
  return chosen;
}

DropChoice DropFinder::choose(const Customer& customer) const {
  if (!customer.at) return none_because("it has no coordinates");
  if (!no_go_.containing(*customer.at).empty()) return none_because("it is in a no-go area");
  const double longest = rules_.drops.max_length;
  std::vector<Tap> near;
  // Most customers are close to a street, and a small search is much quicker.
  for (double radius = std::min(longest, 25.0);;) {
    near = streets_.nearest(customer.outline, radius);
    std::vector<Tap> taps = pick(customer, near, false);
    const double needed =
        std::min(longest, taps.empty() ? 2 * radius : longest_alternative(taps[0].line.length()));
    if (needed > radius) {
      radius = needed;
    } else if (taps.empty()) {
      break;
    } else {
      return {std::move(taps), ""};
    }
  }
  if (near.empty()) {
    return none_because(fmt::format("it is more than {} m from a street", display_amount(longest)));
  }
  std::erase_if(near, [&](const Tap& tap) { return !supplied(tap) || !carries(tap, customer.level); });
  if (near.empty()) return none_because("its street is not connected to a source");
  return walled_in(customer, std::move(near));
}

DropChoice DropFinder::walled_in(const Customer& customer, std::vector<Tap> candidates) const {
  const auto usable = [&](int street) { return supplied_.contains(streets_.component(street)); };
  std::vector<Tap> taps = pick(customer, candidates, true);
  if (taps.empty())
    taps = pick(customer, streets_.fan(customer.outline, rules_.drops.max_length, usable), true);
  if (!taps.empty()) return {std::move(taps), ""};
  std::erase_if(candidates, [&](const Tap& tap) { return no_go_.blocks(tap.line); });
  if (candidates.empty()) return none_because("a no-go area lies between it and the streets");
  if (rules_.drops.cross_buildings) return {{candidates.front()}, "", true};
  return none_because("other buildings lie between it and the streets (see cross_buildings in the rules)");
}

}  // namespace tiernet::geo
