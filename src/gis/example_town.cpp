// The town grows outwards over a lattice, which is then bent, so that streets curve and blocks differ.
#include "gis/example_town.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <numbers>

#include "core/random.hpp"
#include "gis/geopackage.hpp"
#include "gis/local_frame.hpp"

namespace tiernet::geo {
namespace {

using Cell = std::pair<int, int>;

constexpr double kBlock = 105;
constexpr int kMainRoadEvery = 5;
// In the North Sea, in UTM zone 31, so that nobody takes it for a real place.
constexpr Point kCentre{500'000, 6'100'000};
constexpr const char* kCrs = "EPSG:32631";

class TownGrower {
 public:
  explicit TownGrower(std::uint64_t seed) : random_(seed) {
    for (double& phase : phases_) phase = random_.uniform(0, 2 * std::numbers::pi);
  }

  std::string grow(std::size_t count) {
    reach({0, 0});
    while (buildings_.size() < count) {
      const auto [from, to] = frontier_.extract(frontier_.begin()).mapped();
      const bool main =
          from.first == to.first ? from.first % kMainRoadEvery == 0 : from.second % kMainRoadEvery == 0;
      const bool known = corners_.contains(to);
      if (known && !main && random_.chance(0.3)) continue;
      if (!known) reach(to);
      const bool dead_end = known && !main && random_.chance(0.3);
      lay_street({corners_[from], corners_[to]}, dead_end ? 0.6 : 1, main);
    }
    buildings_.resize(count);
    return write();
  }

 private:
  // Smooth enough that neighbouring blocks never overlap.
  Point bent(Point p) const {
    const auto wave = [&](double along, int i) {
      return 70 * std::sin(along / 330 + phases_[i]) + 13 * std::sin(along / 85 + phases_[i + 1]);
    };
    return {kCentre.x + p.x + wave(p.y + 0.3 * p.x, 0), kCentre.y + p.y + wave(p.x - 0.3 * p.y, 2)};
  }

  void reach(Cell cell) {
    const auto [i, j] = cell;
    corners_[cell] = {kBlock * i + random_.uniform(-13, 13), kBlock * j + random_.uniform(-13, 13)};
    for (const Cell& next : {Cell{i + 1, j}, {i - 1, j}, {i, j + 1}, {i, j - 1}}) {
      if (corners_.contains(next)) continue;
      const double lobes = 1 + 0.22 * std::sin(3 * std::atan2(next.second, next.first) + phases_[4]);
      frontier_.insert(
          {std::hypot(next.first / 1.25, next.second) * lobes + random_.uniform(0, 1.5), {cell, next}});
    }
  }

  void lay_street(const Segment& axis, double share, bool main) {
    constexpr int kSteps = 8;
    Line points;
    for (int step = 0; step <= kSteps; ++step) points.push_back(bent(axis.at(share * step / kSteps)));
    streets_.emplace_back(std::move(points), main ? "secondary" : share < 1 ? "service" : "residential");

    const double length = axis.length();
    const double end = std::min(length - 23, share * length);
    for (const double side : {-1, 1}) {
      const auto corner = [&](double along, double aside) {
        const Point on = axis.at(along / length);
        return bent({on.x - side * aside * (axis.b.y - axis.a.y) / length,
                     on.y + side * aside * (axis.b.x - axis.a.x) / length});
      };
      for (double along = random_.uniform(23, 27); along + 9 < end;) {
        const double next = std::min(end, along + random_.uniform(9, 14));
        const double front = random_.uniform(6, 9), back = front + random_.uniform(7, 10);
        if (random_.chance(0.88)) {
          buildings_.push_back({corner(along, front), corner(next, front), corner(next, back),
                                corner(along, back), corner(along, front)});
        }
        along = next + random_.uniform(2, 6);
      }
    }
  }

  std::string write() {
    using Geometry = GeoPackageWriter::Geometry;
    GeoPackageWriter file(crs_from_code(kCrs));
    file.begin_table("streets", Geometry::line, {{"highway"}});
    for (const auto& [points, kind] : streets_) file.add_row(points, {kind});
    file.begin_table("buildings", Geometry::polygon, {{"id"}});
    for (int i = 0; const Line& outline : buildings_) file.add_row(outline, {fmt::format("house-{}", ++i)});
    file.begin_table("source", Geometry::point, {});
    const Point middle = corners_[{0, 0}];
    file.add_row({bent({middle.x + 12, middle.y + 12})}, {});
    return file.finish();
  }

  Random random_;
  std::array<double, 5> phases_{};
  std::map<Cell, Point> corners_;
  std::multimap<double, std::pair<Cell, Cell>> frontier_;
  std::vector<std::pair<Line, std::string>> streets_;
  std::vector<Line> buildings_;
};

}  // namespace

std::string example_town(int buildings, std::uint64_t seed) {
  return TownGrower(seed).grow(buildings);
}

}  // namespace tiernet::geo
