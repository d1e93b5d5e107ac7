// Builds a problem in code, watches the solver's progress, and cancels it once the design is good enough.
#include <atomic>
#include <cmath>
#include <iostream>
#include <random>
#include <tiernet/ring.hpp>

namespace {

tiernet::RingProblem ring_through_towns(int count) {
  std::minstd_rand random(1);
  std::uniform_real_distribution<double> kilometres(0, 1000);
  tiernet::RingSpec spec;
  for (int town = 0; town < count; ++town) {
    const double x = kilometres(random), y = kilometres(random);
    for (int other = 0; other < town; ++other) {
      const double distance = std::hypot(x - *spec.nodes[other].x, y - *spec.nodes[other].y);
      spec.edges.push_back({.from = other, .to = town, .cost = std::round(distance)});
    }
    spec.nodes.push_back({.id = "town " + std::to_string(town), .x = x, .y = y, .required = true});
  }
  return tiernet::RingProblem(std::move(spec));
}

}  // namespace

int main() try {
  const tiernet::RingProblem problem = ring_through_towns(300);

  std::atomic<bool> cancel = false;  // Any thread may set it, such as that of a Cancel button.
  tiernet::SolveOptions options;
  options.cancel = &cancel;
  options.on_progress = [&](const tiernet::Progress& progress) {
    const auto gap = tiernet::relative_gap(progress.objective, progress.bound);
    if (!gap) return;
    std::cout << progress.seconds << " s: " << *progress.objective << " km, gap " << 100 * *gap << "%\n";
    if (*gap < 0.05) cancel = true;
  };
  const tiernet::RingDesign design = tiernet::solve(problem, options);

  std::cout << tiernet::to_string(design.status) << ": a ring of " << design.links.size() << " links\n";
  return cancel && tiernet::check(problem, design).violations.empty() ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
