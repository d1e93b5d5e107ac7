#include "ring/random_ring.hpp"
#include "ring/search.hpp"
#include "support/all_cycles.hpp"
#include "support/known_optima.hpp"
#include "support/messages.hpp"
#include "support/seeds.hpp"
#include "support/wide_amounts.hpp"

namespace tiernet::testing {
namespace {

// By `check` alone. The empty ring does not count.
double cheapest_ring(const RingProblem& problem) {
  double best = kNotAllowed;
  for_each_cycle(problem.node_count(), problem.spec().edges, [&](const auto& nodes, const auto& edges) {
    RingDesign design;
    for (std::size_t at = 0; at < nodes.size(); ++at)
      design.links.push_back({edges[at], nodes[at], nodes[(at + 1) % nodes.size()]});
    const CheckResult result = check(problem, design);
    if (result.violations.empty()) best = std::min(best, result.objective);
  });
  return best;
}

double cheapest_design(const RingProblem& problem) {
  return std::min(cheapest_ring(problem), check(problem, RingDesign()).violations.empty() ? 0 : kNotAllowed);
}

struct BestRing : ring::Sink {
  explicit BestRing(const ring::Instance& rings) : instance(rings) {}
  double cutoff() const override { return best - 1e-5 * instance.typical_amount; }
  void offer(const ring::Ring& found) override {
    const ring::Totals totals = instance.totals(found);
    if (instance.excess(totals) == 0) best = std::min(best, totals.objective());
  }

  const ring::Instance& instance;
  double best = kNotAllowed;
};

TEST(Ring, MatchesEnumeration) {
  int infeasible = 0;
  for_each_seed(300, [&](Random& random) {
    const RingProblem problem(random_ring(random, random.between(3, 7), random.uniform(0.4, 1)));
    const double optimum = cheapest_design(problem);
    const RingDesign design = solve(problem, on_threads(random.between(1, 2)));
    expect_optimum(design, optimum);
    EXPECT_EQ(design.reasons.empty(), optimum != kNotAllowed);
    infeasible += static_cast<int>(optimum == kNotAllowed);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(infeasible, 0);
}

TEST(Ring, MatchesEnumerationWithAmountsOfAllSizes) {
  for_each_seed(400, [](Random& random) {
    RingSpec spec = random_ring(random, random.between(4, 7), random.uniform(0.5, 1));
    WideAmounts amounts(random);
    for (RingNode& node : spec.nodes) amounts.replace(node.revenue);
    for (Pair& pair : spec.pairs) amounts.replace(pair.revenue);
    for (RingEdge& edge : spec.edges) {
      amounts.replace(edge.cost);
      if (edge.length) amounts.replace(*edge.length);
    }
    if (spec.max_length != kNoLimit) spec.max_length = amounts.draw() + amounts.draw() + amounts.draw();
    if (spec.min_revenue) amounts.replace(*spec.min_revenue);
    const RingProblem problem(spec);
    amounts.expect_optimum(solve(problem, on_threads(1)), cheapest_design(problem));
  });
}

TEST(Ring, MatchesEnumerationWhenLengthsAreSlight) {
  for_each_seed(200, [](Random& random) {
    RingSpec spec = random_ring(random, random.between(5, 7), random.uniform(0.5, 1));
    const double unit = std::ldexp(1, -random.between(1000, 1070));
    for (RingEdge& edge : spec.edges) edge.length = unit * random.below(10);
    spec.max_length = unit * random.between(10, 30);
    const RingProblem problem(spec);
    expect_optimum(solve(problem, on_threads(1)), cheapest_design(problem));
  });
}

TEST(Ring, BranchAndCutAloneMatchesEnumerationWithEitherModelOfPairs) {
  for_each_seed(200, [](Random& random) {
    const RingProblem problem(random_ring(random, random.between(8, 10), 0.42));
    const double optimum = cheapest_ring(problem);
    const ring::Instance instance(problem.spec());
    const double tolerance = 2e-5 * instance.typical_amount;
    for (const bool convex : {false, true}) {
      BestRing sink(instance);
      ring::Search search(instance, sink, 0, {.heuristics = false, .convexification = convex});
      for (; !search.finished(); search.step(Stop()))
        ASSERT_LE(std::min(search.bound(), sink.best), optimum + tolerance);
      EXPECT_TRUE(sink.best == optimum || std::abs(sink.best - optimum) < tolerance)
          << sink.best << " " << optimum;
    }
  });
}

TEST(Ring, EachHeuristicAloneFindsNearlyAllOptima) {
  int feasible = 0;
  int by_tours = 0;
  int by_detours = 0;
  for_each_seed(100, [&](Random& random) {
    const RingProblem problem(random_ring(random, 7, 0.8));
    const double optimum = cheapest_ring(problem);
    if (optimum == kNotAllowed) return;
    ++feasible;
    const ring::Instance instance(problem.spec());
    BestRing tours(instance);
    BestRing detours(instance);
    ring::TourSearch(instance, ring::Distances(instance), tours, 1).run(300, Stop());
    ring::DetourSearch(instance, detours, 1).run({}, 3000, Stop());
    EXPECT_GE(std::min(tours.best, detours.best), optimum - 1e-9 * instance.typical_amount);
    by_tours += static_cast<int>(tours.cutoff() < optimum);
    by_detours += static_cast<int>(detours.cutoff() < optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GE(by_tours, 0.75 * feasible);
  EXPECT_GE(by_detours, 0.75 * feasible);
}

TEST(Ring, TakesLimitsAndLengthsOfAnySize) {
  RingSpec spec;
  for (const char* id : {"a", "b", "c"}) spec.nodes.push_back({id, {}, {}, 0, true, {}});
  for (int node = 0; node < 3; ++node) spec.edges.push_back({node, (node + 1) % 3, 5e-324, 1e-300, {}});
  spec.max_length = 1e300;
  EXPECT_EQ(solve(RingProblem(spec)).status, Status::optimal);
  spec.max_length = -1e50;
  EXPECT_EQ(solve(RingProblem(spec)).status, Status::infeasible);
  spec.edges[0].length = 1e308;
  EXPECT_TRUE(refuses([&] { RingProblem{spec}; }, "edges[0]: length is 1e+308, beyond the limit of 9e+15"));
}

TEST(Ring, NamesARequiredNodeOnNoCycle) {
  RingSpec spec;
  for (const char* id : {"a", "b", "c", "spur"}) spec.nodes.emplace_back().id = id;
  spec.nodes[3].required = true;
  for (int node = 0; node < 4; ++node) spec.edges.push_back({node, (node + 1) % 3, 1, std::nullopt, {}});
  const RingDesign design = solve(RingProblem(spec));
  ASSERT_EQ(design.reasons.size(), 1U);
  EXPECT_TRUE(mentions(design.reasons[0], "\"spur\" is required, but lies on no cycle"));
}

TEST(Ring, MatchesTheKnownOptima) {
  expect_known_optima<RingProblem>("cases/small/ring");
}

}  // namespace
}  // namespace tiernet::testing
