// Solves problems of each kind on several threads, for the thread sanitizer to watch. Each problem is just
// large enough for its solver to fork.
#include <gtest/gtest.h>

#include <atomic>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <string>
#include <thread>

#include "core/parallel.hpp"
#include "generate/generate.hpp"
#include "generate/networks.hpp"
#include "generate/parts.hpp"

namespace tiernet {
namespace {

double time_factor() {
  const char* factor = std::getenv("TIERNET_TIME_FACTOR");
  return factor != nullptr ? std::stod(factor) : 1;
}

// A slow machine may find no design in the time, so only what is found is checked.
template <class Problem>
void expect_sound(const Problem& problem, int threads, double seconds) {
  SolveOptions options;
  options.threads = threads;
  options.time_limit = seconds * time_factor();
  // The callbacks promise never to overlap. If they do, they race on these.
  int reports = 0;
  double cheapest = kNotAllowed;
  options.on_progress = [&](const Progress&) { ++reports; };
  options.on_design = [&](const Outcome& found) {
    EXPECT_LE(found.objective.value_or(kNotAllowed), cheapest);
    cheapest = found.objective.value_or(kNotAllowed);
  };
  const auto design = solve(problem, options);
  EXPECT_NE(design.status, Status::infeasible);
  if (!design.objective) return;
  EXPECT_TRUE(check(problem, design).violations.empty());
  EXPECT_LE(design.bound.value_or(-kNotAllowed), *design.objective + 1e-6 * std::abs(*design.objective));
}

// Three levels, with a priced facility at every node.
TreeSpec street_grid(int side) {
  Random random(1);
  TreeSpec spec;
  spec.levels = generation::numbered_levels(3);
  spec.nodes = generation::numbered_nodes(side * side);
  spec.roots = {0};
  spec.facility_cost = {2000, 300};
  const auto add_street = [&](int from, int to) {
    const double length = random.between(20, 200);
    generation::add_edge(spec, {from, to},
                         {length * random.uniform(4, 6), length * random.uniform(2, 3), length});
  };
  for (int node = 0; node < side * side; ++node) {
    if (node > 0 && random.chance(0.1))
      spec.nodes[node].level = random.chance(0.9) ? 2 : random.chance(0.9) ? 1 : 0;
    if ((node + 1) % side != 0) add_street(node, node + 1);
    if (node + side < side * side && (node % side == 0 || random.chance(0.74))) add_street(node, node + side);
  }
  return spec;
}

// One level on hypercubes in a row. Their relaxation is so weak that the search soon branches.
TreeSpec hypercubes(int dimensions, int count) {
  const int corners = 1 << dimensions;
  Random random(1);
  TreeSpec spec;
  spec.levels = generation::numbered_levels(1);
  spec.nodes = generation::numbered_nodes(count * corners);
  spec.roots = {0};
  for (int node = 0; node < count * corners; ++node) {
    const unsigned corner = node % corners;
    if (node > 0 && corner == 0) generation::add_edge(spec, {node - corners, node}, {100});
    if (node > 0 && std::popcount(corner) % 2 == 0) spec.nodes[node].level = 0;
    for (int bit = 1; bit < corners; bit *= 2) {
      if ((node & bit) == 0) generation::add_edge(spec, {node, node | bit}, {random.uniform(100, 110)});
    }
  }
  return spec;
}

RingSpec tour_of_cities(int count) {
  Random random(1);
  const std::vector<generation::Point> points = generation::points_in_square(count, random);
  RingSpec spec;
  for (int node = 0; node < count; ++node) {
    RingNode& city = spec.nodes.emplace_back();
    city.id = std::to_string(node);
    city.required = true;
    for (int other = 0; other < node; ++other)
      spec.edges.push_back({node, other, std::round(distance(points[node], points[other])), {}, {}});
  }
  return spec;
}

// Links are dear beside traffic, which leaves a gap to branch on.
MeshSpec dense_mesh(int count) {
  Random random(1);
  MeshSpec spec;
  for (int node = 0; node < count; ++node) {
    spec.nodes.emplace_back().id = std::to_string(node);
    for (int other = 0; other < node; ++other) {
      MeshEdge& edge = spec.edges.emplace_back();
      edge.from = node;
      edge.to = other;
      edge.cost = random.between(100, 130);
      edge.unit_cost = random.between(5, 10);
      spec.demands.push_back({node, other, 1});
    }
  }
  return spec;
}

HubsProblem sites(int nodes, Topology backbone, Topology access, int demands) {
  return HubsProblem(generate(SitesRecipe{nodes, backbone, access, 6, demands, 1}));
}

void race_and_exit() {
  // The sanitizer remembers only a few accesses to each word. If these two shared one, waiting for a turn
  // could make it forget the first write, and miss the race.
  constexpr int kWordBytes = 8;
  alignas(kWordBytes) int unguarded = 0;
  alignas(kWordBytes) std::atomic<int> turn = 0;
  with_threads(2, [&] {
    in_parallel(2, [&](int task) {
      // Relaxed order makes the tasks take turns on two threads, and does not synchronise them.
      if (task == 0) turn.store(1, std::memory_order_relaxed);
      while (turn.load(std::memory_order_relaxed) != 2 - task) std::this_thread::yield();
      ++unguarded;
      turn.store(2, std::memory_order_relaxed);
    });
  });
  std::exit(0);
}

TEST(Threads, ADeliberateRaceIsCaught) {
  EXPECT_DEATH(race_and_exit(), "ThreadSanitizer: data race");
}

TEST(Threads, StreetGrid) {
  expect_sound(TreeProblem(street_grid(40)), 2, 6);
}

TEST(Threads, TreeThatBranches) {
  expect_sound(TreeProblem(hypercubes(6, 1)), 3, 3);
}

TEST(Threads, TreeThatFallsApart) {
  expect_sound(TreeProblem(hypercubes(6, 3)), 4, 3);
}

TEST(Threads, TreeWithCapacities) {
  TreeSpec spec = generate(StreetsRecipe{40, 2, 14, 1});
  spec.facility_capacity = {4};
  expect_sound(TreeProblem(spec), 4, 2);
}

TEST(Threads, SizedTree) {
  expect_sound(generate(CityRecipe{250, 1}), 3, 5);
}

TEST(Threads, RingWithPairs) {
  expect_sound(RingProblem(generate(QuadraticRingRecipe{16, 1, {}, 1})), 3, 2);
}

TEST(Threads, LongRing) {
  expect_sound(RingProblem(tour_of_cities(120)), 2, 3);
}

TEST(Threads, Hubs) {
  expect_sound(sites(24, Topology::ring, Topology::ring, 0), 4, 1.5);
  expect_sound(sites(24, Topology::tree, Topology::star, 0), 2, 1.5);
}

TEST(Threads, HubsWithTraffic) {
  expect_sound(sites(16, Topology::mesh, Topology::tree, 30), 3, 2);
}

TEST(Threads, Mesh) {
  expect_sound(MeshProblem(dense_mesh(10)), 3, 2);
}

TEST(Threads, Protection) {
  ProtectionSpec spec = generate(PCyclesRecipe{8, 22, 1});
  expect_sound(ProtectionProblem(spec), 2, 1);
  spec.scheme = Scheme::ring;  // Rings leave a gap, whose search the threads share.
  expect_sound(ProtectionProblem(spec), 4, 3);
}

}  // namespace
}  // namespace tiernet
