#include "report/layout.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tiernet {
namespace {

using Neighbours = std::vector<std::vector<int>>;

// Depth-first order keeps neighbours near, and draws a ring as a circle.
std::vector<MapPoint> on_a_circle(const Neighbours& neighbours) {
  const auto count = static_cast<int>(neighbours.size());
  std::vector<MapPoint> at(count);
  std::vector<bool> placed(count);
  std::vector<int> waiting;
  const double radius = count / (2 * std::numbers::pi);
  for (int first = 0, next = 0; first < count; ++first) {
    for (waiting = {first}; !waiting.empty();) {
      const int node = waiting.back();
      waiting.pop_back();
      if (placed[node]) continue;
      placed[node] = true;
      const double angle = next++ / radius;
      at[node] = {radius * std::cos(angle), radius * std::sin(angle)};
      waiting.insert(waiting.end(), neighbours[node].begin(), neighbours[node].end());
    }
  }
  return at;
}

// Nodes that cannot be reached count as a little further than the furthest that can.
std::vector<std::vector<int>> hop_counts(const Neighbours& neighbours) {
  std::vector hops(neighbours.size(), std::vector(neighbours.size(), -1));
  int furthest = 1;
  for (int source = 0; source < std::ssize(neighbours); ++source) {
    std::vector<int> reached = {source};
    hops[source][source] = 0;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const int next : neighbours[reached[i]]) {
        if (hops[source][next] >= 0) continue;
        furthest = std::max(furthest, hops[source][next] = hops[source][reached[i]] + 1);
        reached.push_back(next);
      }
    }
  }
  for (auto& row : hops) std::ranges::replace(row, -1, furthest + 1);
  return hops;
}

// Stress majorisation: each node in turn moves to where its distances best match the hop counts.
void reduce_stress(std::vector<MapPoint>& at, const Neighbours& neighbours) {
  constexpr int kRounds = 150;
  const auto hops = hop_counts(neighbours);
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t node = 0; node < at.size(); ++node) {
      MapPoint sum;
      double weights = 0;
      for (std::size_t other = 0; other < at.size(); ++other) {
        if (other == node) continue;
        const double wanted = hops[node][other], weight = 1 / (wanted * wanted);
        const double dx = at[node].x - at[other].x, dy = at[node].y - at[other].y;
        const double stretch = wanted / std::max(std::sqrt(dx * dx + dy * dy), 1e-9);
        sum = {sum.x + weight * (at[other].x + stretch * dx), sum.y + weight * (at[other].y + stretch * dy)};
        weights += weight;
      }
      if (weights > 0) at[node] = {sum.x / weights, sum.y / weights};
    }
  }
}

// Each goes beside the middle of its neighbours, in a direction of its own so that none hides another.
void place_the_rest(std::vector<MapPoint>& at, const std::vector<int>& located, const std::vector<int>& rest,
                    const Neighbours& neighbours) {
  MapPoint middle;
  const auto count = static_cast<double>(located.size());
  for (const int node : located) middle = {middle.x + at[node].x / count, middle.y + at[node].y / count};
  double spread = 0;
  for (const int node : located)
    spread = std::max(spread, std::hypot(at[node].x - middle.x, at[node].y - middle.y));
  const double step = spread > 0 ? spread / 12 : 1;
  for (const int node : rest) at[node] = middle;
  for (int round = 0; round < 10; ++round) {
    for (const int node : rest) {
      MapPoint mean = neighbours[node].empty() ? middle : MapPoint();
      const auto degree = static_cast<double>(neighbours[node].size());
      for (const int other : neighbours[node])
        mean = {mean.x + at[other].x / degree, mean.y + at[other].y / degree};
      at[node] = {mean.x + step * std::cos(2.4 * node), mean.y + step * std::sin(2.4 * node)};
    }
  }
}

}  // namespace

std::vector<MapPoint> lay_out(const DesignView& view) {
  constexpr std::size_t kMostStressed = 600;  // A round takes the square of this.
  std::vector<MapPoint> at;
  std::vector<int> located, rest;
  for (const DesignView::Mark& mark : view.marks) {
    (mark.x && mark.y ? located : rest).push_back(static_cast<int>(at.size()));
    at.push_back({mark.x.value_or(0), mark.y.value_or(0)});
  }
  if (rest.empty()) return at;
  Neighbours neighbours(at.size());
  for (const DesignView::Stroke& stroke : view.strokes) {
    neighbours[stroke.from].push_back(stroke.to);
    neighbours[stroke.to].push_back(stroke.from);
  }
  if (located.size() > rest.size()) {
    place_the_rest(at, located, rest, neighbours);
    return at;
  }
  at = on_a_circle(neighbours);
  if (at.size() <= kMostStressed) reduce_stress(at, neighbours);
  return at;
}

}  // namespace tiernet
