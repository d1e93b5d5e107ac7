#include "streets/premises.hpp"

#include <map>

#include "graph/union_find.hpp"

namespace tiernet::geo {
namespace {

// Two outlines are one building if this share of the smaller one's middle and corners lies in the other.
constexpr double kMostlyInside = 0.5;

bool lies_mostly_in(const Area& part, const Area& whole) {
  const Point middle = inner_point(part);
  constexpr double kInwards = 0.2;  // So that a corner on a shared wall counts as inside.
  const auto is_inside = [&](Point corner) { return contains(whole, Segment{corner, middle}.at(kInwards)); };
  return contains(whole, middle) &&
         std::ranges::count_if(part[0], is_inside) >= kMostlyInside * std::ssize(part[0]);
}

// A part that stands apart gets no drop of its own, and is in the way like any other building.
void unite_parts(const std::vector<int>& parts, const AreaSet& buildings, UnionFind& sets) {
  std::vector<int> joined{parts.front()}, waiting(parts.begin() + 1, parts.end());
  for (std::size_t i = 0; i < joined.size(); ++i) {
    std::erase_if(waiting, [&](int part) {
      if (!touch(buildings.areas()[joined[i]], buildings.areas()[part])) return false;
      sets.unite(joined.emplace_back(part), parts.front());
      return true;
    });
  }
}

}  // namespace

bool touch(const Area& first, const Area& second) {
  if (!box_of(first[0]).grown(kOnTheWall).meets(box_of(second[0]))) return false;
  if (contains(first, second[0][0]) || contains(second, first[0][0])) return true;
  for (std::size_t i = 1; i < first[0].size(); ++i) {
    for (std::size_t j = 1; j < second[0].size(); ++j) {
      if (shortest_between({first[0][i - 1], first[0][i]}, {second[0][j - 1], second[0][j]}).length() <=
          kOnTheWall)
        return true;
    }
  }
  return false;
}

std::vector<Premises> group_into_premises(const std::vector<Customer>& customers,
                                          const std::vector<std::vector<int>>& parts,
                                          const AreaSet& buildings) {
  const std::vector<Area>& areas = buildings.areas();
  const int count = static_cast<int>(areas.size());
  UnionFind sets(count);
  for (int part = 0; part < count; ++part) {
    for (const int whole : buildings.containing(inner_point(areas[part]))) {
      if (whole != part && lies_mostly_in(areas[part], areas[whole])) sets.unite(part, whole);
    }
  }
  for (const std::vector<int>& own : parts) {
    if (!own.empty()) unite_parts(own, buildings, sets);
  }

  // By building, or else by point.
  std::map<std::pair<int, Place>, Premises> found;
  for (int i = 0; i < std::ssize(customers); ++i) {
    const std::optional<Point>& at = customers[i].at;
    if (!at) continue;
    const std::vector<int> around = parts[i].empty() ? buildings.containing(*at) : parts[i];
    Premises& premises = around.empty() ? found[{-1, place_of(*at)}] : found[{sets.find(around[0]), {}}];
    if (premises.customers.empty() || place_of(*at) < place_of(premises.at)) premises.at = *at;
    premises.customers.push_back(i);
  }
  for (int building = 0; building < count; ++building) {
    const auto owner = found.find({sets.find(building), {}});
    if (owner == found.end()) continue;
    owner->second.buildings.push_back(building);
    for (const Line& ring : areas[building]) {
      for (std::size_t i = 1; i < ring.size(); ++i) owner->second.walls.push_back({ring[i - 1], ring[i]});
    }
  }
  std::vector<Premises> all;
  for (auto& [key, premises] : found) {
    if (premises.walls.empty()) premises.walls = {{premises.at, premises.at}};
    all.push_back(std::move(premises));
  }
  std::ranges::stable_sort(all, {}, [](const Premises& premises) { return place_of(premises.at); });
  return all;
}

}  // namespace tiernet::geo
