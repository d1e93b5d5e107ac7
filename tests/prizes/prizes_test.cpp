// Prize-collecting trees against the spanning trees of all sets of nodes.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "graph/union_find.hpp"
#include "io/formats.hpp"
#include "steiner/prizes/root_choice.hpp"
#include "steiner/prizes/rooted.hpp"
#include "support/messages.hpp"
#include "support/seeds.hpp"
#include "tiernet/certificate.hpp"
#include "tiernet/edits.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

using steiner::PrizeGraph;

// Rich in ties, free edges and parallel ones, and often not connected.
PrizeGraph random_prizes(Random& random) {
  const int count = random.between(1, 10), dearest = std::array{2, 6, 30}[random.below(3)];
  const int largest_prize = dearest * random.between(1, 4) / 2;
  const double prized = random.uniform(0.3, 1.2);
  std::vector<UndirectedGraph::Ends> ends(random.between(0, 2 * count + 2));
  for (auto& [from, to] : ends) std::tie(from, to) = std::pair{random.below(count), random.below(count)};
  PrizeGraph prizes{{count, ends}, {}, {}};
  for (std::size_t edge = 0; edge < ends.size(); ++edge)
    prizes.cost.push_back(random.chance(0.05) ? kInfiniteCost : random.between(0, dearest));
  for (int node = 0; node < count; ++node)
    prizes.prize.push_back(random.chance(prized) ? random.between(0, largest_prize) : 0);
  return prizes;
}

bool holds(int set, int node) {
  return (set >> node & 1) != 0;
}

int set_of(const std::vector<char>& marks) {
  int set = 0;
  for (int node = 0; node < std::ssize(marks); ++node) set |= marks[node] << node;
  return set;
}

// By set of nodes: the cost of the best tree on just those. The roots count as joined.
std::vector<Cost> costs_of_sets(const PrizeGraph& prizes, const std::vector<int>& roots = {}) {
  const int count = prizes.graph.node_count();
  std::vector<int> by_cost(prizes.cost.size());
  std::iota(by_cost.begin(), by_cost.end(), 0);
  std::ranges::sort(by_cost, {}, [&](int edge) { return prizes.cost[edge]; });
  std::vector<Cost> costs;
  for (int set = 0; set < 1 << count; ++set) {
    UnionFind joined(count);
    int pieces = std::popcount(static_cast<unsigned>(set));
    Cost cost = 0;
    const auto pay = [&](Cost amount) { cost = std::min(cost + amount, kInfiniteCost); };
    for (const int root : roots) {
      if (!holds(set, root)) pay(kInfiniteCost);
      if (joined.unite(root, roots.front())) --pieces;
    }
    for (const int edge : by_cost) {
      const auto [from, to] = prizes.graph.ends(edge);
      if (!holds(set, from) || !holds(set, to) || !joined.unite(from, to)) continue;
      --pieces;
      pay(prizes.cost[edge]);
    }
    for (int node = 0; node < count; ++node) pay(holds(set, node) ? 0 : prizes.prize[node]);
    costs.push_back(pieces > 1 ? kInfiniteCost : cost);
  }
  return costs;
}

template <class Test>
Cost least_where(const std::vector<Cost>& costs, const Test& test) {
  Cost least = kInfiniteCost;
  for (int set = 0; set < std::ssize(costs); ++set) {
    if (test(set)) least = std::min(least, costs[set]);
  }
  return least;
}

TreeSpec spec_of(const PrizeGraph& prizes, double unit) {
  TreeSpec spec = numbered_steiner_nodes(prizes.graph.node_count());
  for (int node = 0; const Cost prize : prizes.prize) {
    if (prize > 0 || node == 0) spec.nodes[node].level = 0;
    if (spec.nodes[node].level && prize < kInfiniteCost)
      spec.nodes[node].prize = unit * static_cast<double>(prize);
    ++node;
  }
  for (int edge = 0; const Cost cost : prizes.cost) {
    const auto [from, to] = prizes.graph.ends(edge++);
    spec.edges.push_back({from,
                          to,
                          {cost == kInfiniteCost ? kNotAllowed : unit * static_cast<double>(cost)},
                          false,
                          0,
                          0,
                          ""});
  }
  return spec;
}

TEST(Prizes, SomeOptimumHasAllSureNodes) {
  testing::for_each_seed(600, [](Random& random) {
    const PrizeGraph prizes = random_prizes(random);
    std::vector<char> is_gone(prizes.prize.size(), 0);
    for (std::size_t node = 1; node < is_gone.size(); ++node)
      is_gone[node] = static_cast<char>(random.chance(0.1));
    const int gone = set_of(is_gone), sure = set_of(steiner::sure_nodes(prizes, std::vector{0}, is_gone));
    const std::vector<Cost> costs = costs_of_sets(prizes, {0});
    EXPECT_EQ(least_where(costs, [&](int set) { return (set & gone) == 0 && (set & sure) == sure; }),
              least_where(costs, [&](int set) { return (set & gone) == 0; }));
  });
}

TEST(Prizes, EachStepOfTheRootChoiceKeepsWhatItMust) {
  int pruned = 0;
  testing::for_each_seed(600, [&](Random& random) {
    const PrizeGraph prizes = random_prizes(random);
    const std::vector<Cost> costs = costs_of_sets(prizes);
    steiner::RootChoice choice(prizes);
    while (const std::optional<int> root = choice.next_root()) {
      const int before = set_of(choice.is_gone());
      const auto least_with = [&](int nodes) {
        return least_where(costs, [&](int set) { return (set & before) == 0 && (set & nodes) != 0; });
      };
      if (random.chance(0.5)) {
        choice.remove_around(*root);
        EXPECT_EQ(least_with(set_of(choice.is_gone())), least_with(1 << *root));
      } else {
        const Cost ceiling = least_with(~0) + random.between(0, 3);
        choice.prune(ceiling, random, {});
        EXPECT_GE(least_with(set_of(choice.is_gone())), ceiling);
        if (set_of(choice.is_gone()) != before) ++pruned;
      }
      EXPECT_LE(choice.bound(),
                least_where(costs, [gone = set_of(choice.is_gone())](int set) { return (set & gone) == 0; }));
    }
  });
  EXPECT_TRUE(pruned > 100 || !testing::runs_all_seeds());
}

TEST(Prizes, SolvingMatchesEnumerationWithRootsAndWithout) {
  testing::for_each_seed(1000, [](Random& random) {
    PrizeGraph prizes = random_prizes(random);
    const int count = prizes.graph.node_count();
    std::vector<int> roots;
    while (random.chance(0.3)) roots.push_back(random.below(count));
    while (count > 1 && random.chance(0.15)) prizes.prize[random.between(1, count - 1)] = kInfiniteCost;
    const double unit = std::array{1.0, 1.0, 0.1, 1 / 3.0}[random.below(4)];
    TreeSpec spec = spec_of(prizes, unit);
    spec.roots = roots;
    const TreeProblem problem(std::move(spec));
    const Cost least = std::ranges::min(costs_of_sets(prizes, roots));
    const double optimum = unit * static_cast<double>(least);
    SolveOptions options;
    options.on_progress = [&](const Progress& progress) {
      EXPECT_LE(progress.bound.value_or(0), optimum + 1e-9);
    };
    const TreeDesign design = solve(problem, options);
    ASSERT_EQ(design.status, least == kInfiniteCost ? Status::infeasible : Status::optimal);
    if (least == kInfiniteCost) return;
    EXPECT_NEAR(design.objective.value_or(-1), optimum, 1e-9);
    EXPECT_NEAR(solve(problem, options, design).objective.value_or(-1), optimum, 1e-9);
    TreeDesign unlisted = design;
    unlisted.customers.clear();
    const Ledger ledger(problem, unlisted);
    EXPECT_NEAR(ledger.build_cost() + ledger.lost_prizes(), optimum, 1e-9);
    EXPECT_TRUE(check(problem, unlisted).violations.empty());
  });
}

// Four nodes in a row, each with a prize of 8.
TreeSpec row_of_prizes() {
  const std::vector<UndirectedGraph::Ends> ends = {{0, 1}, {1, 2}, {2, 3}};
  return spec_of({{4, ends}, {1, 30, 2}, {8, 8, 8, 8}}, 1);
}

TEST(Prizes, WithoutARootADesignIsOneTree) {
  const TreeProblem problem(row_of_prizes());
  TreeDesign design;
  EXPECT_EQ(check(problem, design).objective, 24);
  design.customers = {{1, 0}, {2, 0}};
  EXPECT_EQ(check(problem, design).violations.at(0).rule, "unserved-customer");
  design.customers.clear();
  design.links = {{0, 1, 0, 0}, {2, 2, 3, 0}};
  EXPECT_EQ(check(problem, design).violations.at(0).rule, "unsupplied-link");
}

TEST(Prizes, WhatNeedsARootIsRefused) {
  TreeSpec spec = row_of_prizes();
  const TreeProblem problem(spec);
  const TreeDesign design = solve(problem);
  EXPECT_TRUE(refuses([&] { problem.with_goals({.budget = 5}); }, "with budget"));
  EXPECT_TRUE(refuses([&] { make_certificate(problem, design); }, "needs roots"));
  EXPECT_TRUE(refuses([&] { verify_certificate(problem, "{}"); }, "needs roots"));
  EXPECT_TRUE(refuses([&] { solve_edited(problem, {}, {.keep_links = design.links}); }, "needs roots"));
  EXPECT_EQ(solve_edited(problem, {}, {.forbid_links = design.links}).objective, 18);
  spec.edges[0].oneway = true;
  EXPECT_TRUE(refuses([&] { TreeProblem{spec}; }, "with oneway"));
}

}  // namespace
}  // namespace tiernet
