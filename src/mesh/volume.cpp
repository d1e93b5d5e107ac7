// The ascent: steps from the best multipliers so far, along an average of the recent subgradients.
#include <algorithm>
#include <cmath>

#include "mesh/lagrangian.hpp"

namespace tiernet::mesh {
namespace {

constexpr double kLargestBlend = 0.05;
constexpr double kLeastPace = 1e-5;
constexpr double kLeastAim = 0.002;  // Of the target. Steps must not die away as the bound nears it.

}  // namespace

void Lagrangian::set_up(const Choices& choices) {
  live_.clear();
  const auto add_run = [&](std::size_t first, std::size_t last) {
    if (first == last) return;
    if (live_.empty() || live_.back().second != first) live_.emplace_back(first, first);
    live_.back().second = last;
  };
  for (std::size_t node = 0; node < choices.may_be_hub.size(); ++node) {
    if (choices.may_be_hub[node] != 0) add_run(node * width_, (node + 1) * width_);
    if (choices.may_be_hub[node] == 0) guide_.hub[node] = 0;
  }
  add_run(first_toll_, stride_.size());
  open_edges_ = {};
  for (int bundle = 0; bundle < instance_.bundle_count(); ++bundle) {
    for (const int edge : instance_.bundle(bundle)) {
      if (choices.may_build[edge] != 0) open_edges_.push(edge);
      guide_.edge[edge] *= choices.may_build[edge];
    }
    open_edges_.close();
  }
}

// Moves the averages towards the solution that `evaluate` chose.
void Lagrangian::blend(double share) {
  for (const auto& [first, last] : live_) {
    for (std::size_t index = first; index < last; ++index)
      direction_[index] += share * (violation_[index] - direction_[index]);
    work_ += 4 * static_cast<long>(last - first);
  }
  for (double& use : guide_.hub) use *= 1 - share;
  for (double& use : guide_.edge) use *= 1 - share;
  for (const int hub : chosen_.hubs) guide_.hub[hub] += share;
  for (const int edge : chosen_.links) guide_.edge[edge] += share;
}

double Lagrangian::ascend(const Choices& choices, std::vector<double>& multipliers, double target, int steps,
                          bool resumes, const Stop& stop) {
  set_up(choices);
  trial_ = multipliers;
  double best = evaluate(choices, multipliers, false, stop);
  double best_magnitude = magnitude_;
  if (!resumes) {
    measure_violations(multipliers);
    blend(1);
    pace_ = VolumePace(kLeastPace);
  }
  pace_.forget_failures();
  for (int step = 1; step <= steps && !stop.requested(); ++step) {
    for (std::size_t toll = first_toll_; toll < stride_.size(); ++toll) {
      if (multipliers[toll] == 0) direction_[toll] = std::max(0.0, direction_[toll]);
    }
    double norm = 0;
    for (const auto& run : live_) {
#pragma omp simd reduction(+ : norm)
      for (std::size_t index = run.first; index < run.second; ++index)
        norm += stride_[index] * direction_[index] * direction_[index];
    }
    if (norm < 1e-9) break;
    const double aim =
        std::isfinite(target) ? std::max(target - best, kLeastAim * target) : 0.1 * magnitude_ + 1;
    const double length = pace_.length() * aim / norm;
    for (const auto& [first, last] : live_) {
      for (std::size_t index = first; index < last; ++index)
        trial_[index] = multipliers[index] + length * stride_[index] * direction_[index];
    }
    for (std::size_t toll = first_toll_; toll < stride_.size(); ++toll)
      trial_[toll] = std::max(0.0, trial_[toll]);
    const double value = evaluate(choices, trial_, false, stop);
    measure_violations(trial_);

    double agreement = 0;
    double own_norm = 0;
    for (const auto& run : live_) {
#pragma omp simd reduction(+ : agreement, own_norm)
      for (std::size_t index = run.first; index < run.second; ++index) {
        agreement += stride_[index] * violation_[index] * direction_[index];
        own_norm += stride_[index] * violation_[index] * violation_[index];
      }
    }
    // The blend that leaves the shortest direction, within limits.
    const double shortest = (norm - agreement) / std::max(1e-12, own_norm - 2 * agreement + norm);
    blend(std::clamp(shortest, kLargestBlend / 10, kLargestBlend));
    if (value > best) {
      best = value;
      best_magnitude = magnitude_;
      std::swap(multipliers, trial_);
      pace_.succeed(agreement);
    } else {
      pace_.fail();
    }
    if (best > target) break;
  }
  evaluate(choices, multipliers, true, stop);  // For `fix`.
  return bound_ = best - 1e-11 * best_magnitude;
}

}  // namespace tiernet::mesh
