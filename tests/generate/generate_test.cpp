#include "generate/generate.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "graph/union_find.hpp"
#include "io/formats.hpp"
#include "support/messages.hpp"
#include "support/parsed_tree.hpp"
#include "tiernet/io.hpp"

namespace tiernet {
namespace {

int customers(const TreeSpec& spec, int level) {
  return static_cast<int>(std::ranges::count(spec.nodes, level, &TreeNode::level));
}

template <class Recipe>
void expect_connected_and_repeatable(Recipe recipe) {
  for (const int nodes : {2, 3, 7, 50, 1000}) {
    for (recipe.seed = 0; recipe.seed < 10; ++recipe.seed) {
      recipe.nodes = nodes;
      const TreeProblem problem(generate(recipe));
      UnionFind parts(nodes);
      int joins = 0;
      for (const TreeEdge& edge : problem.spec().edges) joins += parts.unite(edge.from, edge.to);
      EXPECT_EQ(joins, nodes - 1);
    }
  }
  TreeSpec first = generate(recipe);
  EXPECT_TRUE(to_json(TreeProblem(first)) == to_json(TreeProblem(generate(recipe))));
  ++recipe.seed;
  TreeSpec second = generate(recipe);
  second.name = first.name;
  EXPECT_FALSE(to_json(TreeProblem(first)) == to_json(TreeProblem(second)));
}

TEST(Generate, EveryFamilyIsConnectedAndRepeatable) {
  expect_connected_and_repeatable(MultiLevelRecipe());
  expect_connected_and_repeatable(TwoLevelRecipe());
  expect_connected_and_repeatable(StreetsRecipe());
  expect_connected_and_repeatable(TrunkPathRecipe{.free_ends = true, .transshipment = true});
}

TEST(Generate, MultiLevelFollowsItsRecipe) {
  MultiLevelRecipe recipe;
  recipe.uneven = true;
  const TreeSpec spec = generate(recipe);
  EXPECT_EQ(spec.edges.size(), 1400);
  for (int level = 0; level < 4; ++level) EXPECT_EQ(customers(spec, level), 40 * (level + 1));
  for (const TreeEdge& edge : spec.edges)
    EXPECT_NEAR(edge.cost[2], 0.7 * edge.cost[1], 0.2 * edge.cost[1] + 1);
  recipe.edges = 10;
  EXPECT_TRUE(refuses([&] { generate(recipe); }, "edges is 10, but must be from 399"));
}

TEST(Generate, TwoLevelKeepsASteinerFilesGraphAndTerminals) {
  const TreeSpec spec =
      generate(TwoLevelRecipe(), parse_tree_problem("4 3\n1 2 2\n2 3 4\n3 4 6\n3\n4 1 2\n"));
  EXPECT_EQ(spec.nodes[3].level, 0);
  EXPECT_EQ(customers(spec, 1), 2);
  EXPECT_EQ(spec.nodes[0].facility_cost, std::vector{200.0});
  EXPECT_EQ(TreeProblem(spec).facility_cost(2, 0), kNotAllowed);
  EXPECT_EQ(spec.edges[1].cost[0], 400);
  EXPECT_NEAR(spec.edges[1].cost[1], 150, 50);
}

TEST(Generate, StreetsAreSparse) {
  const TreeSpec spec = generate(StreetsRecipe());
  EXPECT_NEAR(static_cast<double>(spec.edges.size()), 1350, 100);
  EXPECT_EQ(customers(spec, 0) + customers(spec, 1) + customers(spec, 2), 200);
}

TEST(Generate, ACityIsSizedAndCanBeServed) {
  for (const int buildings : {1, 300}) {
    const TreeProblem city = generate(CityRecipe{buildings, 5});
    EXPECT_EQ(to_json(city), to_json(generate(CityRecipe{buildings, 5})));
    EXPECT_NE(to_json(city), to_json(generate(CityRecipe{buildings, 6})));
    SolveOptions options;
    options.gap = 1;
    const TreeDesign design = solve(city, options);
    EXPECT_EQ(design.customers.size(), buildings);
    EXPECT_TRUE(design.link_sizes.at(0).type && design.facility_sizes.at(0).type);
  }
  EXPECT_THROW(generate(CityRecipe{0}), InputError);
}

TEST(Generate, AProtectedCityReliesOnItsDeadEndsOnly) {
  const TreeProblem city =
      generate(CityRecipe{.buildings = 300, .prize = 9, .budget = 1e6, .max_cut_load = 0});
  EXPECT_EQ(city.goals().budget, 1e6);
  EXPECT_EQ(city.spec().nodes.back().prize, 9);
  const auto pieces_without = [&](int cut) {
    UnionFind joined(city.node_count());
    int pieces = city.node_count();
    for (int edge = 0; edge < city.edge_count(); ++edge) {
      if (edge != cut && joined.unite(city.edge(edge).from, city.edge(edge).to)) --pieces;
    }
    return pieces;
  };
  for (int edge = 0; edge < city.edge_count(); ++edge)
    EXPECT_EQ(city.is_reliable(edge), !city.edge(edge).oneway && pieces_without(edge) > 1);
}

}  // namespace
}  // namespace tiernet
