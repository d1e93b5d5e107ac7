#include "streets/overlaps.hpp"

#include <numeric>
#include <tuple>
#include <unordered_map>

namespace tiernet::geo {
namespace {

constexpr double kCell = 32;
// The sine of the widest angle between lines that overlap.
constexpr double kParallel = 0.1;
// Lines that part company within this many metres merely fork or cross.
constexpr double kLeastPartingOverlap = 10;

struct Span {
  double from = 0, to = 0;  // Metres along a segment.
};

struct Stroke {
  Segment segment;
  int line = 0;
  std::vector<Span> kept{};
};

// The part of `own` that `other` runs along.
std::optional<Span> overlap(const Segment& own, double length, const Segment& other, double tolerance) {
  const Point along{(own.b.x - own.a.x) / length, (own.b.y - own.a.y) / length};
  const auto local = [&](Point p) {
    const double dx = p.x - own.a.x, dy = p.y - own.a.y;
    return Point{dx * along.x + dy * along.y, dy * along.x - dx * along.y};
  };
  Point start = local(other.a), end = local(other.b);
  if (start.x > end.x) std::swap(start, end);
  Span span{std::max(0.0, start.x), std::min(length, end.x)};
  if (span.to - span.from <= kSamePlace) return {};
  const double slope = (end.y - start.y) / (end.x - start.x);
  if (std::abs(slope) > kParallel) return {};
  const auto is_close = [&](double x) { return std::abs(start.y + slope * (x - start.x)) <= tolerance; };
  if (is_close(span.from) && is_close(span.to)) return span;
  if (slope == 0) return {};
  const double meeting = start.x - start.y / slope, reach = tolerance / std::abs(slope);
  span = {std::max(span.from, meeting - reach), std::min(span.to, meeting + reach)};
  return span.to - span.from >= kLeastPartingOverlap ? std::optional(span) : std::nullopt;
}

std::vector<Span> uncovered(std::vector<Span> covered, double length) {
  std::ranges::sort(covered, {}, &Span::from);
  covered.push_back({length, length});
  std::vector<Span> gaps;
  double done = 0;
  for (const Span& span : covered) {
    if (span.from - done > 2 * kSamePlace) gaps.push_back({done, span.from});
    done = std::max(done, span.to);
  }
  return gaps;
}

// The segments that stay, in a grid, since they are looked for while more are added.
class KeptSegments {
 public:
  void add(const Segment& segment, int line) {
    for_each_cell(segment, [&](std::int64_t cell) {
      std::vector<int>& items = cells_[cell];
      if (items.empty() || items.back() != std::ssize(items_))
        items.push_back(static_cast<int>(items_.size()));
    });
    items_.push_back({segment, line, 0});
  }

  template <class Visit>
  void for_each_near(const Segment& segment, const Visit& visit) {
    ++search_;
    for_each_cell(segment, [&](std::int64_t cell) {
      const auto found = cells_.find(cell);
      if (found == cells_.end()) return;
      for (const int index : found->second) {
        Item& item = items_[index];
        if (std::exchange(item.seen_in, search_) != search_) visit(item.segment, item.line);
      }
    });
  }

 private:
  struct Item {
    Segment segment;
    int line = 0;
    int seen_in = 0;
  };

  template <class Visit>
  static void for_each_cell(const Segment& segment, const Visit& visit) {
    const auto index = [](double metres) { return static_cast<std::int64_t>(std::floor(metres / kCell)); };
    const double steps = std::max(1.0, std::ceil(segment.length() / kCell));
    for (int step = 0; step < steps; ++step) {
      const Box box = Segment{segment.at(step / steps), segment.at((step + 1) / steps)}.box().grown(1);
      for (auto x = index(box.low.x); x <= index(box.high.x); ++x) {
        for (auto y = index(box.low.y); y <= index(box.high.y); ++y) visit(x * (std::int64_t{1} << 32) + y);
      }
    }
  }

  std::vector<Item> items_;
  std::unordered_map<std::int64_t, std::vector<int>> cells_;
  int search_ = 0;
};

// Cheap before dear and long before short. Ties are scattered by place: the file's order must not matter, and
// lines that each reach a little further than the one before would leave a crumb each.
std::vector<int> order_of(const std::vector<Stroke>& strokes, const std::vector<RouteLine>& lines,
                          const std::vector<RouteKind>& kinds) {
  constexpr std::uint64_t kScatter = 0x9e3779b97f4a7c15;
  std::vector<std::tuple<double, double, std::uint64_t>> keys;
  keys.reserve(strokes.size());
  for (const Stroke& stroke : strokes) {
    const auto [x, y] = place_of(stroke.segment.at(0.5));
    std::uint64_t hash = (static_cast<std::uint64_t>(x) * kScatter + y) * kScatter;
    hash = (hash ^ hash >> 32) * kScatter;
    keys.emplace_back(kinds[lines[stroke.line].kind].trench_per_metre, -std::round(stroke.segment.length()),
                      hash);
  }
  std::vector<int> order(strokes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int stroke) { return keys[stroke]; });
  return order;
}

std::vector<RouteLine> remains(const std::vector<Stroke>& strokes, const std::vector<RouteLine>& lines) {
  std::vector<RouteLine> left;
  int open_line = -1;  // The line that was kept up to the end of the stroke before.
  for (const auto& [segment, line, kept] : strokes) {
    const double length = segment.length();
    for (const auto [from, to] : kept) {
      if (from > 0 || open_line != line) {
        left.push_back(lines[line]);
        left.back().points = {segment.at(from / length)};
      }
      left.back().points.push_back(to == length ? segment.b : segment.at(to / length));
    }
    open_line = !kept.empty() && kept.back().to == length ? line : -1;
  }
  return left;
}

}  // namespace

std::vector<RouteLine> without_overlaps(const std::vector<RouteLine>& lines,
                                        const std::vector<RouteKind>& kinds, double tolerance,
                                        std::vector<MapRepair>& repairs, const Stop& stop) {
  std::vector<Stroke> strokes;
  for (int i = 0; const RouteLine& line : lines) {
    for (std::size_t j = 1; j < line.points.size(); ++j)
      strokes.push_back({{line.points[j - 1], line.points[j]}, i});
    ++i;
  }
  KeptSegments kept;
  std::vector<bool> reported(lines.size());
  for (const int index : order_of(strokes, lines, kinds)) {
    heed(stop);
    Stroke& stroke = strokes[index];
    const RouteLine& own = lines[stroke.line];
    const double length = stroke.segment.length();
    std::vector<Span> covered;
    kept.for_each_near(stroke.segment, [&](const Segment& other, int line) {
      if (lines[line].grade != own.grade || (kinds[own.kind].exists() && lines[line].kind != own.kind))
        return;
      if (const auto span = overlap(stroke.segment, length, other, tolerance)) covered.push_back(*span);
    });
    if (!covered.empty() && !reported[stroke.line]) {
      reported[stroke.line] = true;
      repairs.push_back(
          {"doubled line merged", stroke.segment.at((covered[0].from + covered[0].to) / 2 / length)});
    }
    stroke.kept = covered.empty() ? std::vector<Span>{{0, length}} : uncovered(std::move(covered), length);
    for (const auto [from, to] : stroke.kept)
      kept.add({stroke.segment.at(from / length), stroke.segment.at(to / length)}, stroke.line);
  }
  return remains(strokes, lines);
}

}  // namespace tiernet::geo
