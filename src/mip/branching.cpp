#include "mip/branching.hpp"

#include <algorithm>
#include <cmath>

namespace tiernet::mip {
namespace {

constexpr int kReliableCount = 2;

}  // namespace

bool is_whole(double value) {
  return std::abs(value - std::round(value)) <= 1e-6;
}

Brancher::Brancher(std::span<const Column> columns, int most_probes)
    : most_probes_(most_probes), history_(columns.size()) {
  priority_.reserve(columns.size());
  for (const Column& column : columns) priority_.push_back(column.priority);
}

void Brancher::learn(int column, bool up, double distance, double rise) {
  if (!std::isfinite(rise) || distance <= 0) return;
  for (History* history : {&history_[column][up], &overall_[up]}) {
    history->sum += std::max(0.0, rise) / distance;
    ++history->count;
  }
}

double Brancher::expected_rise(int column, bool up, double distance) const {
  const History& history = history_[column][up].count > 0 ? history_[column][up] : overall_[up];
  return history.count > 0 ? distance * history.sum / history.count : distance;
}

int Brancher::choose(LinearProgram& lp, double room, const Stop& stop) {
  const auto x = lp.point();
  int priority = 1;
  std::vector<std::pair<double, int>> candidates;
  const double negligible = std::isfinite(room) ? room * 1e-4 : 1e-6;
  const auto score = [&](double down, double up) {
    return std::max(down, negligible) * std::max(up, negligible);
  };
  for (int column = 0; column < static_cast<int>(priority_.size()); ++column) {
    if (priority_[column] < priority || is_whole(x[column])) continue;
    if (priority_[column] > priority) candidates.clear();
    priority = priority_[column];
    const double fraction = x[column] - std::floor(x[column]);
    candidates.emplace_back(
        -score(expected_rise(column, false, fraction), expected_rise(column, true, 1 - fraction)), column);
  }
  if (candidates.size() <= 1) return candidates.empty() ? -1 : candidates.front().second;
  std::sort(candidates.begin(), candidates.end());
  int best = candidates.front().second;
  double best_score = -1;
  int probes = 0;
  for (const auto& [negated_score, column] : candidates) {
    double found = -negated_score;
    if (std::min(history_[column][0].count, history_[column][1].count) < kReliableCount) {
      if (++probes > most_probes_ || stop.requested()) continue;
      const double below = std::floor(x[column]);
      const double down = std::min(room, lp.probe(column, lp.lower(column), below, stop));
      const double up = std::min(room, lp.probe(column, below + 1, lp.upper(column), stop));
      learn(column, false, x[column] - below, down);
      learn(column, true, below + 1 - x[column], up);
      found = score(down, up);
    }
    if (found > best_score) {
      best_score = found;
      best = column;
    }
  }
  return best;
}

}  // namespace tiernet::mip
