#include "io/formats.hpp"
#include "io/tables/csv_writer.hpp"
#include "io/tables/design_table.hpp"
#include "support/messages.hpp"
#include "support/parsed_tree.hpp"
#include "support/scratch_folder.hpp"

namespace tiernet {
namespace {

constexpr const char* kEdges = "from,to,cost_high,cost_low,oneway\na,Mühle,1200.5,3,no\nMühle,c,,40,yes\n";
constexpr const char* kNodes =
    "id,root,level,prize,facility_cost\na,yes,,,none\nMühle,,high,,7\nc,,low,2500,\n";

class Tables : public testing::Test {
 protected:
  std::string posed(const std::string& edges, ReadOptions options,
                    const std::map<std::string, std::string>& tables) const {
    for (const auto& [flag, text] : tables) options[flag] = folder.write(flag + ".csv", text).string();
    return json_of(read_problem(folder.write("edges.csv", edges), options));
  }
  std::string tree(const std::string& edges, const std::string& nodes = kNodes,
                   ReadOptions options = {}) const {
    options.emplace("levels", "high,low");
    return posed(edges, options, {{"nodes", nodes}});
  }
  testing::AssertionResult is_refused(const std::string& edges, const std::string& nodes,
                                      const std::string& part) const {
    return refuses([&] { tree(edges, nodes); }, part);
  }
  static std::string json_of(const Problem& problem) {
    return std::visit([](const auto& any) { return to_json(any); }, problem);
  }
  static std::string clean(const std::string& fields) {
    return json_of(parse_problem(R"({"tiernet": 1, )" + fields + "}"));
  }

  ScratchFolder folder;
};

TEST_F(Tables, PoseTheSameTreeAsJson) {
  EXPECT_EQ(tree(kEdges, kNodes, {{"facility-capacity", "50"}, {"strict-tree", "yes"}}), clean(R"(
    "problem": "tree", "levels": ["high", "low"], "roots": "a", "facility_capacity": [50], "strict_tree": true,
    "nodes": [{"id": "a", "facility_cost": [null]}, {"id": "Mühle", "level": "high", "facility_cost": 7},
              {"id": "c", "level": "low", "prize": 2500}],
    "edges": [{"from": "a", "to": "Mühle", "cost": [1200.5, 3]},
              {"from": "Mühle", "to": "c", "cost": [null, 40], "oneway": true}])"));
  EXPECT_TRUE(mentions(tree(kEdges, "id,trunk_from,trunk_to\na,x,\nMühle,,x\nc,,\n"),
                       R"("trunk_path": {"from": ["a"], "to": ["Mühle"]})"));
}

TEST_F(Tables, PoseTheOtherKinds) {
  const std::string demands = "from,to,volume\na,b,2\n", pairs = "from,to,revenue\na,b,-1\n";
  EXPECT_EQ(posed("from,to,cost\na,b,-3\n", {{"problem", "ring"}, {"max-length", "9"}},
                  {{"nodes", "id,revenue,required,group\na,4,yes,g\nb,,,\n"}, {"pair-revenues", pairs}}),
            clean(R"(
    "problem": "ring", "max_length": 9, "nodes": [{"id": "a", "revenue": 4, "required": true, "group": "g"}, {"id": "b"}],
    "edges": [{"from": "a", "to": "b", "cost": -3}], "pairs": [{"from": "a", "to": "b", "revenue": -1}])"));
  const std::string two_nodes =
      R"("nodes": [{"id": "a"}, {"id": "b"}], "demands": [{"from": "a", "to": "b", "volume": 2}], )";
  EXPECT_EQ(
      posed("source,target,working\na,b,1\n", {{"problem", "protection"}}, {{"demands", demands}}),
      clean(two_nodes + R"("problem": "protection", "edges": [{"from": "a", "to": "b", "working": 1}])"));
  EXPECT_EQ(posed("from,to,cost,capacity\na,b,5,8\n", {{"problem", "mesh"}}, {{"demands", demands}}),
            clean(two_nodes +
                  R"("problem": "mesh", "edges": [{"from": "a", "to": "b", "cost": 5, "capacity": 8}])"));
  EXPECT_EQ(posed("from,to,backbone cost,cost_access\na,b,none,1\n",
                  {{"problem", "hubs"}, {"backbone", "tree"}}, {{"demands", demands}}),
            clean(two_nodes + R"("problem": "hubs", "backbone": "tree", "access": "star",
                                 "edges": [{"from": "a", "to": "b", "cost": [null, 1]}])"));
}

TEST_F(Tables, GiveTheSameHoweverTheyAreSaved) {
  const std::string expected = tree(kEdges);
  for (const char* saved :
       {"sep=;\r\nFrom;To;Cost high (EUR);COST-LOW;One "
        "way\r\na;M\xfchle;1.200,5;3;FALSCH\r\n;;;;\r\nM\xfchle;c;;40;WAHR\r\n",
        "\xef\xbb\xbfLinks, from the survey\n\nto\tcost_low\tfrom\tcost_high\toneway\tnote\nMühle\t3\ta\t1 "
        "200,5\t0\tx\nc\t40\tMühle\t\t1\n",
        "from,to,cost_high,cost_low,oneway,\n\"a\" , \"Mühle\",\"1,200.5\", 3 ,No,\n\nMühle,c,NONE,40,Yes,",
        "| from | to | cost_high | cost_low | oneway |\n|---|---|---|---|---|\n| a | Mühle | 1200.5 | 3 | no "
        "|\n| Mühle | c | | 40 | yes |\n",
        "from  to     cost_high cost_low oneway\na     Mühle  1200,5    3        no\nMühle c      none      "
        "40       yes\n"}) {
    EXPECT_EQ(tree(saved), expected) << saved;
  }
  std::string wide = "\xff\xfe";
  for (const char c : std::string("ID\tROOT\tLEVEL\tPRIZE\tFACILITY "
                                  "COST\na\tTRUE\t\t\tnone\nM\xfchle\t\tHigh\t\t7\nc\t\tLOW\t2500\n"))
    wide += {c, '\0'};
  EXPECT_EQ(tree(kEdges, wide), expected);
}

TEST_F(Tables, NameWhatIsAmbiguous) {
  const std::string edges = "from;to;cost_high;cost_low\na;c;1.200;3\n";
  EXPECT_TRUE(is_refused(edges, kNodes,
                         R"(edges.csv: line 2: cost_high is "1.200", but must be clear about its decimals)"));
  EXPECT_TRUE(is_refused(edges + "a;c;1,5;2.5\n", kNodes, "clear about its decimals"));
  EXPECT_TRUE(mentions(tree(edges + "a;c;1,5;2\n"), "[1200, 3]"));
  EXPECT_TRUE(mentions(tree(edges, kNodes, {{"decimal-mark", "point"}}), "[1.2, 3]"));
  EXPECT_TRUE(refuses([&] { posed(kEdges, {}, {{"nodes", kNodes}}); }, "--levels high,low"));
  EXPECT_TRUE(
      is_refused(std::string(kEdges) + "Total,,1200.5,43\n", kNodes, "line 4: this row looks like totals"));
  EXPECT_TRUE(is_refused("from,to,source,cost_high,cost_low\na,c,b,1,1\n", kNodes,
                         R"("from" and "source" both give from)"));
}

TEST_F(Tables, NameTheFileTheLineAndTheSlip) {
  EXPECT_TRUE(
      is_refused("from,to,cost_high,cost_low,lenght\na,c,1,1,1\n", kNodes, R"(did you mean "length"?)"));
  EXPECT_TRUE(is_refused("form,to,cost_high,cost_low\na,c,1,1\n", kNodes, R"(did you mean "from"?)"));
  EXPECT_TRUE(is_refused(kEdges, "id,root,level,price\n",
                         R"(nodes.csv: line 1: unknown column "price"; did you mean "prize"?)"));
  EXPECT_TRUE(is_refused("from,to,cost_high\na,c,1\n", kNodes, R"(the column "cost_low" is missing)"));
  EXPECT_TRUE(is_refused(std::string(kEdges) + "\nA,c,1,1\n", kNodes,
                         R"(edges.csv: line 5: from: there is no node "A"; did you mean "a"?)"));
  EXPECT_TRUE(is_refused(std::string(kEdges) + "Mu\xcc\x88hle,c,1,1\n", kNodes, "accents"));
  EXPECT_TRUE(is_refused(std::string(kEdges) + "a,c,-1,1\n", kNodes, "edges.csv: line 4: cost is -1"));
  EXPECT_TRUE(is_refused(kEdges, std::string(kNodes) + "c\n",
                         R"(nodes.csv: line 5 ("c"): an earlier node has the same id)"));
  EXPECT_TRUE(is_refused(kEdges, "id,level\na,low\n", "nodes.csv: no node has yes in a column root"));
  EXPECT_EQ(tree("from,to,cost_high,cost_low,oneway,Street\na,Mühle,1200.5,3,no,High\nMühle,c,,40,yes,Low\n",
                 kNodes, {{"ignore-columns", "street"}}),
            tree(kEdges));
  EXPECT_TRUE(refuses([] { parse_problem("x,y,hub_cots\n0,0,1\n"); }, R"(did you mean "hub_cost"?)"));
}

TEST_F(Tables, RefuseWhatWouldSilentlyPoseAnotherProblem) {
  const std::string header = "from,to,cost_high,cost_low,note\n";
  EXPECT_TRUE(
      is_refused(header + "a,c,1,1,\"old\na,c,9,9,the \"new\" road\n", kNodes, "line 2: a quote opens here"));
  EXPECT_TRUE(is_refused(header + "a,c,1,1,\"\na,c,9,9,\"\n", kNodes, "line 2: a quote opens here"));
  EXPECT_NO_THROW(tree(header + "a,c,1,1,\"two, long\nlines\"\na,c,9,9,5\" duct\n"));
  EXPECT_TRUE(is_refused("from,to,cost high (EUR/m),cost_low\na,c,1,1\n", kNodes, "looks like a rate"));
  EXPECT_TRUE(
      is_refused(kEdges, "id,root,level,load\na,yes,,0\nc,,,3\n", "line 3: it has a load but no level"));
  EXPECT_TRUE(refuses(
      [&] {
        tree(kEdges, kNodes, {{"reach", "1,1"}});
      },
      R"(--reach needs the column "length")"));
  EXPECT_TRUE(refuses([] { parse_problem("x,y,hub\n0,0,no\n"); }, "no meaning in a table of sites"));
  EXPECT_NO_THROW(parse_problem("x,y,hub\n0,0,no\n", {{"ignore-columns", "Hub"}}));
}

TEST_F(Tables, FindIdsThatPandasHasMadeFractions) {
  const TreeProblem problem = parse_tree_problem("2 1\n1 2 5\n2\n1 2\n");
  const CheckResult checked =
      check(problem, read_design(folder.write("own.csv", ",from,to\n0,1.0,2.0\n"), problem));
  EXPECT_TRUE(checked.violations.empty());
  EXPECT_EQ(checked.objective, 5);
}

TEST_F(Tables, HoldTheDesignsOfEveryKind) {
  const std::filesystem::path samples = TIERNET_SAMPLES_DIR;
  for (const std::string kind : {"tree", "trunk", "ring", "protection", "mesh", "hubs"}) {
    const auto round_trip = [&](const auto& problem) {
      const auto design = read_design(samples / "design" / (kind + ".json"), problem);
      const std::string table = to_csv(problem, design);
      const auto again = read_design(folder.write("design.csv", table), problem);
      EXPECT_EQ(to_csv(problem, again), table);
      EXPECT_TRUE(check(problem, again).violations.empty()) << table;
      EXPECT_EQ(check(problem, again).objective, design.objective) << kind;
    };
    std::visit(round_trip, read_problem(samples / "problem-json" / (kind + ".json")));
  }
}

TEST_F(Tables, TakeAPlannersOwnListOfLinks) {
  const TreeProblem problem = parse_tree_problem(tree(kEdges));
  const auto read = [&](const std::string& text) {
    return read_design(folder.write("own.csv", text), problem);
  };
  EXPECT_EQ(check(problem, read("From;To;Level\na;Mühle;high\n")).objective, 1200.5 + 2500);
  EXPECT_TRUE(refuses([&] { read("from,to,level\n\na,c,high\n"); },
                      "own.csv: line 3: the problem has no edge between"));
  EXPECT_TRUE(refuses([&] { read("item,node,level\nfacilty,a,low\n"); }, R"(did you mean "facility"?)"));
}

TEST_F(Tables, KeepTextAsText) {
  const std::vector<std::string> ids = {"=1+1",    "+x",           "-x",  "@SUM(A1)",
                                        "\t=x",    "a,\"b\";\nc",  "'=x", "'s-Hertogenbosch",
                                        "padded ", "two\r\nlines", "<b>"};
  TreeSpec spec = numbered_steiner_nodes(static_cast<int>(ids.size()));
  spec.levels = {"=level"};
  spec.roots = {0};
  for (int node = 0; node < std::ssize(ids); ++node) {
    spec.nodes[node].id = ids[node];
    spec.nodes[node].level = 0;
    if (node > 0) spec.edges.push_back({node - 1, node, {1}, false, 0, 0, ids[node]});
  }
  const TreeProblem problem(spec);
  const TreeDesign design = solve(problem);
  const std::string table = to_csv(problem, design);
  for (const char* formula : {",=", ",\"=", ",+", ",\"+", ",-", ",\"-", ",@", ",\"@", ",\t", ",\"\t"})
    EXPECT_FALSE(mentions(table, formula));
  EXPECT_TRUE(mentions(table, ",'s-Hertogenbosch,"));
  EXPECT_EQ(to_csv(problem, read_design(folder.write("design.csv", table), problem)), table);
  EXPECT_EQ(csv_file("ü"), "\xef\xbb\xbfü");
}

}  // namespace
}  // namespace tiernet
