#include <gtest/gtest.h>

#include "support/messages.hpp"
#include "support/scratch_folder.hpp"
#include "tiernet/io.hpp"

namespace tiernet {
namespace {

class CatalogueTables : public ::testing::Test {
 protected:
  TreeProblem read(const std::string& cables, ReadOptions options = {}) const {
    options.insert({{"levels", "high,low"}, {"link-types", folder.write("cables.csv", cables)}});
    options.emplace("nodes", folder.write("nodes.csv", "id,root,level\na,yes,\nb,,low\n"));
    return std::get<TreeProblem>(
        read_problem(folder.write("edges.csv", "from,to,cost_high,cost_low,length\na,b,1,1,10\n"), options));
  }

  ScratchFolder folder;
};

TEST_F(CatalogueTables, SizeAProblemWithItsFlags) {
  const TreeProblem problem =
      read("Level;Name;Capacity;Cost (EUR/m);drop\nlow;thin;2,5;1;0,01\nlow;thick;none;3;\n",
           {{"facility-types", folder.write("boxes.csv", "name,capacity,cost\nbox,8,100\n")},
            {"max-drop", "none,5"},
            {"drop-exponent", "1,2"},
            {"simultaneity", "none,0.62:1"}});
  EXPECT_TRUE(problem.link_types(0).empty());
  const LinkType& thin = problem.link_types(1)[0];
  EXPECT_EQ(std::tie(thin.name, thin.capacity, thin.cost, thin.drop), std::tuple("thin", 2.5, 1, 0.01));
  EXPECT_EQ(problem.link_types(1)[1].capacity, kNoLimit);
  EXPECT_EQ(problem.facility_types(0)[0].cost, 100);
  EXPECT_EQ(std::tuple(problem.max_drop(1), problem.drop_exponent(1), problem.simultaneity(1).floor),
            std::tuple(5, 2, 0.62));
}

TEST_F(CatalogueTables, MistakesAreNamed) {
  const auto refused = [&](const std::string& cables, const std::string& part) {
    return refuses([&] { read(cables); }, part);
  };
  EXPECT_TRUE(refused("level,name,cost\nlo,a,1\n", R"(cables.csv: line 2: the level cannot be "lo")"));
  EXPECT_TRUE(refused("level,name,cost\nlow,a,1\nlow,a,2\n", "line 3: an earlier type"));
  EXPECT_TRUE(refused("level,name,cost\nlow,a,-1\n", "0 or more"));
  EXPECT_TRUE(refused("level,name,cost,capacty\nlow,a,1,2\n", R"(did you mean "capacity")"));
  EXPECT_TRUE(refused("level,name,cost (EUR/km)\nlow,a,1\n", "per unit of the edges' length"));
  EXPECT_TRUE(refuses(
      [&] {
        read("level,name,cost\nlow,a,1\n", {{"simultaneity", "0.5"}});
      },
      "FLOOR:EXPONENT"));
}

TEST_F(CatalogueTables, AnErrorInAnotherTableCarriesItsPlaceAsData) {
  const std::string nodes = folder.write("faulty.csv", "id,root,level,load\na,yes,,\nb,,low,-4\n");
  try {
    read("level,name,cost\nlow,a,1\n", {{"nodes", nodes}});
    FAIL();
  } catch (const InputError& error) {
    const Origin& origin = error.note().origin;
    EXPECT_EQ(std::tie(origin.file, origin.line, origin.id), std::tuple(nodes, 3, "b"));
  }
}

}  // namespace
}  // namespace tiernet
