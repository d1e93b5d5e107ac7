// `tiernet plan`, run as a user runs it.
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <sys/wait.h>

#include "support/messages.hpp"
#include "support/scratch_folder.hpp"
#include "support/town_fixture.hpp"
#include "tiernet/io.hpp"

namespace tiernet {
namespace {

class PlanCommand : public testing::Test {
 protected:
  int shell(const std::string& script) {
    const int status =
        std::system(("cd '" + folder.path().string() + "' && " + script + " >out 2>err").c_str());
    out = folder.read("out");
    err = folder.read("err");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }
  int tiernet(const std::string& arguments) { return shell("'" TIERNET_PROGRAM "' " + arguments); }

  // One street, two homes beside it and one far away.
  int plan_street(const std::string& more) {
    folder.write("streets.csv", "wkt\nLINESTRING (0 0, 1000 0)\n");
    folder.write("homes.csv", "id,x,y\na,100,10\nb,200,10\nfar,100,500\n");
    folder.write("flat.toml", geo::kFlatFibre);
    return tiernet(
        "plan --streets streets.csv --customers homes.csv --source 0,0 --time-limit 10 --rules flat.toml " +
        more);
  }

  ScratchFolder folder;
  std::string out, err;
};

TEST_F(PlanCommand, WritesFilesThatAgreeWithEachOther) {
  ASSERT_EQ(plan_street("--preset fibre --json -o town"), 0) << err;
  EXPECT_EQ(out, folder.read("town/design.json"));
  EXPECT_TRUE(mentions(out, "\"served\": 2"));
  EXPECT_TRUE(
      mentions(out, R"({"id": "far", "reason": "it is more than 100 m from a street; draw a way to it)"));
  // 200 m of trench and cable, two drops, and a cabinet at the source.
  const int cost = 200 * 82 + 2 * 320 + 3500;
  const TreeProblem problem = read_tree_problem(folder.path() / "town/problem.json");
  EXPECT_EQ(read_design(folder.path() / "town/design.json", problem).objective, cost);
  EXPECT_TRUE(mentions(folder.read("town/bom.csv"), "total,,,,," + std::to_string(cost)));
  EXPECT_TRUE(folder.read("town/network.gpkg").starts_with("SQLite"));
  EXPECT_TRUE(mentions(folder.read("town/report.html"), "Fibre network"));
  EXPECT_EQ(tiernet("check town/problem.json town/design.json"), 0) << out << err;
}

TEST_F(PlanCommand, StartsFromAnEarlierPlanWithoutOverwritingIt) {
  ASSERT_EQ(plan_street("--preset fibre -o first"), 0) << err;
  EXPECT_EQ(plan_street("--preset fibre --start first/design.json --forbid-facility source --json -o second"),
            0)
      << err;
  EXPECT_TRUE(mentions(out, "\"changes\""));
  EXPECT_EQ(plan_street("--preset fibre --start first/design.json -o first"), 2);
  EXPECT_EQ(shell("cat first/design.json | '" TIERNET_PROGRAM
                  "' plan --streets streets.csv --customers homes.csv --source 0,0 --rules flat.toml --start "
                  "/dev/stdin -o piped"),
            0)
      << err;
  EXPECT_TRUE(mentions(out, "Links: 0 added, 0 removed"));
}

TEST_F(PlanCommand, SizesAStreetAsAHandCalculationDoes) {
  ASSERT_EQ(plan_street("-o flat"), 0) << err;
  ASSERT_EQ(tiernet("plan --streets streets.csv --customers homes.csv --source 0,0 --preset fibre -o town"),
            0)
      << err;
  // The trenches, 220 m of the smallest cable in the smallest duct, and the smallest cabinet on its site.
  EXPECT_TRUE(mentions(out, fmt::format("cost    {}\n", 200 * 80 + 20 * 30 + 176 + 110 + 1500 + 2000)));
  EXPECT_TRUE(mentions(folder.read("town/bom.csv"), "duct,distribution,,4,220,110,7/4\n"));
}

// The costs are those of long runs. A run to this gap, or another way of laying drops, may differ by a few
// percent.
TEST_F(PlanCommand, PlansAnExampleTownUnderEachPreset) {
  constexpr double kGap = 0.06;
  for (const auto& [preset, best_known] : {std::pair{"fibre", 180e3}, {"power", 294e3}, {"heat", 1620e3}}) {
    ASSERT_EQ(tiernet(fmt::format("plan --example-town 120 --gap {} --time-limit 600 -o town --preset {}",
                                  kGap, preset)),
              0)
        << err;
    EXPECT_FALSE(mentions(out, "Warning"));
    EXPECT_EQ(tiernet("check town/problem.json town/design.json"), 0) << out;
    const TreeDesign design = read_design(folder.path() / "town/design.json",
                                          read_tree_problem(folder.path() / "town/problem.json"));
    EXPECT_LE(relative_gap(design.objective, design.bound).value_or(1), 1.5 * kGap) << preset;
    EXPECT_NEAR(design.objective.value_or(0), best_known, 0.1 * best_known) << preset;
  }
}

TEST_F(PlanCommand, BothBaselinesGiveValidDesigns) {
  if (shell("python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))'") != 0)
    GTEST_SKIP() << "no Python 3.11";
  folder.write("flat.toml", geo::kFlatFibre);
  for (const auto& [rules, baseline] :
       {std::pair{"--rules flat.toml", "baseline.py'"},
        {"--preset power", "route_first.py' --time-limit 600 --program '" TIERNET_PROGRAM "'"}}) {
    ASSERT_LE(tiernet(fmt::format("plan --example-town 20 --time-limit 0 -o town {}", rules)), 1) << err;
    ASSERT_EQ(shell(fmt::format("python3 '{}/{} town/problem.json -o usual.json", TIERNET_BENCH, baseline)),
              0)
        << err;
    EXPECT_EQ(tiernet("check town/problem.json usual.json"), 0) << out;
    remove_all(folder.path() / "town");
  }
}

TEST_F(PlanCommand, AFolderKeepsItsPlanIfTheNextDoesNotFitOrHasNoDesign) {
  ASSERT_EQ(plan_street("-o town"), 0) << err;
  const std::string before = folder.read("town/design.json") + folder.read("town/report.html");
  EXPECT_EQ(
      shell("ulimit -f 16 && TMPDIR=. TIERNET_ERROR_FILE=error.json '" TIERNET_PROGRAM
            "' plan --streets streets.csv --customers homes.csv --source 9,0 --rules flat.toml -o town"),
      2);
  EXPECT_TRUE(mentions(err, "the design is in"));
  EXPECT_TRUE(mentions(folder.read("error.json"), R"({"kind": "unwritable", )"));
  EXPECT_EQ(plan_street("--forbid-link 0 --forbid-link 1 -o town"), 1);
  EXPECT_TRUE(mentions(err, "left as it is"));
  EXPECT_EQ(folder.read("town/design.json") + folder.read("town/report.html"), before);
}

TEST_F(PlanCommand, BadUsageIsExitCodeTwo) {
  EXPECT_EQ(tiernet("plan --preset fibre -o town"), 2);
  EXPECT_TRUE(mentions(err, "--streets"));
  EXPECT_EQ(plan_street("--preset fibre -o homes.csv"), 2);
  EXPECT_EQ(tiernet("plan --print-preset heat"), 0);
  EXPECT_TRUE(mentions(out, "pump_head"));
}

}  // namespace
}  // namespace tiernet
