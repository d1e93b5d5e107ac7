#include "io/formats.hpp"

#include <gtest/gtest.h>

#include "io/named_design.hpp"
#include "support/messages.hpp"
#include "support/parsed_tree.hpp"
#include "tiernet/io.hpp"

namespace tiernet {
namespace {

const std::string kJson = R"({
 "edges": [{"id": "e\"\u001b", "from": 1.50, "to": "b", "cost": [3, null], "oneway": true, "length": 2, "trench_cost": 0.1}],
 "nodes": [{"id": 1.50, "x": -1, "y": 2, "comment": [{}]},
           {"id": "b", "level": "low", "prize": 4, "load": 2, "facility_cost": [null]}],
 "trunk_path": {"from": [1.50], "to": ["b"]}, "strict_tree": true, "facility_cost": [5], "name": "all",
 "facility_capacity": [9], "reach": [null, 8], "levels": ["high", "low"], "problem": "tree", "tiernet": 1})";

const std::string kStp =
    "33D32945 STP File, STP Format Version 1.0\nSection Comment\nName \"tiny\"\nEnd\n\nSECTION Graph\nNodes "
    "3\n"
    "Edges 2\nE 1 2 5\ne 2 3 1.5\nEND\nSECTION Terminals\nTerminals 2\nT 3\nT 1\nEND\n"
    "SECTION Tree Decomposition\ns td 1 3 3\nb 1 1 2 3\nEND\nSECTION Coordinates\nDD 2 4 -5\nEND\nEOF\n";

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

testing::AssertionResult refused(const std::string& text, const std::string& part) {
  return refuses([&] { parse_tree_problem(text); }, part);
}

TEST(Json, ReadsEveryFieldInAnyOrderAndWritesItBack) {
  const std::string written = to_json(parse_tree_problem(kJson));
  EXPECT_EQ(written, R"({
  "tiernet": 1,
  "problem": "tree",
  "name": "all",
  "levels": ["high", "low"],
  "trunk_path": {"from": ["1.50"], "to": ["b"]},
  "strict_tree": true,
  "facility_cost": [5],
  "facility_capacity": [9],
  "reach": [null, 8],
  "nodes": [
    {"id": "1.50", "x": -1, "y": 2},
    {"id": "b", "level": "low", "prize": 4, "load": 2, "facility_cost": [null]}
  ],
  "edges": [
    {"id": "e\"\u001b", "from": "1.50", "to": "b", "cost": [3, null], "oneway": true, "length": 2, "trench_cost": 0.1}
  ]
}
)");
  EXPECT_EQ(to_json(parse_tree_problem(written)), written);
}

TEST(Json, NamesThePlaceAndTheCause) {
  const auto with = [](const std::string& old, const std::string& text) {
    return replaced(kJson, old, text);
  };
  EXPECT_TRUE(
      refused(with("oneway", "one_way"), R"(edges[0]: unknown field "one_way"; did you mean "oneway"?)"));
  EXPECT_TRUE(refused(with("[3,", "[\"3\","), R"(edges[0].cost[0]: expected a number, but found "3")"));
  EXPECT_TRUE(refused(with("\"to\": \"b\"", "\"to\": \"z\""), R"(edges[0].to: there is no node "z")"));
  EXPECT_TRUE(
      refused(with("\"low\"", "\"lwo\""), R"(nodes[1].level: there is no level "lwo"; did you mean "low"?)"));
  EXPECT_TRUE(refused(with("\"y\"", "\"x\""), "given twice"));
  EXPECT_TRUE(refused(with("\"nodes\": [", R"("nodes": [{"id": "b"}, )"), "an earlier node has the same id"));
  EXPECT_TRUE(refused(with("\"cost\": [3, null],", ""), R"("cost" is missing)"));
  EXPECT_TRUE(refused(with("[3,", "[-3,"), "edges[0]: cost is -3"));
  EXPECT_TRUE(refused(with("\"tree\"", "\"ring\""), R"(only a ring)"));
  EXPECT_TRUE(refused(with("\"tiernet\": 1", "\"tiernet\": 2"), "version is 2"));
  EXPECT_TRUE(refused(with("\"y\": 2,", "\"y\": 2"), "line 3, column"));
  EXPECT_TRUE(refused(with("[3,", "[1e999,"), "line 2, column"));
  EXPECT_TRUE(refused(with("[3, null", "[3, nil"), "line 2, column"));
  EXPECT_TRUE(refused(kJson + "{}", "not valid JSON"));
  EXPECT_TRUE(refused(std::string(100000, '['), "nested 65 levels deep"));
}

TEST(Json, RefusesEveryTruncation) {
  for (std::size_t size = 0; size < kJson.size(); ++size)
    EXPECT_THROW(parse_tree_problem(kJson.substr(0, size)), InputError);
}

TEST(Json, DesignsGoThereAndBack) {
  const TreeProblem problem = parse_tree_problem(kJson);
  const TreeDesign design{
      {Status::feasible, 8, 6, 0.25, {"why"}}, {{0, 0, 1, 0}}, {{0, 1}}, {{1, std::nullopt}}};
  const std::string written = to_json(problem, design);
  EXPECT_TRUE(mentions(written, "\"gap\": 0.25"));
  EXPECT_TRUE(mentions(written, R"({"node": "b", "level": null})"));
  EXPECT_EQ(to_json(problem, resolve(problem, parse_tree_design(written))), written);
}

TEST(Json, APlannersLinkNeedsNoEdgeIndex) {
  const TreeProblem problem = parse_tree_problem(replaced(kStp, "e 2 3 1.5", "E 2 1 4"));
  const std::string design = R"({"links": [{"from": 1, "to": 2, "level": "network"}]})";
  EXPECT_EQ(resolve(problem, parse_tree_design(design)).links.at(0).edge, 1);
  EXPECT_TRUE(refuses([&] { resolve(problem, parse_tree_design(replaced(design, "2", "3"))); },
                      "links[0]: the problem has no edge"));
}

TEST(Stp, ReadsWhatItNeedsAndSkipsTheRest) {
  const TreeProblem problem = parse_tree_problem(kStp);
  EXPECT_EQ(problem.spec().name, "tiny");
  EXPECT_EQ(problem.spec().roots, std::vector{2});
  EXPECT_EQ(problem.node(0).level, 0);
  EXPECT_EQ(problem.node(1).level, std::nullopt);
  EXPECT_EQ(problem.node(1).y, -5);
  EXPECT_EQ(problem.edge(1).cost, std::vector{1.5});
}

TEST(Stp, AnArcMayHaveAWayBack) {
  const std::string arcs = replaced(kStp, "E 1 2 5\ne 2 3 1.5", "A 1 2 5 7\nA 2 3 1 20000");
  EXPECT_TRUE(refused(arcs, "needs a Root"));
  const TreeProblem problem = parse_tree_problem(replaced(arcs, "T 3", "Root 1\nT 3"));
  ASSERT_EQ(problem.edge_count(), 3);
  EXPECT_EQ(problem.spec().roots, std::vector{0});
  EXPECT_TRUE(problem.edge(1).oneway);
  EXPECT_EQ(problem.edge(1).from, 1);
  EXPECT_EQ(problem.edge(1).cost[0], 7);
}

TEST(Stp, NamesTheLineAndTheCause) {
  EXPECT_TRUE(refused(replaced(kStp, "E 1 2", "E 1 4"), "line 9: there is no node 4"));
  EXPECT_TRUE(refused(replaced(kStp, "1.5", "1,500"), "line 10: expected a cost, but found \"1,500\""));
  EXPECT_TRUE(refused(replaced(kStp, "Edges 2", "Edges 3"), "announces 3 edges, but lists 2"));
  EXPECT_TRUE(refused(replaced(kStp, "Nodes 3", "Nodes 4000000000"), "4000000000"));
  EXPECT_TRUE(refused(replaced(kStp, "Coordinates", "MaximumDegrees"), "not supported"));
  EXPECT_TRUE(refused(kStp.substr(0, kStp.find("T 1")), "no END"));
  EXPECT_TRUE(refused("one,two\n", "line 1: a problem in JSON"));
}

TEST(OrLibrary, TellsSteinerFromFacilityLocation) {
  for (const char* text : {"3 2\n1 2 5\n2 3 6\n2\n3 1\n", "3 2 1 2 5 2 3 6 2 3 1"}) {
    const TreeProblem steiner = parse_tree_problem(text);
    EXPECT_EQ(steiner.edge(1).cost, std::vector{6.0});
    EXPECT_EQ(steiner.spec().roots, std::vector{2});
  }
  const TreeProblem sites = parse_tree_problem("2 1\ncapacity 75.\ncapacity 0.\n146\n3.5\n4.5\n");
  EXPECT_EQ(sites.facility_cost(1, 0), 75);
  EXPECT_EQ(sites.node(3).level, 1);
  EXPECT_EQ(sites.edge(3).cost, (std::vector{kNotAllowed, 4.5}));
  EXPECT_TRUE(refused("3 2\n1 2 5\n2 3", "line 3: expected an edge's cost, but the file ends"));
  EXPECT_TRUE(refused("2 1\n1 2 5\n1\n1\n7\n", "line 5"));
}

TEST(Formats, ReadsThePublishedFiles) {
  const std::filesystem::path data = TIERNET_SHARED_DIR "/data";
  if (!exists(data)) GTEST_SKIP() << "../shared is absent";
  for (const char* folder : {"steinlib", "ufl"}) {
    for (const auto& file : std::filesystem::directory_iterator(data / folder)) {
      if (file.path().extension() == ".csv") continue;
      EXPECT_GT(read_tree_problem(file.path()).edge_count(), 0) << file;
    }
  }
  EXPECT_EQ(read_tree_problem(data / "vienna/G207.gr.gz").edge_count(), 52552);
}

}  // namespace
}  // namespace tiernet
