// Each dynamic programme alone, against enumeration.
#include "steiner/dual/dual_ascent.hpp"
#include "steiner/exact/bag_tables.hpp"
#include "steiner/exact/elimination.hpp"
#include "steiner/exact/exact_attempts.hpp"
#include "steiner/exact/subset_search.hpp"
#include "steiner/exact/subset_table.hpp"
#include "steiner/reduce/dear_entries.hpp"
#include "steiner/reduce/rewrite.hpp"
#include "steiner/solve.hpp"
#include "support/seeds.hpp"
#include "tree/enumeration.hpp"
#include "tree/random_instance.hpp"

namespace tiernet::testing {
namespace {

using namespace steiner;

constexpr Cost kCostStep = 1000;
constexpr long kEndless = std::numeric_limits<long>::max();

// With free arcs, one-way arcs, parallel arcs and many ties. Terminals with few neighbours leave the duals a
// gap.
Instance random_digraph(Random& random) {
  InstanceBuilder builder;
  const int count = random.between(3, 11);
  const double terminals = random.uniform(0.2, 0.7);
  std::vector<char> is_terminal;
  for (int node = 0; node < count; ++node) {
    is_terminal.push_back(static_cast<char>(node < 2 || random.chance(terminals)));
    builder.add_node(is_terminal.back() != 0, 0);
  }
  const int least = random.below(3);
  const int most = least + (random.chance(0.5) ? 1 : 6);
  const double two_way = random.uniform(0.3, 1.3);
  const bool terminals_touch = random.chance(0.5);
  for (int edge = 0; edge < 2 * count + 2; ++edge) {
    const int tail = edge < 2 ? kRoot : random.below(count);
    const int head = random.below(count);
    if (!terminals_touch && is_terminal[tail] != 0 && is_terminal[head] != 0) continue;
    const Cost cost = kCostStep * random.between(least, most);
    builder.add_arc(tail, head, cost, {});
    if (random.chance(two_way)) builder.add_arc(head, tail, cost, {});
  }
  return std::move(builder).build().instance;
}

// Terminals that share a few inner nodes, as in set covering. Optima then cross some cuts more than once.
Instance random_cover(Random& random) {
  InstanceBuilder builder;
  const int inner = random.between(6, 14);
  for (int node = 0; node < inner; ++node) builder.add_node(false, 0);
  for (int node = 1; node < inner; ++node) {
    for (int edge = 0; edge < 2; ++edge) {
      const int other = random.between(std::min(node - 1, 1), node - 1);
      const Cost cost = kCostStep * random.between(2, 4);
      builder.add_arc(other, node, cost, {});
      builder.add_arc(node, other, cost, {});
    }
  }
  for (int left = random.between(5, 8); left > 0; --left) {
    const int terminal = builder.add_node(true, 0);
    for (int edge = 0; edge < 2; ++edge)
      builder.add_arc(random.between(inner / 2, inner - 1), terminal, kCostStep * random.below(2), {});
  }
  return std::move(builder).build().instance;
}

Instance random_ungrouped(Random& random) {
  while (true) {
    Instance instance = random.chance(0.75) ? random_digraph(random) : random_instance(random, 7);
    if (!instance.has_groups() && !instance.terminals.empty()) return instance;
  }
}

// Small instances, each hung from a terminal of the one before, so that their optima add up.
std::pair<Instance, Cost> random_chain(Random& random, int pieces) {
  InstanceBuilder builder;
  int anchor = builder.add_node(true, 0);
  Cost optimum = 0;
  while (pieces > 0) {
    const Instance piece = random_digraph(random);
    const Solution best = enumerated_optimum(piece);
    if (!best.exists()) continue;
    --pieces;
    optimum += best.cost;
    std::vector<int> renamed{anchor};
    for (int node = 1; node < piece.graph.node_count(); ++node)
      renamed.push_back(builder.add_node(piece.is_terminal(node), 0));
    for (const int arc : piece.graph.arcs())
      builder.add_arc(renamed[piece.graph.tail(arc)], renamed[piece.graph.head(arc)], piece.cost[arc], {});
    anchor = renamed[piece.terminals.back()];
  }
  return {std::move(builder).build().instance, optimum};
}

// An ascent's cuts with duals that are off by up to `error`, and some balance rows.
std::vector<Row> random_rows(const Instance& instance, Random& random, double error) {
  std::vector<Row> rows;
  DualBound dual{0, instance.cost};
  AscentSettings settings;
  settings.on_cut = [&](std::span<const int> cut, Cost value, int) {
    rows.push_back(cut_row(cut, static_cast<double>(value) * random.uniform(1 - error, 1 + error / 2)));
  };
  ascend(instance, dual, settings, random, Stop());
  for (const int node : instance.graph.nodes()) {
    if (instance.is_terminal(node) || !random.chance(error)) continue;
    Row& row = rows.emplace_back(cut_row(instance.graph.out(node), random.uniform(0, kCostStep)));
    for (const int arc : instance.graph.in(node)) row.arcs.push_back(arc);
    row.least = 0;
    row.is_balance = true;
  }
  return rows;
}

// Sometimes just too low.
Cost random_cutoff(Random& random, Cost optimum) {
  if (optimum == kInfiniteCost || random.chance(0.2)) return kInfiniteCost / 8;
  return optimum + kCostStep * random.between(-1, 2);
}

void expect_optimum_within(const Instance& instance, const Solution& found, Cost bound, Cost cutoff,
                           Cost optimum) {
  EXPECT_LE(bound, optimum);
  if (optimum > cutoff) {
    EXPECT_GT(bound, cutoff);
    return;
  }
  EXPECT_EQ(found.cost, optimum);
  EXPECT_EQ(extract_solution(instance, found.arcs).cost, optimum);
}

void expect_subset_search_finds(const Instance& instance, Cost optimum, Cost cutoff, Random& random,
                                double error) {
  const CutCredits credits(instance, random_rows(instance, random, error), random, Stop());
  SubsetSearch search(instance, credits, cutoff, 1);
  while (!search.is_finished()) {
    ASSERT_LE(search.bound(), optimum);
    search.run(search.work() * 11 / 10 + 1, Stop());
  }
  expect_optimum_within(instance, search.best(), search.bound(), cutoff, optimum);
}

TEST(Exact, SubsetTableMatchesEnumeration) {
  for_each_seed(1000, [](Random& random) {
    const Instance instance = random_ungrouped(random);
    EXPECT_EQ(solve_by_subset_table(instance, Stop()).value_or(Solution{-1, {}}).cost,
              enumerated_optimum(instance).cost);
  });
}

TEST(Exact, SubsetSearchMatchesEnumerationWhateverTheDuals) {
  for_each_seed(3000, [](Random& random) {
    const Instance instance = random_ungrouped(random);
    const Cost optimum = enumerated_optimum(instance).cost;
    expect_subset_search_finds(instance, optimum, random_cutoff(random, optimum), random,
                               random.uniform(0, 0.6));
  });
}

TEST(Exact, SubsetSearchMatchesTheTableWhereTheDualsLeaveAGap) {
  for_each_seed(1500, [](Random& random) {
    const Instance instance = random_cover(random);
    const Cost optimum = solve_by_subset_table(instance, Stop()).value_or(Solution()).cost;
    expect_subset_search_finds(instance, optimum, optimum, random, random.chance(0.7) ? 0 : 0.2);
  });
}

TEST(Exact, SubsetSearchTakesMoreTerminalsThanAWordHasBits) {
  for_each_seed(10, [](Random& random) {
    const auto [instance, optimum] = random_chain(random, 36);
    EXPECT_GT(instance.terminals.size(), 64U);
    expect_subset_search_finds(instance, optimum, optimum, random, 0);
  });
}

TEST(Exact, BagsMatchEnumerationWhateverTheDuals) {
  for_each_seed(2000, [](Random& random) {
    const bool is_chain = random.chance(0.01);
    auto [instance, optimum] =
        is_chain ? random_chain(random, 5) : std::pair(random_ungrouped(random), Cost());
    if (!is_chain) optimum = enumerated_optimum(instance).cost;
    const Lists bags = eliminate(instance.graph, 7);
    if (bags.size() == 0) return;
    const Cost cutoff = random_cutoff(random, optimum);
    const DualBound dual = lagrangian_bound(instance, random_rows(instance, random, random.uniform(0, 0.6)));
    const Solution found =
        solve_by_bags(instance, bags, dual, cutoff, kEndless, Stop()).best.value_or(Solution{-1, {}});
    expect_optimum_within(instance, found, std::min(found.cost, cutoff + 1), cutoff, optimum);
  });
}

TEST(Exact, AttemptsKeepGroupsAndNeverPassTheOptimum) {
  for_each_seed(300, [](Random& random) {
    const Instance instance = random_instance(random, 6);
    const Cost optimum = enumerated_optimum(instance).cost;
    const std::vector<Row> rows = random_rows(instance, random, 0.2);
    Incumbent incumbent{{}, {}, random_cutoff(random, optimum)};
    long work = 1L << random.below(20);
    const Cost bound = ExactAttempts().attempt({instance, rows, 0, incumbent, work}, Stop());
    EXPECT_LE(bound, optimum);
    EXPECT_GE(incumbent.best.cost, optimum);
  });
}

// Each row of a cube of nodes is a clique, and no two terminals share one. The LP is weak on such graphs.
TEST(Exact, TheTableFinishesAPartThatHasBegunToBranch) {
  constexpr int kSide = 5;
  constexpr int kNodes = kSide * kSide * kSide;
  constexpr std::array kTerminals{kRoot, 14, 17, 33, 46, 54, 62, 65, 81, 98, 102, 110, 119};
  const auto is_terminal = [&](int node) { return std::ranges::count(kTerminals, node) > 0; };
  InstanceBuilder builder;
  for (int node = 0; node < kNodes; ++node) builder.add_node(is_terminal(node), 0);
  for (int node = 0; node < kNodes; ++node) {
    for (const int stride : {1, kSide, kSide * kSide}) {
      for (int place = 0; place < kSide; ++place) {
        const int other = node + (place - node / stride % kSide) * stride;
        builder.add_arc(node, other, is_terminal(node) || is_terminal(other) ? 2 : 1, {});
      }
    }
  }
  Settings settings;
  settings.work = 150'000'000;
  const steiner::Outcome outcome = solve(std::move(builder).build().instance, settings, Stop());
  EXPECT_EQ(outcome.best.cost, 36);
  EXPECT_EQ(outcome.bound, 36);
}

TEST(Exact, PrepaidEntriesChangeNoSolutionsCost) {
  int changed = 0;
  for_each_seed(200, [&](Random& random) {
    Instance instance = random_digraph(random);
    for (const int arc : instance.graph.in(instance.terminals.front()))
      instance.cost[arc] += 1000 * kCostStep;
    Reduction reduction = Rewrite(instance).finish();
    prepay_dear_entries(reduction);
    changed += static_cast<int>(reduction.offset > 0);
    for_each_solution(reduction.instance, kInfiniteCost, [&](const Solution& solution) {
      std::vector<int> arcs;
      reduction.expand(solution.arcs, arcs);
      ASSERT_EQ(extract_solution(instance, arcs).cost, solution.cost + reduction.offset);
    });
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(changed, 100);
}

}  // namespace
}  // namespace tiernet::testing
