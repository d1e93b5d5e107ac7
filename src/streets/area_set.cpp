#include "streets/area_set.hpp"

namespace tiernet::geo {
namespace {

std::vector<Box> boxes_of(const std::vector<Area>& areas) {
  std::vector<Box> boxes;
  boxes.reserve(areas.size());
  for (const Area& area : areas) boxes.push_back(box_of(area.front()));
  return boxes;
}

void add_crossings(const Area& area, const Segment& segment, std::vector<double>& shares) {
  for (const Line& ring : area) {
    for (std::size_t i = 1; i < ring.size(); ++i) {
      if (const auto share = crossing(segment, {ring[i - 1], ring[i]})) shares.push_back(*share);
    }
  }
}

}  // namespace

AreaSet::AreaSet(std::vector<Area> areas) : areas_(std::move(areas)), index_(boxes_of(areas_)) {}

std::vector<int> AreaSet::containing(Point p) const {
  std::vector<int> found = index_.meeting({p, p});
  std::erase_if(found, [&](int area) { return !contains(areas_[area], p); });
  return found;
}

std::vector<double> AreaSet::crossings(const Segment& segment) const {
  std::vector<double> shares;
  for (const int area : index_.meeting(segment.box())) add_crossings(areas_[area], segment, shares);
  return shares;
}

}  // namespace tiernet::geo
