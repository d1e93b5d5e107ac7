#include <gtest/gtest.h>

#include "export/export.hpp"
#include "export/outside_solver.hpp"
#include "generate/networks.hpp"
#include "support/four_corners.hpp"
#include "support/known_optima.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

using namespace corners;

TEST(NetworkExport, BothFormatsHaveTheOptimum) {
  for (const bool through_mps : {false, true}) {
    EXPECT_NEAR(optimum(parse_problem(kRing), through_mps), kRingCost, 1e-6);
    EXPECT_NEAR(optimum(parse_problem(kProtection), through_mps), kProtectionCost, 1e-6);
    EXPECT_NEAR(optimum(parse_problem(kProtection, {{"scheme", "ring"}}), through_mps), 10, 1e-6);
    EXPECT_NEAR(optimum(parse_problem(kMesh), through_mps), kMeshCost, 1e-6);
    EXPECT_NEAR(optimum(parse_problem(kHubs), through_mps), kHubsCost, 1e-6);
  }
}

TEST(NetworkExport, HubsAgreeWithTheSolverForEveryPairOfTopologies) {
  SolveOptions options;
  options.threads = 1;
  for (int pair = 0; pair < 30; ++pair) {
    const auto backbone = static_cast<Topology>(pair / 5), access = static_cast<Topology>(pair % 5);
    HubsSpec spec = generate(SitesRecipe{5, backbone, access, access == Topology::ring ? 5 : 3,
                                         backbone == Topology::none ? 0 : 2, 1U + pair});
    spec.pairs = {{0, 1, 2000}, {2, 3, -2000}};
    if (pair % 2 == 0) spec.hubs_per_cluster = {1 + pair % 4 / 2, 3};
    const HubsProblem problem(spec);
    EXPECT_NEAR(std::min(optimum(problem), 1e9), solve(problem, options).objective.value_or(1e9), 1e-3)
        << pair;
  }
}

TEST(NetworkExport, AnImpossibleProblemStaysImpossible) {
  ProtectionSpec spec = parsed<ProtectionProblem>(kProtection).spec();
  spec.edges.resize(3);
  spec.demands.clear();
  EXPECT_GT(optimum(ProtectionProblem(spec)), 1e20);
}

TEST(NetworkExport, RefusesWhatIsTooLarge) {
  PCyclesRecipe dense;
  dense.edges = 100;
  EXPECT_TRUE(refuses([&] { to_lp(ProtectionProblem(generate(dense))); }, "set max_cycle_links"));
  EXPECT_TRUE(refuses([] { to_lp(HubsProblem(generate(RingStarRecipe{121}))); }, "limited to 120 nodes"));
}

TEST(NetworkExport, MatchesKnownOptima) {
  const std::filesystem::path cases = TIERNET_SHARED_DIR "/cases/small";
  if (!std::filesystem::exists(cases)) GTEST_SKIP() << cases << " is absent";
  // Those that CBC proves in a moment.
  for (const char* name :
       {"ring/length-1", "ring/orienteering-0", "ring/groups-0", "ring/circuit-0", "ring/sparse-0",
        "protection/p-cycle-joint-0", "protection/p-cycle-shortest-0", "protection/ring-given-1",
        "mesh/plain-0", "mesh/capacity-1", "mesh/groups-0", "hubs/star-star"}) {
    const std::filesystem::path path = (cases / name).concat(".json");
    const double known = testing::known_optima(path.parent_path()).at(path.filename());
    EXPECT_NEAR(optimum(read_problem(path)), known, 1e-6 * std::abs(known)) << name;
  }
}

}  // namespace
}  // namespace tiernet
