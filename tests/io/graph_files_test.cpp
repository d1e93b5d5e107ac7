// Graphs and sites as NetworkX and other programs write them, and the trees that they pose.
#include <gtest/gtest.h>

#include "io/formats.hpp"

namespace tiernet {
namespace {

TreeSpec tree_posed(const std::string& text, const ReadOptions& options) {
  return std::get<TreeProblem>(parse_problem(text, options)).spec();
}

double least_tree(const std::string& text, const ReadOptions& options) {
  return solve(TreeProblem(tree_posed(text, options))).objective.value_or(-1);
}

constexpr const char* kGrid = R"({"directed": true, "multigraph": false, "graph": {},
  "nodes": [{"id": [0, 0]}, {"id": [0, 1], "home": true}, {"id": [1, 1], "x": NaN}],
  "edges": [{"source": [0, 0], "target": [1, 1], "weight": 2, "Euro": 50},
            {"source": [1, 1], "target": [0, 1], "Euro": 60},
            {"source": [0, 1], "target": [0, 0], "weight": 1.5, "Euro": 70}]})";

TEST(GraphFiles, FlagsPoseATree) {
  EXPECT_EQ(least_tree(kGrid, {{"root", "(0,0)"}, {"customers", "home"}}), 2 + 1);
  EXPECT_EQ(least_tree(kGrid, {{"customers", "(0, 0),(0, 1)"}, {"directed", "no"}}), 1.5);
  EXPECT_EQ(least_tree(kGrid, {{"root", "(0, 1)"}, {"cost-column", "euro"}}), 70 + 50);
  EXPECT_THROW(tree_posed(kGrid, {{"root", "nowhere"}}), InputError);
  EXPECT_THROW(tree_posed(kGrid, {{"problem", "tree"}, {"cost-column", "dollar"}}), InputError);
}

TEST(GraphFiles, TablesPoseATree) {
  EXPECT_EQ(least_tree("u,v,metres\na,b,3\nb,c,4\nb,d,9\n",
                       {{"root", "c"}, {"customers", "a"}, {"cost-column", "metres"}}),
            7);
  const TreeSpec sites = tree_posed("name;x;y;root;load\na;0;0;;2,5\nb;3;4;x;\n", {{"problem", "tree"}});
  EXPECT_EQ(std::tuple(sites.roots.at(0), sites.nodes[0].load, sites.edges.at(0).length),
            std::tuple(1, 2.5, 5));
}

TEST(GraphFiles, DegreesInXAndYAreToldFromAPlane) {
  const auto length = [](const std::string& first, const std::string& second, ReadOptions options) {
    options["problem"] = "tree";
    return tree_posed("graph [ node [ id 0 " + first + " ] node [ id 1 " + second +
                          " ] edge [ source 0 target 1 length NAN ] ]",
                      options)
        .edges.at(0)
        .length;
  };
  EXPECT_NEAR(length("x 10 y 60", "x 10.01 y 60", {}), 0.556, 1e-9);
  EXPECT_NEAR(length("x 10 y 60", "x 10.01 y 60", {{"coordinates", "plane"}}), 0.01, 1e-9);
  EXPECT_NEAR(length("x 0.1 y 0.1", "x 0.4 y 0.5", {}), 0.5, 1e-9);
}

TEST(GraphFiles, AMeshKeepsWeightsAndCapacities) {
  const std::string text =
      "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 weight 7 capacity 3 ] ]";
  const MeshEdge edge = std::get<MeshProblem>(parse_problem(text, {{"problem", "mesh"}})).spec().edges.at(0);
  EXPECT_EQ(std::tuple(edge.unit_cost, edge.capacity), std::tuple(7, 3));
}

TEST(GraphFiles, AHopLimitIsNotSkippedInSilence) {
  const std::string text =
      "NODES (\nA\nB\nC\n)\nLINKS (\nAB ( A B ) 0 0 0 0 ( )\n)\nDEMANDS (\nD ( A B ) 1 10 1\n)\n";
  EXPECT_THROW(parse_problem(text), InputError);
  EXPECT_NO_THROW(parse_problem(text, {{"hop-limits", "no"}}));
}

}  // namespace
}  // namespace tiernet
