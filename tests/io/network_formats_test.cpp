#include <gtest/gtest.h>

#include <set>

#include "support/four_corners.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

using namespace corners;

std::string changed(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

testing::AssertionResult unreadable(const std::string& text, const std::string& message,
                                    const ReadOptions& options = {}) {
  return refuses([&] { parse_problem(text, options); }, message);
}

std::vector<double> ring_costs(const std::string& text) {
  const auto problem = parsed<RingProblem>(text);
  std::vector<double> costs;
  for (const RingEdge& edge : problem.spec().edges) costs.push_back(edge.cost);
  return costs;
}

template <class Kind>
void expect_round_trip(const char* text, const char* design_text, double cost, const std::string& part) {
  const std::string json = to_json(parsed<Kind>(text));
  const auto problem = parsed<Kind>(json);
  EXPECT_EQ(to_json(problem), json);
  const std::string design = to_json(problem, parse_design(design_text, problem));
  EXPECT_TRUE(mentions(design, part));
  const CheckResult result = check(problem, parse_design(design, problem));
  EXPECT_TRUE(result.violations.empty());
  EXPECT_EQ(result.objective, cost);
}

TEST(NetworkJson, ProblemsAndDesignsReadBack) {
  expect_round_trip<RingProblem>(kRing, kRingDesign, kRingCost, R"("ring": ["a", "b", "c"])");
  expect_round_trip<ProtectionProblem>(kProtection, kProtectionDesign, kProtectionCost,
                                       R"("chords": [4, 5])");
  expect_round_trip<MeshProblem>(kMesh, kMeshDesign, kMeshCost, R"("nodes": ["a", "b", "c"])");
  expect_round_trip<HubsProblem>(kHubs, kHubsDesign, kHubsCost, R"("layer": "access")");
}

TEST(NetworkJson, NamesMistakes) {
  EXPECT_TRUE(unreadable(changed(kRing, "max_length", "max_lenght"), R"(did you mean "max_length"?)"));
  EXPECT_TRUE(unreadable(std::string("// note\n") + kRing, "not valid JSON"));
  EXPECT_TRUE(
      unreadable(changed(kHubs, "star", "stra"), R"(access: unknown value "stra"; did you mean "star"?)"));
  EXPECT_TRUE(unreadable(changed(kHubs, "[9, 1]", "[9]"), "edges[0].cost: expected two costs"));
  EXPECT_TRUE(
      unreadable(changed(kMesh, R"("from": "x")", R"("from": "a")"), "demands[0].from: there is no group"));
  EXPECT_TRUE(refuses([] { parse_design(R"({"ring": ["a", "e"]})", parsed<RingProblem>(kRing)); },
                      "ring[1]: there is no node"));
  EXPECT_TRUE(refuses([] { parse_design(R"({"problem": "mesh"})", parsed<RingProblem>(kRing)); },
                      R"(expected "ring")"));
}

TEST(ReadOptions, ApplyOrAreRefused) {
  EXPECT_EQ(parsed<HubsProblem>(kHubs, {{"access", "full"}}).spec().access, Topology::full);
  EXPECT_TRUE(unreadable(kHubs, "--scheme does not apply", {{"scheme", "ring"}}));
  EXPECT_TRUE(unreadable(kRing, "cannot pose a mesh problem", {{"problem", "mesh"}}));
  EXPECT_TRUE(unreadable(kProtection, "did you mean \"scheme\"", {{"schema", "ring"}}));
  EXPECT_TRUE(unreadable(kProtection, "must be a whole number", {{"max-cycle-links", "3.5"}}));
}

std::string three_cities(const std::string& weights, const std::string& type = "TSP") {
  return "NAME: three\nTYPE : " + type + "\nDIMENSION:3\nEDGE_WEIGHT_TYPE : " + weights + "\n";
}
constexpr const char* kThreePoints = "EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4.2\n3 10.5 0";

TEST(Tsplib, RoundsEachWeightTypeItsOwnWay) {
  const auto costs = [](const char* type) {
    return ring_costs(changed(three_cities(kThreePoints), "EUC_2D", type));
  };
  EXPECT_EQ(costs("EUC_2D"), (std::vector<double>{5, 11, 9}));
  EXPECT_EQ(costs("CEIL_2D"), (std::vector<double>{6, 11, 9}));
  EXPECT_EQ(costs("MAN_2D"), (std::vector<double>{7, 11, 12}));
  EXPECT_EQ(costs("MAX_2D"), (std::vector<double>{4, 11, 8}));
  EXPECT_EQ(costs("ATT"), (std::vector<double>{2, 4, 3}));
  EXPECT_EQ(costs("GEO")[1], 1207);  // 10 degrees and 50 minutes along a meridian.
  EXPECT_EQ(ring_costs(three_cities("EUC_3D\nNODE_COORD_SECTION\n1 0 0 0\n2 2 3 6\n3 0 0 1"))[0], 7);
}

TEST(Tsplib, ReadsEveryMatrixLayout) {
  for (const char* layout : {"FULL_MATRIX\n0 1 2 3 1 0 4 5 2 4 0 6\n3 5 6 0", "UPPER_ROW\n1 2 3 4 5 6",
                             "LOWER_COL\n1 2 3 4 5 6", "LOWER_ROW\n1 2 4 3 5 6", "UPPER_COL\n1 2 4 3 5 6",
                             "UPPER_DIAG_ROW\n0 1 2 3 0 4 5 0 6 0", "LOWER_DIAG_COL\n0 1 2 3 0 4 5 0 6 0",
                             "LOWER_DIAG_ROW\n0 1 0 2 4 0 3 5 6 0", "UPPER_DIAG_COL\n0 1 0 2 4 0 3 5 6 0"}) {
    const std::string text = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " +
                             changed(layout, "\n", "\nEDGE_WEIGHT_SECTION\n");
    EXPECT_EQ(ring_costs(text), (std::vector<double>{1, 2, 3, 4, 5, 6})) << layout;
  }
}

TEST(Tsplib, PosesSetsScoresAndHubs) {
  const RingSpec sets = parsed<RingProblem>(three_cities(kThreePoints, "GTSP") +
                                            "GTSP_SETS: 2\nGTSP_SET_SECTION\n1 2 -1\n2 1 3 -1\nEOF")
                            .spec();
  EXPECT_EQ(sets.nodes[2].group, 1);
  EXPECT_FALSE(sets.nodes[2].required);
  const auto scores =
      parsed<RingProblem>(three_cities(kThreePoints, "OP") +
                          "COST_LIMIT: 25\nNODE_SCORE_SECTION\n1 1\n2 2\n3 4\nDEPOT_SECTION\n2\n-1");
  EXPECT_TRUE(scores.node(1).required && !scores.node(0).required);
  EXPECT_EQ(scores.spec().max_length, 25);
  EXPECT_EQ(check(scores, parse_design(R"({"ring": [1, 2, 3]})", scores)).objective, -7);
  const auto hubs = parsed<HubsProblem>(three_cities(kThreePoints),
                                        {{"access", "tree"}, {"backbone-cost", "3"}, {"traffic", "2"}});
  EXPECT_EQ(hubs.edge(0).cost, (std::array{15.0, 5.0}));
  EXPECT_EQ(hubs.spec().demands.size(), 3);
}

TEST(Tsplib, RefusesByName) {
  const std::string text = three_cities(kThreePoints);
  EXPECT_TRUE(unreadable(three_cities(kThreePoints, "ATSP"), "line 2: TYPE \"ATSP\" is not supported"));
  EXPECT_TRUE(unreadable(text + "FIXED_EDGES_SECTION\n1 2\n-1", "\"FIXED_EDGES_SECTION\" is not supported"));
  EXPECT_TRUE(unreadable(changed(text, ":3", ": 4000000000"), "the limit is 3000"));
  EXPECT_TRUE(unreadable(changed(text, ":3", ":4"), "but the file ends"));
  EXPECT_TRUE(unreadable(changed(text, ":3", ":2"), "line 8: there is more data"));
  EXPECT_TRUE(unreadable(
      three_cities("EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 9 0 3 2 3 0"),
      "asymmetric"));
}

TEST(SitesCsv, ReadsTablesAsPeopleSaveThem) {
  const std::string plain = to_json(parsed<HubsProblem>("name,x,y,hub_cost\nA,0,0.5,7\nB,3,4.5,\n"));
  EXPECT_TRUE(mentions(plain, R"("cost": [5, 5])"));
  EXPECT_TRUE(mentions(plain, R"("hub_cost": 7)"));
  EXPECT_EQ(to_json(parsed<HubsProblem>("2024 sites\n\nY (m);X (m);Name;Hub cost\n0,5;0;A;7\n4,5;3;\"B\"\n")),
            plain);
  EXPECT_NEAR(parsed<HubsProblem>("lat\tlon\n0\t0\n0\t1").edge(0).cost[0], 111.195, 1e-9);
  EXPECT_EQ(parsed<HubsProblem>("u,v\n0,0\n0,2", {{"x-column", "u"}, {"y-column", "v"}}).edge(0).cost[0], 2);
  EXPECT_EQ(std::get<HubsProblem>(parse_problem("id,x,y\nA,0,0\nA,1,1")).spec().nodes.at(1).id, "A#2");
  EXPECT_TRUE(unreadable("id,x,y\nA,1,2\nTotal,1,2", "line 3: this row looks like totals"));
  EXPECT_TRUE(unreadable("x;y\n1,234;5", "line 2: x is \"1,234\", but must be clear about its decimals"));
  EXPECT_TRUE(unreadable("x,y\n1,\n", "line 2: y is \"\""));
}

constexpr const char* kNative = R"(?SNDlib native format; type: network; version: 1.0
NODES ( P ( 300 0 ) # first
  Q (303 4) )
LINKS ( L ( P Q ) 5 0 2 30 ( 10 20 40 60 ) )
DEMANDS ( D ( Q P ) 1 7.5 UNLIMITED
))";

TEST(Sndlib, NativeAndXmlPoseTheSameProblems) {
  const std::string xml = R"(<network><networkStructure><nodes>
    <node id="P"><coordinates><x>300</x><y>0</y></coordinates></node><node id="Q"><coordinates><x>303</x><y>4</y></coordinates></node>
    </nodes><links><link id="L"><source>P</source><target>Q</target><routingCost>2</routingCost><setupCost>30</setupCost>
    <preInstalledModule><capacity>5</capacity><cost>0</cost></preInstalledModule><additionalModules>
    <addModule><capacity>10</capacity><cost>20</cost></addModule><addModule><capacity>40</capacity><cost>60</cost></addModule>
    </additionalModules></link></links></networkStructure>
    <demands><demand><source>Q</source><target>P</target><demandValue>7.5</demandValue></demand></demands></network>)";
  for (const std::string& text : {std::string(kNative), xml}) {
    EXPECT_TRUE(mentions(to_json(parsed<MeshProblem>(text, {{"problem", "mesh"}})),
                         R"("cost": 30, "unit_cost": 3.5})"));
    EXPECT_TRUE(mentions(to_json(parsed<MeshProblem>(text, {{"problem", "mesh"}, {"capacities", "yes"}})),
                         R"("cost": 90, "unit_cost": 2, "capacity": 45)"));
    const auto protection = parsed<ProtectionProblem>(text, {{"costs", "length"}, {"demand-unit", "2"}});
    EXPECT_EQ(protection.edge(0).unit_cost, 5);
    EXPECT_EQ(protection.spec().demands[0].volume, 4);
    EXPECT_EQ(parsed<ProtectionProblem>(text, {{"demands", "uniform"}}).spec().demands[0].volume, 1);
  }
  EXPECT_TRUE(unreadable(changed(kNative, "( P Q )", "( P R )"), "line 4: there is no node \"R\""));
  EXPECT_TRUE(unreadable(changed(xml, "<target>Q", "<target>R"), "line 3: there is no node \"R\""));
  EXPECT_TRUE(unreadable(xml.substr(0, 200), "not well-formed XML"));
}

TEST(GraphFormats, GmlGraphmlAndNodeLinkAgree) {
  const std::string gml = R"(Creator "x"
graph [ node [ id 0 label "K&#246;ln &amp; co" Longitude 7 Latitude 51 ] node [ id 1 label "None" ]
  edge [ source 0 target 2 ] node [ id 2 label "None" ] ])";
  const std::string graphml =
      R"(<graphml><key id="l" attr.name="label"/><key id="x" attr.name="Longitude"/><key id="y" attr.name="Latitude"/>
    <graph><node id="0"><data key="l">Köln &amp; co</data><data key="x">7</data><data key="y">51</data></node>
    <node id="1"><data key="l">None</data></node><node id="2"><data key="l">None</data></node><edge source="0" target="2"/></graph></graphml>)";
  const std::string node_link = R"({"directed": false, "links": [{"source": 0, "target": 2}], "nodes": [
    {"id": 0, "label": "Köln & co", "longitude": 7, "latitude": 51}, {"id": 1, "label": "None", "tags": []}, {"id": 2, "label": "None"}]})";
  const std::string json = to_json(parsed<ProtectionProblem>(gml));
  EXPECT_TRUE(mentions(json, R"json({"from": "Köln & co", "to": "None (2)"})json"));
  EXPECT_EQ(to_json(parsed<ProtectionProblem>(graphml)), json);
  EXPECT_EQ(to_json(parsed<ProtectionProblem>(node_link)), json);
  EXPECT_TRUE(unreadable(gml, "node \"None (2)\" has no length", {{"costs", "length"}}));
  EXPECT_TRUE(unreadable(gml, "--capacities does not apply", {{"problem", "mesh"}, {"capacities", "yes"}}));
  EXPECT_TRUE(unreadable(gml.substr(0, gml.size() - 1), "line 3: the file ends inside \"graph\""));
}

TEST(PublishedFiles, AllAreReadAndTwinsAgree) {
  const std::filesystem::path data = TIERNET_SHARED_DIR "/data";
  if (!std::filesystem::exists(data)) GTEST_SKIP() << data << " is absent";
  for (const char* folder : {"tsplib", "gtsplib", "oplib", "sndlib", "topology-zoo"}) {
    for (const auto& entry : std::filesystem::directory_iterator(data / folder)) {
      std::filesystem::path path = entry.path();
      if (path.filename() == "optima.csv") continue;
      EXPECT_GT(std::visit([](const auto& problem) { return problem.edge_count(); }, read_problem(path)), 10)
          << path;
      if (path.extension() != ".xml" && path.extension() != ".graphml") continue;
      // Twins list their links in different orders.
      const auto prices = [&] {
        const auto mesh = std::get<MeshProblem>(read_problem(path, {{"problem", "mesh"}}));
        std::multiset<std::pair<double, double>> found;
        for (const MeshEdge& edge : mesh.spec().edges) found.emplace(edge.cost, edge.unit_cost);
        return found;
      };
      const auto from_xml = prices();
      path.replace_extension(path.extension() == ".xml" ? ".txt" : ".gml");
      EXPECT_TRUE(prices() == from_xml) << path;
    }
  }
}

}  // namespace
}  // namespace tiernet
