#include "support/seeds.hpp"
#include "tree/certificate/certify.hpp"
#include "tree/certificate/priced_graph.hpp"
#include "tree/certificate/verify.hpp"
#include "tree/enumeration.hpp"
#include "tree/random_problem.hpp"
#include "tree/random_sizes.hpp"

namespace tiernet::testing {
namespace {

TreeProblem any_problem(Random& random) {
  return random.chance(0.4) ? random_limited_problem(random, 5) : TreeProblem(random_spec(random, 6));
}

// Enumeration sums its costs in doubles.
void expect_at_most(const CertificateVerdict& verdict, double optimum) {
  EXPECT_LE(verdict.bound.value_or(0), optimum * (1 + 1e-12));
}

TEST(Certificate, IsAcceptedAndMostlyTight) {
  int cases = 0, tight = 0;
  for_each_seed(1500, [&](Random& random) {
    const TreeProblem problem(random_spec(random, 7));
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    const CertificateVerdict verdict = verify(problem, certify(problem, solve(problem), 1e-4, Stop()));
    EXPECT_TRUE(verdict.violations.empty());
    expect_at_most(verdict, *optimum);
    ++cases;
    tight += static_cast<int>(verdict.bound >= 0.99 * *optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(tight, 0.97 * cases);
}

TEST(Certificate, CountsTrenchesWhereTheyAreAllTheCost) {
  int cases = 0, tight = 0;
  for_each_seed(300, [&](Random& random) {
    TreeSpec spec = random_spec(random, 6);
    for (TreeEdge& edge : spec.edges) {
      edge.trench_cost = 1000 * random.between(1, 9);
      std::ranges::replace(edge.cost, kNotAllowed, 1.0);
    }
    for (TreeNode& node : spec.nodes) node.prize.reset();
    const TreeProblem problem(std::move(spec));
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    const CertificateVerdict verdict = verify(problem, certify(problem, solve(problem), 1e-4, Stop()));
    expect_at_most(verdict, *optimum);
    ++cases;
    tight += static_cast<int>(verdict.bound >= 0.95 * *optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(tight, 0.8 * cases);
}

// Changes one amount, or adds a price or a moat.
void forge(Duals& duals, const TreeProblem& problem, int levels, std::int64_t most, Random& random) {
  const int nodes = problem.node_count();
  const auto amount = [&] { return static_cast<std::int64_t>(random.uniform(0, static_cast<double>(most))); };
  const auto state = [&] { return random.below((levels + 1) * nodes + 1); };
  const int move = random.below(6);
  if (move == 0) duals.dead_ends.push_back({random.below(levels * nodes), amount()});
  if (move == 1) duals.entries.push_back({random.below(nodes), amount()});
  if (move == 2) duals.forks.push_back({random.below(nodes + 1), amount()});
  if (move == 3) duals.moats.push_back({state(), amount(), {state()}, {0}});
  if (move < 4 || duals.moats.empty()) return;
  Duals::Moat& moat = duals.moats[random.below(static_cast<int>(duals.moats.size()))];
  if (move == 4) moat.depth += amount();
  if (move == 5) moat.states.push_back(state());
  if (move == 5) moat.distances.push_back(random.chance(0.5) ? 0 : std::min(moat.depth, amount()));
}

// A forger climbs from the honest certificate, keeping each change that does not lower the bound.
TEST(Certificate, NoForgeryProvesMoreThanTheOptimum) {
  for_each_seed(600, [](Random& random) {
    const TreeProblem problem = any_problem(random);
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    TreeCertificate best = certify(problem, solve(problem), 1e-4, Stop());
    if (!best.trenches && random.chance(0.3))
      best.trenches = TrenchDuals{random.chance(0.5), random.between(0, 100), {}};
    double proved = verify(problem, best).bound.value();
    const auto most = static_cast<std::int64_t>(std::ldexp(*optimum / 2 + 1, best.scale));
    for (int step = 0; step < 150; ++step) {
      TreeCertificate forged = best;
      const bool in_trenches = forged.trenches && random.chance(0.5);
      forge(in_trenches ? forged.trenches->duals : forged.links, problem,
            in_trenches ? 1 : problem.level_count(), most, random);
      const CertificateVerdict verdict = verify(problem, forged);
      expect_at_most(verdict, *optimum);
      if (!verdict.bound || *verdict.bound < proved) continue;
      proved = *verdict.bound;
      best = std::move(forged);
    }
  });
}

TEST(Certificate, StaysValidUnderMoneyAndProtection) {
  for_each_seed(100, [](Random& random) {
    const TreeProblem problem = random_problem_with_goals(random, 5);
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    const CertificateVerdict verdict = verify(problem, certify(problem, solve(problem), 1e-3, Stop()));
    EXPECT_TRUE(verdict.violations.empty());
    expect_at_most(verdict, *optimum);
  });
}

TEST(Certificate, CountsLimitsAndSizes) {
  int cases = 0, tight = 0;
  for_each_seed(500, [&](Random& random) {
    const TreeProblem problem = random_limited_problem(random, 5);
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    const CertificateVerdict verdict = verify(problem, certify(problem, solve(problem), 1e-3, Stop()));
    EXPECT_TRUE(verdict.violations.empty());
    expect_at_most(verdict, *optimum);
    ++cases;
    tight += static_cast<int>(verdict.bound >= 0.99 * *optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(tight, 0.8 * cases);
}

// Changes or adds one price, member, state or row.
void forge(ArcPrices& prices, const TreeProblem& problem, std::int64_t most, Random& random) {
  const int states = (problem.level_count() + 1) * problem.node_count() + 1;
  const auto arc = [&] {
    return random.below(
        2 * (problem.level_count() * (problem.edge_count() + problem.node_count()) + problem.node_count()));
  };
  const auto amount = [&] { return static_cast<std::int64_t>(random.uniform(0, static_cast<double>(most))); };
  const auto any = [&](auto& list) -> auto& {
    return list[random.below(static_cast<int>(list.size()))];
  };
  const int move = random.below(9);
  if (move == 0) prices.cuts.push_back({random.below(states), amount(), {arc(), arc(), arc()}});
  if (move == 1) prices.exclusive_arcs.push_back({0, amount(), {arc(), arc()}});
  if (move == 2) prices.exclusive_routes.push_back({0, amount(), {arc(), arc()}});
  if (move == 3 && !prices.cuts.empty()) any(prices.cuts).amount += amount();
  if (move == 4)
    prices.families.push_back(
        {{random.chance(0.5) ? -1 : random.below(states)}, {random.below(states)}, {arc()}, {amount()}});
  if (move < 5 || prices.families.empty()) return;
  ArcPrices::Family& family = any(prices.families);
  if (move == 5 && !family.region.empty()) any(family.region) = random.below(states);
  if (move == 6) family.arcs.push_back(arc());
  while (family.prices.size() < family.arcs.size() * family.members.size()) family.prices.push_back(amount());
  if (move > 6 && !family.prices.empty()) any(family.prices) += amount();
}

TEST(Certificate, NoForgedPricesProveMoreThanTheOptimum) {
  for_each_seed(400, [](Random& random) {
    TreeProblem problem = random_limited_problem(random, 5);
    if (random.chance(0.3)) problem = with_slight_amounts(problem, random);
    const auto optimum = enumerated_optimum(problem);
    if (!optimum) return;
    TreeCertificate best = certify(problem, solve(problem), 1e-2, Stop());
    best.checksum.reset();
    if (!best.prices) return;
    double proved = best.bound;
    for (int step = 0; step < 200; ++step) {
      TreeCertificate forged = best;
      forge(*forged.prices, problem, static_cast<std::int64_t>(std::ldexp(*optimum / 4 + 1, best.scale)),
            random);
      const CertificateVerdict verdict = verify(problem, forged);
      expect_at_most(verdict, *optimum);
      if (!verdict.bound || *verdict.bound < proved - 1e-6) continue;
      proved = *verdict.bound;
      best = std::move(forged);
    }
  });
}

// Customer 2 draws nothing, so the free type with no room serves them. The forger claims the dear type, by a
// price whose quotient with the load of customer 3 overflows.
TEST(Certificate, CannotHideATypeBehindAnOverflow) {
  constexpr int kNodes = 4;
  TreeSpec spec;
  spec.levels = {"only"};
  spec.nodes.resize(kNodes);
  for (int node = 0; node < kNodes; ++node) spec.nodes[node].id = std::to_string(node);
  spec.nodes[2].level = spec.nodes[3].level = 0;
  spec.nodes[2].load = 0;
  spec.nodes[3].load = 1e-320;
  spec.roots = {0};
  for (const auto& [from, to] : {std::pair(0, 1), {1, 2}, {1, 3}, {0, 3}})
    spec.edges.push_back({from, to, {0}, true, to == 1 ? 1.0 : 0.0, 0, ""});
  TreeSizes sizes;
  sizes.link_types = {{{"empty", 0, 0, 0, 0}, {"dear", kNoLimit, 20, 0, 0}}};
  const TreeProblem problem(spec, sizes);
  ASSERT_EQ(enumerated_optimum(problem), 0);

  const int first_link = verifying::arc_number(problem, verifying::Step::link, 0, 0);
  TreeCertificate forged;
  forged.prices.emplace();
  forged.prices->cuts = {{kNodes + 2, 10, {first_link}}};
  forged.prices->families = {{{kNodes + 2, kNodes + 3}, {kNodes + 2, kNodes + 3, 2, 3}, {}, {}},
                             {{-1}, {1}, {first_link}, {1}}};
  const CertificateVerdict verdict = verify(problem, forged);
  EXPECT_TRUE(verdict.violations.empty());
  expect_at_most(verdict, 0);
}

TEST(Certificate, OfManyFamiliesStaysBelowTheDesign) {
  int cases = 0, near = 0;
  for_each_seed(25, [&](Random& random) {
    const TreeProblem problem = random_loose_problem(random, random.between(15, 80));
    SolveOptions options;
    options.gap = 0.3;
    options.time_limit = 0.5;
    const TreeDesign design = solve(problem, options);
    if (!design.objective) return;
    const CertificateVerdict verdict = verify(problem, certify(problem, design, 0.2, Stop()));
    EXPECT_TRUE(verdict.violations.empty());
    expect_at_most(verdict, *design.objective);
    ++cases;
    near += static_cast<int>(verdict.bound >= 0.6 * *design.objective);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(near, cases / 2);
}

class AlteredCertificate : public ::testing::Test {
 protected:
  static TreeSpec path(double last_cost) {
    TreeSpec spec;
    spec.levels = {"only"};
    spec.nodes.resize(3);
    for (int node = 0; node < 3; ++node) spec.nodes[node].id = std::to_string(node);
    spec.nodes[2].level = 0;
    spec.roots = {0};
    spec.edges = {{0, 1, {5}, false, 0, 0, ""}, {1, 2, {last_cost}, false, 0, 0, ""}};
    return spec;
  }
  std::string broken_rule() const {
    const CertificateVerdict verdict = verify(problem, certificate);
    return verdict.violations.empty() ? "none" : verdict.violations.front().rule;
  }

  TreeProblem problem{path(7)};
  TreeCertificate certificate = certify(problem, solve(problem), 0, Stop());
};

TEST_F(AlteredCertificate, FailsItsChecksumEvenWhereItStillHolds) {
  EXPECT_EQ(certificate.bound, 12);
  EXPECT_EQ(broken_rule(), "none");
  certificate.bound = 11;
  EXPECT_EQ(broken_rule(), "altered-certificate");
  certificate.checksum.reset();
  EXPECT_EQ(broken_rule(), "none");
}

TEST_F(AlteredCertificate, CannotClaimMoreUnderANewChecksum) {
  certificate.bound = 13;
  certificate.links.moats.front().depth *= 2;
  certificate.checksum = checksum_of(certificate);
  EXPECT_EQ(broken_rule(), "unproved-bound");
}

TEST_F(AlteredCertificate, DoesNotHoldForACheaperProblem) {
  problem = TreeProblem(path(6));
  EXPECT_EQ(broken_rule(), "unproved-bound");
}

TEST_F(AlteredCertificate, IsRefusedWhereItMakesNoSense) {
  certificate.checksum.reset();
  const TreeCertificate honest = certificate;
  const std::vector<std::function<void(Duals&)>> changes = {
      [](Duals& duals) { duals.moats[0].around = 7; },
      [](Duals& duals) { duals.moats[0].depth = -1; },
      [](Duals& duals) { duals.moats[0].states[0] = -1; },
      [](Duals& duals) { duals.moats[0].states[0] = duals.moats[0].around; },
      [](Duals& duals) { duals.moats[0].distances[0] = -1; },
      [](Duals& duals) { duals.moats[0].distances.pop_back(); },
      [](Duals& duals) {
        duals.dead_ends = {{5, 1}};
      },
      [](Duals& duals) {
        duals.dead_ends = {{1, -1}};
      },
      [](Duals& duals) {
        duals.entries = {{1, 1}};
      },
      [](Duals& duals) {
        duals.forks = {{1, 1}};
      }};
  for (const auto& change : changes) {
    certificate = honest;
    change(certificate.links);
    EXPECT_EQ(broken_rule(), "malformed-certificate");
  }
}

TEST(Certificate, HoldsWhenThereIsNoTimeToFindOne) {
  for_each_seed(50, [](Random& random) {
    const TreeProblem problem = any_problem(random);
    const TreeDesign design = solve(problem);
    if (!design.objective) return;
    EXPECT_TRUE(verify(problem, certify(problem, design, 0, Stop(0))).violations.empty());
  });
}

}  // namespace
}  // namespace tiernet::testing
