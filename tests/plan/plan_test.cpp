// `tiernet plan`, run as a user runs it.
#include <gtest/gtest.h>
#include <sys/wait.h>

#include "support/messages.hpp"
#include "support/scratch_folder.hpp"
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
    return tiernet("plan --streets streets.csv --customers homes.csv --source 0,0 --time-limit 10 " + more);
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
  EXPECT_TRUE(mentions(folder.read("town/report.html"), "Plan for homes.csv"));
  EXPECT_EQ(tiernet("check town/problem.json town/design.json"), 0) << out << err;
}

TEST_F(PlanCommand, StartsFromAnEarlierPlanWithoutOverwritingIt) {
  ASSERT_EQ(plan_street("--preset fibre -o first"), 0) << err;
  EXPECT_EQ(plan_street("--preset fibre --start first/design.json --forbid-facility source --json -o second"),
            0)
      << err;
  EXPECT_TRUE(mentions(out, "\"changes\""));
  EXPECT_EQ(plan_street("--preset fibre --start first/design.json -o first"), 2);
}

TEST_F(PlanCommand, PlansAnExampleTownUnderEachPresetAndSoDoesTheBaseline) {
  for (const std::string preset : {"fibre", "power", "heat"}) {
    ASSERT_EQ(tiernet("plan --example-town 120 --gap 0.2 --time-limit 5 -o town --preset " + preset), 0)
        << err;
    EXPECT_EQ(tiernet("check town/problem.json town/design.json"), 0) << out;
  }
  if (shell("python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))'") != 0)
    GTEST_SKIP() << "no Python 3.11";
  ASSERT_EQ(shell("python3 '" TIERNET_BASELINE "' town/problem.json -o usual.json"), 0) << err;
  EXPECT_EQ(tiernet("check town/problem.json usual.json"), 0) << out;
}

TEST_F(PlanCommand, BadUsageIsExitCodeTwo) {
  EXPECT_EQ(tiernet("plan --preset fibre -o town"), 2);
  EXPECT_TRUE(mentions(err, "--streets"));
  EXPECT_EQ(plan_street("--preset fibre -o homes.csv"), 2);
  EXPECT_EQ(tiernet("plan --print-preset heat"), 0);
  EXPECT_TRUE(mentions(out, "substation"));
}

}  // namespace
}  // namespace tiernet
