// The program, run as a user runs it.
#include <gtest/gtest.h>
#include <sys/wait.h>

#include "io/named_design.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace tiernet {
namespace {

class Cli : public testing::Test {
 protected:
  int shell(const std::string& script) {
    const std::string command = "cd '" + folder.path().string() + "' && program='" TIERNET_PROGRAM "' && { " +
                                script + "; } >out 2>err";
    const int status = std::system(command.c_str());
    out = folder.read("out");
    err = folder.read("err");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }
  int tiernet(const std::string& arguments) { return shell("\"$program\" " + arguments); }
  void SetUp() override { folder.write("line.txt", "3 3\n1 2 5\n2 3 6\n1 3 20\n2\n1 3\n"); }

  ScratchFolder folder;
  std::string out, err;
};

TEST_F(Cli, SolvesAndChecksEachGeneratedFamily) {
  for (const std::string family : {"streets", "multi-level --metric manhattan", "two-level --strict",
                                   "trunk-path --free-ends --transshipment"}) {
    ASSERT_EQ(tiernet("generate " + family + " --nodes 16 --seed 3 -o problem.json"), 0) << err;
    ASSERT_EQ(tiernet("solve problem.json --json --threads 1 -o design.json"), 0) << err;
    EXPECT_EQ(out, folder.read("design.json"));
    EXPECT_EQ(parse_tree_design(out).claims.status, Status::optimal);
    EXPECT_EQ(tiernet("check problem.json design.json"), 0) << out;
  }
}

TEST_F(Cli, SolvesChecksReportsAndExportsTheOtherKinds) {
  for (const std::string family :
       {"sites --backbone tree --demands 3", "quadratic-ring", "p-cycles", "generalised-mesh --groups 3"}) {
    ASSERT_EQ(tiernet("generate " + family + " --nodes 6 -o problem.json"), 0) << err;
    ASSERT_EQ(tiernet("solve problem.json --threads 1 -o design.json --report report.html"), 0) << err;
    EXPECT_TRUE(mentions(out, "status  optimal"));
    EXPECT_TRUE(mentions(folder.read("report.html"), "<polyline"));
    EXPECT_EQ(tiernet("check problem.json design.json"), 0) << out;
    EXPECT_EQ(tiernet("export problem.json --format mps"), 0) << err;
    EXPECT_EQ(tiernet("export problem.json --format stp"), 2);
    EXPECT_EQ(tiernet("solve problem.json --forbid-link 1"), 2);
  }
}

TEST_F(Cli, ComparesTopologiesOnATableOfSites) {
  folder.write("sites.csv", "x;y\n0;0\n3;0\n3;4\n0;4\n");
  EXPECT_EQ(tiernet("compare sites.csv --pairs ring/ring,star/star,tree/tree --max-clusters 1 -q"), 0) << err;
  EXPECT_LT(out.find("tree/tree"), out.find("star/star"));
  EXPECT_TRUE(mentions(out, "ring/ring        infeasible"));
  EXPECT_EQ(tiernet("compare sites.csv --pairs star/star --max-clusters 1 --json"), 0);
  EXPECT_TRUE(mentions(out, R"("status": "optimal", "objective": 12,)"));
  EXPECT_EQ(tiernet("compare sites.csv --pairs ring/stra"), 2);
  EXPECT_TRUE(mentions(err, "did you mean \"star\""));
  EXPECT_EQ(tiernet("compare sites.csv --scheme ring"), 2);
  EXPECT_TRUE(mentions(err, "--scheme does not apply"));
}

TEST_F(Cli, PrintsASummary) {
  EXPECT_EQ(tiernet("solve line.txt --quiet"), 0);
  EXPECT_TRUE(mentions(out, "cost    11\nbound   11\ngap     0.000%"));
  EXPECT_TRUE(mentions(out, "network links"));
  EXPECT_EQ(err, "");
}

TEST_F(Cli, WritesAReportWhereThereAreCoordinates) {
  ASSERT_EQ(tiernet("generate streets --nodes 16 -o problem.json"), 0);
  EXPECT_EQ(tiernet("solve problem.json --report report.html"), 0);
  EXPECT_TRUE(mentions(folder.read("report.html"), "</html>"));
  EXPECT_EQ(tiernet("solve line.txt --report report.html"), 2);
}

TEST_F(Cli, NoValidDesignIsExitCodeOne) {
  EXPECT_EQ(tiernet("solve line.txt --forbid-link 1 --forbid-link 2 --json"), 1);
  EXPECT_EQ(parse_tree_design(out).claims.status, Status::infeasible);
  folder.write("own.json", R"({"links": [{"from": 1, "to": 2, "level": "network"}]})");
  EXPECT_EQ(tiernet("check line.txt own.json"), 1);
  EXPECT_TRUE(mentions(out, "unserved-customer: customer \"3\""));
}

TEST_F(Cli, BadUsageIsExitCodeTwo) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "subcommand is missing"},
      {"slove x", "did you mean \"solve\""},
      {"solve absent", "absent: cannot open"},
      {"solve line.txt --gap 5", "fraction"},
      {"solve line.txt --time-limit nan", "seconds"},
      {"solve line.txt -o ./line.txt", "already uses"},
      {"solve line.txt -o absent/design.json", "cannot write"},
      {"export line.txt", "--format"},
      {"generate streets --nodes 0", "nodes is 0"}};
  for (const auto& [arguments, message] : cases) {
    EXPECT_EQ(tiernet(arguments), 2) << arguments;
    EXPECT_TRUE(mentions(err, message));
    EXPECT_EQ(out, "");
  }
}

TEST_F(Cli, NamesTheFileThatASolverRefuses) {
  folder.write("heavy.json", R"({"tiernet": 1, "problem": "protection", "nodes": [{"id": "a"}, {"id": "b"}],
    "edges": [{"from": "a", "to": "b", "unit_cost": 1, "working": 1e11}]})");
  EXPECT_EQ(tiernet("solve heavy.json"), 2);
  EXPECT_TRUE(mentions(err, "heavy.json: a link may have to carry"));
}

TEST_F(Cli, SolvesAgainAndShowsTheDifference) {
  ASSERT_EQ(tiernet("solve line.txt -o first.json"), 0);
  EXPECT_EQ(tiernet("solve --forbid-link 0 line.txt --start first.json -o second.json"), 0);
  EXPECT_TRUE(mentions(out, "Cost difference: +9"));
  EXPECT_TRUE(mentions(out, "under the edits"));
  EXPECT_TRUE(mentions(folder.read("second.json"), "\"cost_difference\": 9"));
  EXPECT_EQ(tiernet("check line.txt second.json"), 0);
}

TEST_F(Cli, AnExportSolvesToTheSameCost) {
  ASSERT_EQ(tiernet("export line.txt -o model.stp"), 0);
  EXPECT_EQ(tiernet("solve model.stp --json"), 0);
  EXPECT_EQ(parse_tree_design(out).claims.objective, 11);
}

TEST_F(Cli, VerifiesACertificateAndRejectsAnAlteredOne) {
  ASSERT_EQ(tiernet("solve line.txt -o design.csv --certificate proof.json"), 0) << err;
  EXPECT_EQ(tiernet("check line.txt design.csv --certificate proof.json"), 0) << err;
  EXPECT_TRUE(mentions(out, "no design costs less than 11; the verified gap is 0.000%"));
  ASSERT_EQ(shell("sed 's/\"bound\": 11/\"bound\": 12/; /checksum/d' proof.json > forged.json"), 0);
  EXPECT_EQ(tiernet("check line.txt design.csv --certificate forged.json --json"), 1);
  EXPECT_TRUE(mentions(out, R"("verified_bound": null)"));
  EXPECT_TRUE(mentions(out, "unproved-bound"));
  EXPECT_EQ(tiernet("check line.txt design.csv --certificate line.txt"), 2);
}

TEST_F(Cli, NeverOverwritesATableOrOneOutputWithAnother) {
  folder.write("edges.csv", "from,to,cost\na,b,2\n");
  folder.write("nodes.csv", "id,root,level\na,yes,\nb,,network\n");
  EXPECT_EQ(tiernet("solve edges.csv --nodes nodes.csv -o design.csv"), 0) << err;
  for (const char* command : {"solve edges.csv --nodes nodes.csv -o nodes.csv",
                              "export edges.csv --nodes nodes.csv --format lp -o nodes.csv",
                              "solve line.txt -o same --certificate same"}) {
    EXPECT_EQ(tiernet(command), 2) << command;
    EXPECT_TRUE(mentions(err, "already uses"));
  }
}

TEST_F(Cli, AFullDiskLeavesTheOldFileAndRescuesTheDesign) {
  ASSERT_EQ(tiernet("generate streets --nodes 100 -o problem.json"), 0);
  folder.write("design.json", "old");
  EXPECT_EQ(shell("(ulimit -f 2; TMPDIR=. \"$program\" solve problem.json -q -o design.json)"), 2);
  EXPECT_TRUE(mentions(err, "design.json: cannot write it"));
  EXPECT_EQ(folder.read("design.json"), "old");
  EXPECT_EQ(shell("TMPDIR=. \"$program\" solve problem.json -q -o /dev/full"), 2);
  EXPECT_TRUE(mentions(err, "No space left on device; the design is in"));
  EXPECT_EQ(tiernet("check problem.json tiernet-*-full"), 0) << err;
}

TEST_F(Cli, AnUnwritableStandardOutputLosesNoFile) {
  EXPECT_EQ(tiernet("solve line.txt -o design.json --certificate proof.json >/dev/full"), 2);
  EXPECT_EQ(tiernet("check line.txt design.json --certificate proof.json"), 0) << err;
}

TEST_F(Cli, ExportsHoldNoIds) {
  folder.write("edges.csv", "from,to,cost,id\n\"=a\nEnd\",<b>,2,\\evil\n");
  folder.write("nodes.csv", "id,root,level\n\"=a\nEnd\",yes,\n<b>,,network\n");
  for (const std::string format : {"stp", "lp", "mps"}) {
    ASSERT_EQ(tiernet("export edges.csv --nodes nodes.csv --format " + format), 0) << err;
    for (const char* id : {"=a", "<b>", "evil"}) EXPECT_FALSE(mentions(out, id));
  }
}

TEST_F(Cli, ASignalEndsTheSearchWithItsBestDesign) {
  ASSERT_EQ(tiernet("generate streets --nodes 20000 -o problem.json"), 0);
  EXPECT_EQ(
      shell("\"$program\" solve problem.json --time-limit 100 -o design.json 2>progress & "
            "while kill -0 $! && ! grep -q 'cost [0-9]' progress; do sleep 0.05; done; kill $!; wait $!"),
      0);
  EXPECT_LT(parse_tree_design(folder.read("design.json")).claims.seconds, 50);
  EXPECT_EQ(tiernet("check problem.json design.json"), 0);
}

}  // namespace
}  // namespace tiernet
