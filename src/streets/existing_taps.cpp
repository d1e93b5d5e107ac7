#include "streets/existing_taps.hpp"

#include <map>
#include <set>

#include "streets/street_cuts.hpp"
#include "streets/street_finder.hpp"

namespace tiernet::geo {
namespace {

constexpr double kSpliceLength = 2;

struct Contact {
  double along_line = 0, along_street = 0, gap = 0;
  bool ends_line = false;
};

bool has_existing_lines(const StreetNetwork& network) {
  return std::ranges::any_of(network.kinds, &RouteKind::exists);
}

double tap_distance(const MapRules& rules) {
  return std::max(kSamePlace, rules.existing.snap_distance);
}

// The gap between two segments is least where they cross, or at an end of one.
void add_contacts(const StreetFinder::Part& line, const StreetFinder::Part& street, const Line& whole,
                  double snap, std::vector<Contact>& contacts) {
  const Segment &own = line.segment, &other = street.segment;
  for (const Segment& gap : {shortest_between(own, other), Segment{own.a, other.nearest(own.a)},
                             Segment{own.b, other.nearest(own.b)}, Segment{own.nearest(other.a), other.a},
                             Segment{own.nearest(other.b), other.b}}) {
    if (gap.length() > snap) continue;
    const bool at_end = std::min(distance(gap.a, whole.front()), distance(gap.a, whole.back())) <= kSamePlace;
    contacts.push_back({line.offset + distance(own.a, gap.a), street.offset + distance(other.a, gap.b),
                        gap.length(), at_end});
  }
}

// Of each stretch that stays near the street, the best contact towards either end.
std::vector<Contact> outermost(std::vector<Contact> contacts, const Line& line, const Line& street,
                               double snap) {
  constexpr double kGapWeight = 2;  // A metre of tap is worth more than a metre more of the line.
  std::ranges::stable_sort(contacts, {}, &Contact::along_line);
  const MeasuredLine measured(line);
  const auto parts_from_street = [&](const Contact& before, const Contact& after) {
    if (after.along_line - before.along_line <= snap) return false;
    const Point between = measured.at((before.along_line + after.along_line) / 2);
    return distance(nearest_on(street, between), between) > snap;
  };
  std::vector<Contact> chosen;
  for (auto first = contacts.begin(); first != contacts.end();) {
    auto end = std::adjacent_find(first, contacts.end(), parts_from_street);
    if (end != contacts.end()) ++end;
    for (const double direction : {1, -1}) {
      chosen.push_back(*std::ranges::min_element(first, end, {}, [&](const Contact& contact) {
        return kGapWeight * contact.gap + direction * contact.along_line;
      }));
    }
    first = end;
  }
  return chosen;
}

void add_taps(StreetNetwork& network, const std::set<std::pair<int, int>>& ends, const MapRules& rules) {
  for (const auto& [on_street, on_line] : ends) network.add_joint(on_street, on_line, tap_kind(rules));
}

}  // namespace

void tap_existing_lines(StreetNetwork& network, const MapRules& rules, const Stop& stop) {
  if (!has_existing_lines(network)) return;
  const double snap = tap_distance(rules);
  const StreetFinder finder(network);
  std::map<std::pair<int, int>, std::vector<Contact>> by_pair;
  for (const StreetFinder::Part& part : finder.parts()) {
    if (!network.kind_of(part.street).exists()) continue;
    heed(stop);
    for (const int near : finder.parts_meeting(part.segment.box().grown(snap))) {
      const StreetFinder::Part& other = finder.parts()[near];
      if (!network.kind_of(other.street).exists())
        add_contacts(part, other, network.streets[part.street].points, snap,
                     by_pair[{part.street, other.street}]);
    }
  }
  std::vector<Cut> cuts;
  for (auto& [pair, contacts] : by_pair) {
    const auto [line, street] = pair;
    const Line& points = network.streets[street].points;
    // A line that passes under a bridge does not meet it, but one that runs along it does.
    if (contacts.empty()) continue;
    const auto [low, high] = std::ranges::minmax_element(contacts, {}, &Contact::along_street);
    if (!network.streets[street].in_the_open && high->along_street - low->along_street <= 2 * snap)
      std::erase_if(contacts, [](const Contact& contact) { return !contact.ends_line; });
    for (const Contact& contact : outermost(std::move(contacts), network.streets[line].points, points, snap))
      cuts.insert(cuts.end(), {{street, contact.along_street}, {line, contact.along_line}});
  }
  const std::vector<int> junctions = cut_streets(network, cuts);
  std::set<std::pair<int, int>> ends;
  for (std::size_t i = 0; i < junctions.size(); i += 2) ends.emplace(junctions[i], junctions[i + 1]);
  add_taps(network, ends, rules);
}

void tap_existing_lines_at(StreetNetwork& network, std::span<const int> junctions, const MapRules& rules) {
  if (!has_existing_lines(network)) return;
  const StreetFinder finder(network);
  std::vector<bool> waiting(network.junctions.size());
  for (int i = 0; i < std::ssize(network.streets); ++i) {
    const Street& street = network.streets[i];
    if (network.kind_of(i).use == RouteKind::Use::street) waiting[street.from] = waiting[street.to] = true;
  }
  std::vector<Cut> cuts;
  std::vector<int> starts;
  for (const int junction : junctions) {
    if (!waiting[junction]) continue;
    waiting[junction] = false;
    std::set<int> kinds;
    for (const Tap& tap : finder.nearest(network.junctions[junction], tap_distance(rules))) {
      if (!network.kind_of(tap.street).exists() || !kinds.insert(network.streets[tap.street].kind).second)
        continue;
      cuts.push_back({tap.street, tap.offset});
      starts.push_back(junction);
    }
  }
  std::set<std::pair<int, int>> ends;
  for (std::size_t i = 0; const int on_line : cut_streets(network, cuts)) ends.emplace(starts[i++], on_line);
  for (const Street& street : network.streets) ends.erase({street.from, street.to});
  add_taps(network, ends, rules);
}

void charge_splices(StreetNetwork& network) {
  // For each junction, the kinds of the existing lines that leave it.
  std::vector<std::vector<int>> lines(network.junctions.size());
  for (const Street& street : network.streets) {
    if (!network.kinds[street.kind].exists()) continue;
    lines[street.from].push_back(street.kind);
    lines[street.to].push_back(street.kind);
  }
  std::map<int, std::vector<Street*>> taps_from;
  for (Street& street : network.streets) {
    if (network.kinds[street.kind].use == RouteKind::Use::joint && lines[street.from].empty() &&
        lines[street.to].size() > 1)
      taps_from[street.from].push_back(&street);
  }
  for (auto& [junction, taps] : taps_from) {
    std::ranges::stable_sort(taps, {}, [](const Street* tap) { return length_of(tap->points); });
    for (auto tap = taps.begin(); tap != taps.end(); ++tap) {
      const auto& level = network.kinds[lines[(*tap)->to][0]].only_level;
      const auto could_feed = [&](const Street* earlier) {
        return !level || network.kinds[lines[earlier->to][0]].carries(*level);
      };
      if (std::none_of(taps.begin(), tap, could_feed)) continue;
      (*tap)->crossing_cost = std::max(0.0, kSpliceLength - length_of((*tap)->points)) *
                              network.kinds[(*tap)->kind].trench_per_metre;
    }
  }
}

}  // namespace tiernet::geo
