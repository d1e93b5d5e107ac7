#include <numeric>
#include <set>

#include "support/seeds.hpp"
#include "tree/enumeration.hpp"
#include "tree/random_problem.hpp"
#include "tree/random_sizes.hpp"

namespace tiernet::testing {
namespace {

void expect_optimum(const TreeProblem& problem, std::optional<double> optimum, Random& random,
                    double tolerance) {
  SolveOptions options;
  options.seed = random.next();
  options.threads = random.between(1, 2);
  options.on_progress = [&](const Progress& progress) {
    EXPECT_LE(progress.bound.value_or(0), optimum.value_or(kNotAllowed) * (1 + 1e-12));
  };
  std::optional<double> last_seen;
  options.on_design = [&](const tiernet::Outcome& found) {
    EXPECT_TRUE(check(problem, static_cast<const TreeDesign&>(found)).violations.empty());
    last_seen = found.objective;
  };
  const TreeDesign design = solve(problem, options);
  EXPECT_EQ(last_seen, design.objective);
  ASSERT_EQ(design.status, optimum ? Status::optimal : Status::infeasible);
  if (!optimum) {
    EXPECT_FALSE(design.reasons.empty());
    return;
  }
  EXPECT_NEAR(*design.objective, *optimum, tolerance * *optimum);
  EXPECT_LE(*design.bound, *optimum * (1 + 1e-12));
  EXPECT_TRUE(check(problem, design).violations.empty());
}

// A few problems in a thousand would take minutes to enumerate, so they are passed over.
void expect_enumerated_optima(int count, double tolerance, const std::function<TreeProblem(Random&)>& draw) {
  constexpr long kMostSteps = 200'000;
  int compared = 0;
  for_each_seed(count, [&](Random& random) {
    const TreeProblem problem = draw(random);
    std::optional<double> optimum;
    try {
      optimum = enumerated_optimum(problem, kMostSteps);
    } catch (const TooManyDesigns&) {
      return;
    }
    expect_optimum(problem, optimum, random, tolerance);
    ++compared;
  });
  ::testing::Test::RecordProperty("compared", compared);
  if (runs_all_seeds()) {
    EXPECT_GT(compared, 0.98 * seed_count(count));
  }
}

TEST(Solve, MatchesEnumeration) {
  expect_enumerated_optima(3000, 1e-8, [](Random& random) { return TreeProblem(random_spec(random, 7)); });
}

TEST(Solve, MatchesEnumerationUnderLimitsAndSizes) {
  expect_enumerated_optima(700, 1e-6, [](Random& random) { return random_limited_problem(random, 6); });
}

TEST(Solve, MatchesEnumerationUnderMoneyAndProtection) {
  expect_enumerated_optima(600, 1e-6, [](Random& random) { return random_problem_with_goals(random, 5); });
}

TEST(Solve, MatchesEnumerationWithCostsFromTinyToHuge) {
  expect_enumerated_optima(500, 1e-6, [](Random& random) {
    TreeSpec spec = random_spec(random, 6);
    if (random.chance(0.3)) add_limits(spec, random);
    const auto spread = [&](double& cost) {
      if (cost != 0 && cost != kNotAllowed)
        cost = std::min(1e12, random.between(1, 9) * std::pow(10.0, 6 * random.between(-1, 2)));
    };
    for (TreeEdge& edge : spec.edges) {
      std::ranges::for_each(edge.cost, spread);
      spread(edge.trench_cost);
    }
    for (TreeNode& node : spec.nodes) {
      std::ranges::for_each(node.facility_cost, spread);
      if (node.prize) spread(*node.prize);
    }
    return TreeProblem(std::move(spec));
  });
}

TEST(Solve, MatchesEnumerationWithSlightAmounts) {
  expect_enumerated_optima(600, 1e-6, [](Random& random) {
    return with_slight_amounts(
        random.chance(0.5) ? random_limited_problem(random, 4) : random_problem_with_goals(random, 4),
        random);
  });
}

TreeSpec line(int nodes, const std::vector<double>& costs) {
  TreeSpec spec;
  for (std::size_t level = 0; level < costs.size(); ++level)
    spec.levels.push_back("L" + std::to_string(level));
  spec.nodes.resize(nodes);
  for (int node = 0; node < nodes; ++node) {
    spec.nodes[node].id = "n" + std::to_string(node);
    if (node > 0) spec.edges.push_back({node - 1, node, costs, false, 10, 0, ""});
  }
  spec.nodes.back().level = costs.size() - 1;
  spec.roots = {0};
  return spec;
}

// The first price of the facility, for each unit of load, is beyond the range of a float.
TEST(Solve, TakesNoOverflowOfAPriceForProofThatThereIsNoDesign) {
  TreeSpec spec = line(2, {7, 10});
  spec.nodes[0].level = 1;
  spec.nodes[0].load = 0;
  spec.nodes[1].level = 0;
  spec.nodes[1].load = 1e-200;
  TreeSizes sizes;
  sizes.link_types = {{{"wide", 3, 2, 1, 0}}, {}};
  sizes.facility_types = {{{"cabinet", 4, 6}}};
  Random random(0);
  expect_optimum({spec, sizes}, 27, random, 1e-9);
}

TEST(Solve, SaysInfeasibleWhereLiftingACapacityWouldPassTheLimitOnCosts) {
  TreeSpec spec = line(3, {1});
  spec.nodes[1].level = 0;
  for (TreeNode& node : spec.nodes) node.load = 1e9;
  TreeSizes sizes;
  sizes.link_types = {{{"only", 1e9, 0, 3e5, 0}}};
  Random random(0);
  expect_optimum({spec, sizes}, std::nullopt, random, 0);
}

// Facility location with random costs, whose LP is fractional, so that the search has to branch.
TreeSpec facility_location(Random& random, int sites, int customers, double unit) {
  TreeSpec spec = line(1, {0, 0});
  spec.nodes[0].level = std::nullopt;
  spec.facility_cost = {kNotAllowed};
  for (int node = 1; node <= sites + customers; ++node) {
    spec.nodes.emplace_back().id = std::to_string(node);
    if (node <= sites) {
      spec.nodes[node].facility_cost = {unit * random.between(20, 25)};
      spec.edges.push_back({0, node, {0, kNotAllowed}, true, 0, 0, ""});
      continue;
    }
    spec.nodes[node].level = 1;
    for (int site = 1; site <= sites; ++site) {
      spec.edges.push_back({site, node, {kNotAllowed, unit * random.between(10, 25)}, true, 0, 0, ""});
    }
  }
  return spec;
}

double best_set_of_sites(const TreeSpec& spec, int sites) {
  double best = kNotAllowed;
  for (int open = 1; open < 1 << sites; ++open) {
    std::vector<double> cost(spec.nodes.size(), kNotAllowed);
    for (const TreeEdge& edge : spec.edges) {
      const auto is_open = [&](int site) { return (open >> (site - 1) & 1) != 0; };
      if (edge.from == 0) cost[edge.to] = is_open(edge.to) ? spec.nodes[edge.to].facility_cost[0] : 0;
      if (edge.from != 0 && is_open(edge.from)) cost[edge.to] = std::min(cost[edge.to], edge.cost[1]);
    }
    best = std::min(best, std::accumulate(cost.begin() + 1, cost.end(), 0.0));
  }
  return best;
}

TEST(Solve, MatchesEnumerationWhereItHasToBranch) {
  for_each_seed(30, [](Random& random) {
    const TreeSpec spec = facility_location(random, 12, 50, random.chance(0.5) ? 1 : 0.137);
    const double optimum = best_set_of_sites(spec, 12);
    SolveOptions options;
    options.threads = random.between(1, 2);
    const TreeDesign design = solve(TreeProblem(spec), options);
    EXPECT_EQ(design.status, Status::optimal);
    EXPECT_NEAR(design.objective.value_or(0), optimum, 1e-8 * optimum);
    EXPECT_LE(design.bound.value_or(kNotAllowed), optimum * (1 + 1e-12));
  });
}

TEST(Solve, BoundsHoldWhereverItIsCancelled) {
  int unfinished = 0;
  for_each_seed(40, [&](Random& random) {
    const TreeSpec spec = facility_location(random, 10, 50, 1);
    std::atomic<bool> cancel = false;
    int reports_left = random.between(1, 15);
    SolveOptions options;
    options.cancel = &cancel;
    options.on_progress = [&](const Progress&) { cancel = --reports_left <= 0; };
    const TreeDesign design = solve(TreeProblem(spec), options);
    const double optimum = best_set_of_sites(spec, 10);
    unfinished += static_cast<int>(design.status == Status::feasible);
    EXPECT_LE(design.bound.value_or(kNotAllowed), optimum);
    EXPECT_GE(design.objective.value_or(optimum), optimum);
    EXPECT_EQ(design.status == Status::optimal, design.bound == design.objective);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(unfinished, 10);
}

TEST(Solve, StopsAtTheWantedGap) {
  Random random(1);
  SolveOptions options;
  options.gap = 0.2;
  const TreeDesign design = solve(TreeProblem(facility_location(random, 60, 200, 1)), options);
  EXPECT_EQ(design.status, Status::feasible);
  EXPECT_LE(relative_gap(design.objective, design.bound).value_or(1), 0.2);
}

TEST(Solve, RepeatsExactlyOnOneThread) {
  Random random(2);
  const TreeProblem problem(facility_location(random, 15, 60, 1));
  const auto trace = [&] {
    std::set<std::optional<double>> bounds;
    SolveOptions options;
    options.threads = 1;
    options.on_progress = [&](const Progress& progress) { bounds.insert(progress.bound); };
    std::vector<int> edges;
    for (const TreeLink& link : solve(problem, options).links) edges.push_back(link.edge);
    return std::pair(bounds, edges);
  };
  EXPECT_EQ(trace(), trace());
}

TEST(Solve, KeepsAStartThatThereIsNoTimeToBeat) {
  Random random(3);
  const TreeProblem problem(facility_location(random, 10, 30, 1));
  const TreeDesign best = solve(problem);
  SolveOptions options;
  options.time_limit = 0;
  EXPECT_EQ(solve(problem, options, best).objective, best.objective);
}

TEST(Solve, TellsTinyCostsApartBesideHugeOnes) {
  TreeSpec spec = line(3, {1e12});
  for (const double cost : {3e-6, 1e-6, 2e-6}) spec.edges.push_back({0, 2, {cost}, false, 0, 0, ""});
  const TreeDesign design = solve(TreeProblem(spec));
  EXPECT_EQ(design.status, Status::optimal);
  EXPECT_EQ(design.objective, 1e-6);
}

TEST(Solve, WalksALongPathWithoutRecursion) {
  const TreeDesign design = solve(TreeProblem(line(200'000, {3, 2})));
  EXPECT_EQ(design.status, Status::optimal);
  EXPECT_EQ(design.objective, 2 * 199'999);
}

void expect_reason(const TreeSpec& spec, const std::string& words, const TreeSizes& sizes = {}) {
  const TreeDesign design = solve(TreeProblem(spec, sizes));
  EXPECT_EQ(design.status, Status::infeasible);
  const std::string all = std::accumulate(design.reasons.begin(), design.reasons.end(), std::string());
  EXPECT_NE(all.find(words), std::string::npos) << all;
}

// Only the root has a facility, and no link of the highest level is allowed.
TreeSpec one_facility() {
  TreeSpec spec = line(4, {kNotAllowed, 1});
  spec.facility_cost = {kNotAllowed};
  spec.nodes[0].facility_cost = {5};
  return spec;
}

TEST(Reasons, NameACustomerThatIsCutOff) {
  TreeSpec spec = one_facility();
  spec.edges.pop_back();
  expect_reason(spec, "customer \"n3\" cannot be served: no allowed links");
}

TEST(Reasons, SayByHowMuchTheReachFallsShort) {
  TreeSpec spec = one_facility();
  spec.reach = {kNoLimit, 24};
  expect_reason(spec, "a length of 30 on level L1, which is 6 above the reach of 24");
}

TEST(Reasons, NameACustomerFromWhomATrunkPathCannotGoOn) {
  TreeSpec spec = line(3, {1, 1});
  spec.roots.clear();
  spec.trunk_path = {{0}, {1}};
  spec.edges[1].oneway = true;
  spec.nodes[2].level = 0;
  expect_reason(spec,
                "\"n2\" cannot be served: no allowed links and facilities bring level L0 or a higher one to "
                "it from a trunk");
}

TEST(Reasons, NameTheTypeThatComesNearest) {
  TreeSpec spec = one_facility();
  spec.nodes[3].load = 10;
  expect_reason(spec, "its load of 10 is 2 above the capacity of 8 of \"thick\"",
                {.link_types = {{}, {{"thin", 4, 1}, {"thick", 8, 2}}}});
  expect_reason(spec, "is 3 above the capacity of 7 of \"box\"", {.facility_types = {{{"box", 7, 1}}}});
  expect_reason(
      spec, "in \"thick\", its shortest route drops 150 on level L1, which is 50 above the max_drop of 100",
      {.link_types = {{}, {{"thin", 40, 1, 0, 1}, {"thick", 80, 2, 0, 0.5}}}, .max_drop = {kNoLimit, 100}});
}

TEST(Reasons, SayWhatCustomersDropOrDrawTogether) {
  TreeSpec spec = one_facility();
  spec.nodes[2].level = 1;
  const TreeSizes drops{.link_types = {{}, {{"thin", 9, 1, 0, 2}, {"thick", 9, 2, 0, 1}}},
                        .max_drop = {kNoLimit, 45}};
  expect_reason(spec, "on the way to customer \"n3\" drop 50, 5 more than the max_drop of 45", drops);
  expect_reason(spec, "carries a load of 2, 0.5 more than its type \"thick\"'s capacity of 1.5",
                {.link_types = {{}, {{"thin", 1, 1}, {"thick", 1.5, 2}}}});
}

TEST(Reasons, SayByHowMuchALoadIsTooLarge) {
  TreeSpec spec = one_facility();
  spec.facility_capacity = {4};
  spec.nodes[3].load = 7;
  expect_reason(spec, "its load of 7 is 3 above the facility_capacity of 4");
  spec.nodes[3].load = spec.nodes[2].load = 3;
  spec.nodes[2].level = 1;
  expect_reason(spec, "draw 6, which is 2 more than all 1 possible");
}

TEST(Reasons, NameTheLimitBehindAConflict) {
  TreeSpec spec = one_facility();
  spec.facility_capacity = {1};
  spec.nodes[2].level = 1;
  spec.nodes.emplace_back().id = "useless site";
  spec.nodes[4].facility_cost = {1};
  spec.edges.push_back({0, 4, {1, kNotAllowed}, false, 0, 0, ""});
  expect_reason(spec, "there is a design without facility_capacity");
  expect_reason(spec, "there is a design without \"n");
}

}  // namespace
}  // namespace tiernet::testing
