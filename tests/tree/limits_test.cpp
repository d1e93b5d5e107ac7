// The bounds and the search for trees with limits, each alone and against enumeration. In a whole solve, the
// exact model would hide the faults of the others.
#include "core/parallel.hpp"
#include "support/seeds.hpp"
#include "tree/bounds/exact_search.hpp"
#include "tree/bounds/price_worker.hpp"
#include "tree/design/annealer.hpp"
#include "tree/design/designer.hpp"
#include "tree/design/sizing.hpp"
#include "tree/enumeration.hpp"
#include "tree/goals/first_terms.hpp"
#include "tree/limits/face_value.hpp"
#include "tree/random_sizes.hpp"

namespace tiernet::testing {
namespace {

using namespace tree;

struct Engine {
  explicit Engine(TreeProblem given) : problem(std::move(given)) {
    record.offer_bound(0);
    set_first_terms(limited, Random(0), Stop());
  }

  TreeProblem problem;
  CostScale scale{problem};
  LimitedInstance limited{problem, scale};
  LoadRanges ranges{limited};
  Skeleton skeleton{limited};
  SolveOptions options;
  Monitor monitor{options};
  tree::Record record{problem, monitor, scale.grid()};
  BestDesign best{limited, record};

  // With few blocks, most prices are shared by whole families.
  double lagrangian_bound(Random& random, int turns, long blocks) const {
    const std::vector<int> guide = skeleton.solve(100, 0, Stop());
    Lagrangian lagrangian(limited, ranges, skeleton, guide, best.layout().arcs, random, Stop(),
                          {.blocks = blocks});
    lagrangian.evaluate();
    for (int turn = 0; turn < turns; ++turn) lagrangian.advance(Stop());
    return lagrangian.bound();
  }

  double priced_bound(Random& random, int turns) {
    const std::vector<int> guide = skeleton.solve(100, 0, Stop());
    PriceWorker prices(limited, ranges, skeleton, guide, best, random);
    prices.advance(1, Stop());
    for (int turn = 0; turn < turns; ++turn) prices.advance(1, Stop());
    return record.bound();
  }

  double design(Random& random, int turns) {
    Designer designer(limited, best, {}, {}, random);
    for (int turn = 0; turn < turns; ++turn) designer.advance(50'000, Stop());
    return best.cost();
  }

  std::optional<double> anneal(Random& random, long work) {
    Annealer annealer(limited, random);
    if (!annealer.start_from({}, Stop())) return std::nullopt;
    for (int round = 0; round < 2; ++round) {
      annealer.improve(work / 2, Stop());
      annealer.follow_binding_drops();
    }
    EXPECT_TRUE(annealer.draft().is_consistent());
    const Score& score = annealer.draft().score();
    const std::optional<double> cost = best.offer(size_design(limited, annealer.draft().layout()));
    // With types, the draft only estimates what its rings must hold.
    if (problem.is_protected() && !problem.link_types(0).empty()) return cost;
    EXPECT_TRUE(cost || score.faults > 0);
    EXPECT_TRUE(!cost || score.faults == 0 || problem.is_protected());
    if (cost && problem.sizes().max_drop.empty()) {
      EXPECT_NEAR(*cost, score.objective(), 1e-6);
    }
    return cost;
  }
};

TEST(Lagrangian, ComesCloseToTheOptimumFromBelow) {
  int feasible = 0;
  int close = 0;
  for_each_seed(1000, [&](Random& random) {
    const Engine engine(random_limited_problem(random, 6));
    const auto optimum = enumerated_optimum(engine.problem);
    if (!optimum) return;
    const double bound = engine.lagrangian_bound(random, 8, random.chance(0.5) ? 1000 : 1);
    EXPECT_LE(bound, *optimum);
    ++feasible;
    close += static_cast<int>(bound >= 0.95 * *optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(feasible, 400);
  EXPECT_GT(close, feasible * 2 / 3);
}

TEST(Lagrangian, StaysBelowEveryDesignWhenFamiliesShareTheirPrices) {
  int compared = 0;
  for_each_seed(150, [&](Random& random) {
    Engine engine(random_loose_problem(random, random.between(15, 150)));
    const auto cost = engine.anneal(random, 30'000);
    if (!cost) return;
    ++compared;
    with_threads(2, [&] { EXPECT_LE(engine.lagrangian_bound(random, 6, random.between(1, 1500)), *cost); });
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(compared, 60);
}

TEST(Lagrangian, HoldsInUnitsBeyondTheRangeOfAFloat) {
  constexpr auto kUnits =
      std::to_array<Units>({{.drop = 0x1p-140}, {.money = 0x1p-140, .load = 0x1p-146, .drop = 0x1p-292}});
  for_each_seed(200, [&](Random& random) {
    const TreeProblem problem = random_limited_problem(random, 5);
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    for (const Units& units : kUnits)
      EXPECT_LE(Engine(in_other_units(problem, units)).lagrangian_bound(random, 4, 1000),
                *optimum * units.money);
  });
}

TEST(Lagrangian, HoldsBesideATypeWhoseDropIsBeyondTheRangeOfAFloat) {
  for_each_seed(200, [](Random& random) {
    const TreeProblem plain =
        in_other_units(random_limited_problem(random, 4), {.load = 1e9, .length = 1e15});
    TreeSizes sizes = plain.sizes();
    for (auto& types : sizes.link_types) types.push_back({"lossy", kNoLimit, 0, 0, 1e15});
    const Engine engine({plain.spec(), std::move(sizes)});
    EXPECT_LE(engine.lagrangian_bound(random, 4, 1000),
              enumerated_optimum(engine.problem).value_or(kNoLimit));
  });
}

TEST(Lagrangian, MayBeStoppedAtAnyMoment) {
  for_each_seed(200, [](Random& random) {
    const Engine engine(random_loose_problem(random, 30));
    int readings = random.below(40);
    const Stop stop(kNoLimit, [&] { return --readings < 0; });
    Lagrangian lagrangian(engine.limited, engine.ranges, engine.skeleton, {}, {}, random, stop);
    lagrangian.advance(stop);
    EXPECT_GE(lagrangian.bound(), 0);
  });
}

TEST(Lagrangian, BoundsMoneyAndProtectionFromBelow) {
  int dearer = 0;
  int above_plain = 0;
  for_each_seed(700, [&](Random& random) {
    Engine engine(random_problem_with_goals(random, 5));
    const auto optimum = enumerated_optimum(engine.problem);
    if (!optimum) return;
    const double bound = engine.priced_bound(random, 10);
    EXPECT_LE(bound, *optimum + 1e-9);
    const double plain = enumerated_optimum(engine.problem.with_goals({})).value_or(0);
    dearer += static_cast<int>(*optimum > plain + 1e-9);
    above_plain += static_cast<int>(bound > plain + 1e-9);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(dearer, 80);
  EXPECT_GT(above_plain, dearer * 2 / 3);
}

// Where one-way edges lie on cycles, a spur may carry more than max_cut_load.
TEST(Lagrangian, BoundsProtectionThroughOneWayEdges) {
  for_each_seed(300, [](Random& random) {
    TreeSpec spec;
    spec.levels = {"only"};
    spec.roots = {0};
    for (int node = 0; node < 5; ++node)
      spec.nodes.push_back({std::to_string(node), {}, {}, 0, {}, random.chance(0.3) ? 9.0 : 1.0, {}});
    for (int edge = 0; edge < 9; ++edge) {
      const int from = edge < 4 ? edge / 2 : random.below(5);
      spec.edges.push_back({from,
                            edge < 4 ? edge + 1 : random.below(5),
                            {1.0 * random.between(1, 20)},
                            from > 0 && random.chance(0.6),
                            0,
                            0,
                            ""});
    }
    Engine engine({spec, {}, {.max_cut_load = 1.0 * random.between(1, 3)}});
    EXPECT_LE(engine.priced_bound(random, 10), enumerated_optimum(engine.problem).value_or(kNoLimit));
  });
}

TEST(Lagrangian, StaysBelowEveryLargerDesignUnderMoneyAndProtection) {
  int compared = 0;
  for_each_seed(50, [&](Random& random) {
    const TreeProblem plain = random_loose_problem(random, random.between(15, 70));
    Engine engine(random.chance(0.5) ? with_random_money(plain, random)
                                     : with_random_protection(plain, random));
    const double cost = engine.design(random, 8);
    if (cost == kNotAllowed) return;
    ++compared;
    EXPECT_LE(engine.priced_bound(random, 6), cost + 1e-9);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(compared, 12);
}

TEST(Designer, MostlyFindsTheOptimumUnderMoneyAndProtection) {
  int feasible = 0;
  int optimal = 0;
  for_each_seed(300, [&](Random& random) {
    Engine engine(random_problem_with_goals(random, 5));
    const auto optimum = enumerated_optimum(engine.problem);
    feasible += static_cast<int>(optimum.has_value());
    optimal += static_cast<int>(optimum && engine.design(random, 9) <= *optimum + 1e-9);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(optimal, feasible * 9 / 10);
}

TEST(Designer, EndsWhereALoadIsTooSlightToHalve) {
  TreeSpec spec;
  spec.levels = {"upper", "lower"};
  spec.nodes.resize(2);
  spec.nodes[0].id = "source";
  spec.nodes[1].id = "home";
  spec.nodes[1].level = 1;
  spec.nodes[1].load = std::numeric_limits<double>::denorm_min();
  spec.edges = {{0, 1, {3, 1}, false, 1, 0, ""}};
  spec.roots = {0};
  spec.facility_capacity = {0};
  TreeSizes sizes;
  sizes.simultaneity = {{}, {0.62, 1}};
  Random random(0);
  EXPECT_EQ(Engine({spec, sizes}).design(random, 3), 3);
}

TEST(Annealer, KnowsWhichLinksItsRingsCover) {
  int with_rings = 0;
  for_each_seed(150, [&](Random& random) {
    Engine engine(with_random_protection(random_loose_problem(random, random.between(6, 40)), random));
    if (engine.anneal(random, 10'000))
      with_rings += static_cast<int>(!engine.record.result().spare_links.empty());
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(with_rings, 15);
}

TEST(ExactSearch, AloneFindsTheOptimum) {
  for_each_seed(1200, [](Random& random) {
    Engine engine(random.chance(0.5) ? random_limited_problem(random, 6)
                                     : random_problem_with_goals(random, 5));
    const auto search =
        ExactSearch::build(engine.limited, engine.ranges, engine.skeleton, engine.best, random);
    while (!engine.record.settled()) search->advance(10'000'000, Stop());
    const TreeDesign design = engine.record.result();
    const auto optimum = enumerated_optimum(engine.problem);
    ASSERT_EQ(design.status, optimum ? Status::optimal : Status::infeasible);
    EXPECT_NEAR(design.objective.value_or(0), optimum.value_or(0), 1e-6 * optimum.value_or(0));
  });
}

// The LP fails on a room of 1e-12, and the search then branches blindly.
TEST(LoadRanges, GiveNoRoomToATypeThatHoldsNoCustomer) {
  TreeSpec spec;
  spec.levels = {"only"};
  spec.roots = {0};
  spec.nodes = {{"source", {}, {}, {}, {}, 0, {}},
                {"a", {}, {}, 0, {}, 1.5, {}},
                {"b", {}, {}, 0, {}, 2, {}},
                {"junction", {}, {}, {}, {}, 0, {}}};
  spec.edges = {{0, 1, {1}, false, 1, 0, ""},
                {1, 2, {1}, false, 1, 0, ""},
                {0, 3, {1}, false, 1, 0, ""},
                {3, 2, {1}, false, 1, 0, ""}};
  const Engine engine(
      {spec, {.link_types = {{{"thin", 1, 1}, {"thick", 4, 2}}}, .simultaneity = {{0, 0.99}}}});
  int thin_links = 0;
  for (const int arc : engine.limited.graph().arcs()) {
    for (const SummedSize& each : engine.ranges.sizes(arc)) {
      if (each.size.capacity != 1) continue;
      ++thin_links;
      EXPECT_EQ(each.most_sum, 0);
    }
  }
  EXPECT_GT(thin_links, 0);
}

TEST(FaceValue, NeverExceedsTheOptimumAndProvesItWhereNothingBinds) {
  int proved = 0;
  for_each_seed(500, [&](Random& random) {
    Engine engine(random_limited_problem(random, 6));
    solve_at_face_value(engine.limited, engine.options, engine.best, Stop());
    const auto optimum = enumerated_optimum(engine.problem);
    if (!optimum) return;
    EXPECT_LE(engine.record.bound(), *optimum * (1 + 1e-12));
    proved += static_cast<int>(*optimum > 0 && engine.record.settled());
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(proved, 25);
}

TEST(Annealer, KnowsItsScoreAndMostlyFindsTheOptimum) {
  int feasible = 0;
  int optimal = 0;
  for_each_seed(600, [&](Random& random) {
    Engine engine(random_limited_problem(random, 6));
    const auto cost = engine.anneal(random, 6000);
    const auto optimum = enumerated_optimum(engine.problem);
    feasible += static_cast<int>(optimum.has_value());
    optimal += static_cast<int>(cost && optimum && *cost <= *optimum + 1e-9);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(optimal, feasible * 9 / 10);
}

TEST(Sizing, FindsTheCheapestTypesForFixedRoutes) {
  int upsized = 0;
  for_each_seed(800, [&](Random& random) {
    TreeSpec spec;
    spec.levels = {"only"};
    spec.roots = {0};
    for (int node = 0; node < 7; ++node) {
      spec.nodes.push_back({std::to_string(node), {}, {}, 0, {}, random.between(0, 3) / 2.0, {}});
      if (node > 0)
        spec.edges.push_back({random.below(node), node, {1}, true, 1.0 * random.between(0, 3), 0, ""});
    }
    const Engine engine({spec, random_sizes(1, random)});
    std::vector<int> arcs;
    for (const int arc : engine.limited.graph().arcs()) arcs.push_back(arc);
    TreeDesign design = size_design(engine.limited, {arcs});
    const CheckResult checked = check(engine.problem, design);
    const auto optimum = enumerated_optimum(engine.problem);
    ASSERT_EQ(checked.violations.empty(), optimum.has_value());
    if (!optimum) return;
    EXPECT_NEAR(checked.objective, *optimum, 1e-9);
    design.link_sizes.clear();
    upsized += static_cast<int>(check(engine.problem, design).objective < *optimum - 1e-9);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(upsized, 10);
}

}  // namespace
}  // namespace tiernet::testing
