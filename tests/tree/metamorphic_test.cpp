// Problems too large to enumerate. No bound on a problem may lie above a design of one that is no easier.
#include <algorithm>
#include <numeric>

#include "support/seeds.hpp"
#include "tree/random_sizes.hpp"

namespace tiernet::testing {
namespace {

// Stops after some reports, and so wherever the search happens to be.
TreeDesign brief_solve(const TreeProblem& problem, Random& random) {
  std::atomic<bool> cancel = false;
  int reports_left = random.between(10, 40);
  SolveOptions options;
  options.threads = random.between(1, 2);
  options.seed = random.next();
  options.time_limit = 0.2;
  options.cancel = &cancel;
  options.on_progress = [&](const Progress&) { cancel = --reports_left <= 0; };
  return solve(problem, options);
}

TreeProblem relabelled(const TreeProblem& problem, Random& random) {
  TreeSpec spec = problem.spec();
  std::vector<int> label(spec.nodes.size());
  std::iota(label.begin(), label.end(), 0);
  random.shuffle(label);
  for (int node = 0; node < problem.node_count(); ++node) spec.nodes[label[node]] = problem.node(node);
  const auto rename = [&](int& node) { node = label[node]; };
  for (TreeEdge& edge : spec.edges) {
    rename(edge.from);
    rename(edge.to);
    if (!edge.oneway && random.chance(0.5)) std::swap(edge.from, edge.to);
  }
  random.shuffle(spec.edges);
  std::ranges::for_each(spec.roots, rename);
  if (spec.trunk_path) std::ranges::for_each(spec.trunk_path->from, rename);
  if (spec.trunk_path) std::ranges::for_each(spec.trunk_path->to, rename);
  TreeSizes sizes = problem.sizes();
  for (auto& types : sizes.link_types) random.shuffle(types);
  return {std::move(spec), std::move(sizes)};
}

TreeProblem loosened(const TreeProblem& problem, Random& random) {
  TreeSpec spec = problem.spec();
  TreeSizes sizes = problem.sizes();
  const auto widen = [&](double& limit) { limit *= random.chance(0.5) ? 1 : random.uniform(1, 1.5); };
  for (std::vector<double>* limits : {&spec.facility_capacity, &spec.reach, &sizes.max_drop})
    std::ranges::for_each(*limits, widen);
  for (auto& types : sizes.link_types) {
    for (LinkType& type : types) widen(type.capacity);
  }
  for (Simultaneity& rule : sizes.simultaneity) rule.floor *= random.uniform(0.8, 1);
  return {std::move(spec), std::move(sizes)};
}

// True if there was anything to compare.
bool expect_bound_below(const TreeDesign& easier, const TreeDesign& harder) {
  if (!harder.objective) return false;
  EXPECT_NE(easier.status, Status::infeasible);
  EXPECT_LE(easier.bound.value_or(kNotAllowed), *harder.objective * (1 + 1e-9));
  return easier.bound > 0.5 * *harder.objective;
}

TEST(Metamorphic, NoBoundPassesADesignOfTheSameOrAHarderProblem) {
  int compared = 0;
  for_each_seed(30, [&](Random& random) {
    const TreeProblem problem =
        random_loose_problem(random, random.chance(0.7) ? random.between(30, 60) : random.between(60, 300));
    const TreeDesign design = brief_solve(problem, random);
    const Units units{.load = random.uniform(0.01, 90), .length = random.uniform(0.01, 90)};
    const TreeDesign same = brief_solve(relabelled(in_other_units(problem, units), random), random);
    compared += static_cast<int>(expect_bound_below(design, same));
    compared += static_cast<int>(expect_bound_below(same, design));
    compared += static_cast<int>(expect_bound_below(brief_solve(loosened(problem, random), random), design));
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(compared, 10);
}

}  // namespace
}  // namespace tiernet::testing
