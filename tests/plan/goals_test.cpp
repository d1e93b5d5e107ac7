// The problem that a budget, revenue and protection make of a town.
#include "plan/goals.hpp"

#include "support/town_fixture.hpp"

namespace tiernet::geo {
namespace {

class TownGoals : public TownTest {
 protected:
  TownProblem protected_town(const std::string& more_rules = "") {
    add_rules("[protection]\nmax_cut_load = 0\n" + more_rules);
    return prepare();
  }

  static double metres(const TownProblem& town, CutRisk risk) {
    double sum = 0;
    for (int edge = 0; edge < town.problem.edge_count(); ++edge)
      sum += town.cut_risks[edge] == risk ? town.problem.edge(edge).length : 0;
    return sum;
  }
};

TEST_F(TownGoals, RevenueGivesThePrizesThatTheLayerLacks) {
  customers("flats;100;10;4\nown;200;10;1;;77\n");
  add_rules(
      "[revenue]\ntariff = 330\nrunning_cost = 88\nconnection_fee = 100\ntake_up = 0.5\nyears = 2\n"
      "discount_rate = 0.1");
  const TownProblem town = prepare();
  EXPECT_EQ(town.problem.node(node(town, "flats")).prize, 4 * 0.5 * (100 + 220 + 200));
  EXPECT_EQ(town.problem.node(node(town, "own")).prize, 77);
  expect_error([&] { add_rules("[revenue]\ntake_up = 60"); }, "revenue.take_up must be a number from 0 to 1");
}

TEST_F(TownGoals, ABudgetWeighsLoadAndItsBoundLimitsTheLoad) {
  customers("near;100;10;1\nblock;900;10;5\n");
  rules.budget = 20000;
  const TownProblem town = prepare();
  EXPECT_EQ(town.problem.node(node(town, "block")).prize, 5 * town.load_weight);
  const TreeDesign design = solve(town.problem);
  EXPECT_EQ(most_served_load(town, rules.budget, design.bound.value_or(0)), 1);
  EXPECT_EQ(most_served_load(town, rules.budget, 0), 6);
}

TEST_F(TownGoals, ADeadEndAndTheLeadInAreReliableButABlockIsNot) {
  streets("LINESTRING (0 20, 200 20, 200 220, 0 220, 0 20)\nLINESTRING (200 220, 500 220)\n");
  customers("a;500;230\n");
  const TownProblem town = protected_town();
  EXPECT_EQ(metres(town, CutRisk::lead_in), 20);
  EXPECT_EQ(metres(town, CutRisk::may_be_cut), 800);
  EXPECT_EQ(metres(town, CutRisk::no_way_round), 300);
  EXPECT_EQ(metres(town, CutRisk::drop), 10);
  for (int edge = 0; edge < town.problem.edge_count(); ++edge)
    EXPECT_EQ(town.problem.is_reliable(edge), town.cut_risks[edge] != CutRisk::may_be_cut);
}

TEST_F(TownGoals, APavementIsNoWayRoundItsRoad) {
  streets("LINESTRING (0 0, 500 0);primary\nLINESTRING (0 0, 0 8, 400 8, 400 0);footway\n");
  customers("a;500;-10\n");
  const TownProblem town = protected_town();
  ASSERT_EQ(metres(town, CutRisk::twin), 416);
  EXPECT_EQ(metres(town, CutRisk::no_way_round), 500);
  const auto twin = std::ranges::find(town.cut_risks, CutRisk::twin) - town.cut_risks.begin();
  EXPECT_THAT(town.problem.edge(static_cast<int>(twin)).cost, testing::ElementsAre(kNotAllowed, 832));
  EXPECT_THAT(notes(town), HasSubstr("count as one trench"));
  EXPECT_EQ(metres(protected_town("street_width = 5"), CutRisk::may_be_cut), 816);
}

TEST_F(TownGoals, TwoWaysOnOneBridgeAreOneTrenchButATunnelIsNot) {
  const auto twin_metres = [&](const std::string& road, const std::string& path) {
    streets("LINESTRING (0 0, 200 0);primary\nLINESTRING (200 0, 240 0);primary;" + road +
            "\nLINESTRING (240 0, 500 0);primary\nLINESTRING (0 0, 0 200, 200 200, 200 6);path\n"
            "LINESTRING (200 6, 240 6);path;" +
            path + "\nLINESTRING (240 6, 240 200, 500 200, 500 0);path\n");
    return metres(protected_town(), CutRisk::twin);
  };
  customers("a;500;-10\n");
  EXPECT_GT(twin_metres("yes", "yes"), 0);
  EXPECT_EQ(twin_metres(";yes", ""), 0);
}

TEST_F(TownGoals, TheLegsOfAHairpinAreOneWay) {
  streets("LINESTRING (0 0, 400 0, 400 10, 50 10, 50 900, 0 900, 0 0)\n");
  customers("a;410;5\nb;25;910\n");
  EXPECT_EQ(metres(protected_town(), CutRisk::twin), 0);
}

}  // namespace
}  // namespace tiernet::geo
