#include "generate/networks.hpp"

#include <gtest/gtest.h>

#include "support/messages.hpp"
#include "tiernet/io.hpp"

namespace tiernet {
namespace {

template <class Recipe>
void expect_seeded(Recipe recipe) {
  const auto json = [&] { return to_json(Validated<decltype(generate(recipe))>(generate(recipe))); };
  const std::string first = json();
  EXPECT_TRUE(json() == first);
  ++recipe.seed;
  EXPECT_FALSE(json() == first);
  recipe.nodes = 2'000'000'000;
  EXPECT_TRUE(refuses(json, "the number of nodes"));
}

TEST(GenerateNetworks, EachFamilyIsValidAndFollowsItsSeed) {
  expect_seeded(QuadraticRingRecipe());
  expect_seeded(MetroRingsRecipe());
  expect_seeded(PCyclesRecipe());
  expect_seeded(GeneralisedMeshRecipe());
  expect_seeded(FullFullRecipe());
  expect_seeded(MeshMeshRecipe());
  expect_seeded(RingStarRecipe());
  expect_seeded(SitesRecipe());
}

TEST(GenerateNetworks, FollowsThePapersFormulas) {
  EXPECT_EQ(generate(QuadraticRingRecipe{50, 1, {}, 0}).max_length, 375);
  const HubsSpec mesh = generate(MeshMeshRecipe{50, 2, 0});
  EXPECT_EQ(mesh.cluster_size.min, 5);
  EXPECT_EQ(mesh.clusters.min, 6);
  EXPECT_EQ(mesh.clusters.max, 10);
  EXPECT_EQ(mesh.edges[0].cost[0], 100 * mesh.edges[0].unit_cost[0]);
  EXPECT_EQ(generate(PCyclesRecipe{12, 20, 0}).edges.size(), 20);
}

}  // namespace
}  // namespace tiernet
