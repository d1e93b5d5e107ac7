// Budgets, phases, rings and revisions through the Planner, on towns that can be priced by hand.
#include <gmock/gmock.h>

#include "support/scratch_folder.hpp"
#include "support/town_fixture.hpp"
#include "tiernet/plan.hpp"

namespace tiernet {
namespace {

using testing::HasSubstr;
using testing::Not;

class BusinessCase : public testing::Test {
 protected:
  // A metre of street costs 82, a drop 320 and a cabinet 3500.
  static std::string flat_rules() { return geo::kFlatFibre + std::string("reach = 600\n"); }

  Planner planner(PlanOptions options = {}, const std::string& rules = flat_rules()) const {
    options["rules"] = folder.write("rules.toml", rules).string();
    return {folder.write("streets.csv", "wkt;name\n" + streets).string(),
            folder.write("homes.csv", "id;x;y;load\n" + homes).string(),
            {"0,0"},
            options};
  }

  static std::vector<double> facility_places(const Plan& plan) {
    std::vector<double> places;
    for (const TreeFacility& facility : plan.design().facilities)
      places.push_back(plan.problem().node(facility.node).x.value_or(0));
    std::ranges::sort(places);
    return places;
  }

  template <class Action>
  static std::string error_of(const Action& action) {
    try {
      action();
    } catch (const InputError& error) {
      return error.what();
    }
    return "no error";
  }

  ScratchFolder folder;
  std::string streets = "LINESTRING (0 0, 500 0);High Street\n";
  std::string homes = "a;100;10;1\nb;200;10;1\nc;500;10;2\n";
  static constexpr double kTwoHomes = 200 * 82 + 2 * 320 + 3500, kThirdHome = 300 * 82 + 320;
};

TEST_F(BusinessCase, ABudgetSpeaksOfLoadAndSaysWhatTheRestWouldCost) {
  const Plan plan = planner({{"budget", "25000"}}).solve({});
  const auto results = plan.results();
  EXPECT_EQ(results.at("build_cost"), kTwoHomes);
  EXPECT_EQ(results.at("served_load"), 2);
  EXPECT_EQ(results.at("most_served_load"), 2);
  EXPECT_THAT(plan.summary(), HasSubstr("No design within the budget serves more than 2 homes."));
  EXPECT_THAT(plan.summary(), Not(HasSubstr("evenue")));
  EXPECT_THAT(plan.to_json(),
              HasSubstr(fmt::format(R"("the budget does not reach it", "joining_cost": {}}})", kThirdHome)));
  EXPECT_THAT(plan.files().at("table_unserved_branches.csv"),
              HasSubstr(fmt::format("\nc,High Street,1,2,{}\n", kThirdHome)));
  EXPECT_EQ(planner({{"coverage", "0.5"}}).solve({}).design().objective, kTwoHomes);
}

TEST_F(BusinessCase, RevenueIsShownApartFromTheBuildCost) {
  const Plan plan = planner({}, flat_rules() + "[revenue]\nconnection_fee = 12000").solve({});
  EXPECT_EQ(plan.results().at("lost_revenue"), 24000);
  EXPECT_EQ(plan.results().at("net_present_value"), 24000 - kTwoHomes);
  EXPECT_THAT(plan.files().at("bom.csv"),
              testing::EndsWith(fmt::format("construction,,,,,{}\nlost prize,,,1,,24000\ntotal,,,,,{}\n",
                                            kTwoHomes, kTwoHomes + 24000)));
}

TEST_F(BusinessCase, TheCurveAndThePhasesFollowTheStreet) {
  const auto files = planner().solve({}, {}, {{"curve", "2"}, {"phases", "12100,9000,30000"}}).files();
  EXPECT_EQ(files.at("table_coverage.csv"),
            "budget,build_cost,served_load,coverage_percent,most_load,gap_percent\n"
            "22730,20540,2,50,2,0\n45460,45460,4,100,4,0\n");
  EXPECT_THAT(files.at("table_phases.csv"),
              testing::MatchesRegex("year.*\n1,12100,[0-9]+,1,1\n2,9000,[0-9]+,1,2\n3,30000,[0-9]+,1,4\n"));
}

// The thin cable is too short a run to be drawn, so the solver's design no longer fits.
TEST_F(BusinessCase, DrawnSizesKeepTheBudget) {
  homes = "a;100;10;10\nb;200;10;1\n";
  const std::string rules = "level.distribution.min_type_length = 1000";
  const double drawn = planner({}, rules).solve({}).ledger().build_cost();
  const Plan plan = planner({{"budget", fmt::to_string(drawn - 1)}}, rules).solve({});
  EXPECT_LT(plan.ledger().build_cost(), drawn);
  EXPECT_EQ(plan.ledger().served_load(), 10);
  EXPECT_EQ(check(plan.problem(), plan.design()).objective, plan.design().objective);
}

TEST_F(BusinessCase, ARingIsPricedAgainstThePlainTreeAndAppearsInEveryFile) {
  streets =
      "LINESTRING (0 0, 900 0, 900 300, 0 300, 0 0);Ring Road\nLINESTRING (900 300, 1900 300);Farm Lane\n";
  homes = "farm;1900;310;3\n";
  const Plan plan = planner({{"max-cut-load", "2"}}).solve({});
  EXPECT_EQ(plan.results().at("protection_cost"), 1200 * 86);
  EXPECT_EQ(plan.results().at("worst_reliable_load"), 3);
  const auto files = plan.files();
  EXPECT_THAT(files.at("table_rings.csv"), HasSubstr("\nR1,2400,1,3,1\n"));
  EXPECT_THAT(files.at("table_reliable_streets.csv"),
              testing::ContainsRegex("Farm Lane,F[0-9]+,1000,3,no way round"));
  EXPECT_THAT(files.at("bom.csv"), HasSubstr("spare link,feeder"));
  EXPECT_THAT(files.at("bom.csv"), HasSubstr(fmt::format("total,,,,,{}\n", plan.ledger().build_cost())));
  EXPECT_THAT(files.at("network.dxf"), HasSubstr("OPEN_POINTS"));
}

class TownRevision : public BusinessCase {
 protected:
  // Two hamlets, each beyond the other's reach, with a cabinet where the feeder enters.
  TownRevision() {
    streets =
        "LINESTRING (0 0, 3000 0);High Street\nLINESTRING (1200 0, 1200 90, 2900 90, 2900 0);Back Lane\n";
    homes = "a;1000;-10;1\nb;1100;-10;1\nc;2900;-10;1\nd;3000;-10;1\n";
  }

  static Revision from(const Plan& plan, EditRequests edits = {}) { return {plan, std::move(edits)}; }
};

TEST_F(TownRevision, EditsTakeShortNamesPlacesAndLayers) {
  const Planner town = planner();
  const Plan first = town.solve({}, {.edits = {.keep_facilities = {"1003,4", "2900,0"}}});
  ASSERT_THAT(facility_places(first), testing::ElementsAre(1000, 2900));
  EXPECT_THAT(first.summary(), HasSubstr("is taken to mean the site \"@1000.0_0.0\", 5 m away"));

  const bool is_first = first.problem().node(first.design().facilities[0].node).x == 1000;
  const Plan moved = town.solve(
      {}, from(first), {{"move-facility", is_first ? "c1:1100,0" : "c2:1100,0"}, {"change-within", "150"}});
  EXPECT_THAT(facility_places(moved), testing::ElementsAre(1100, 2900));
  EXPECT_THAT(moved.files().at("table_moved_customers.csv"), HasSubstr(is_first ? "a,C1,C3\n" : "a,C2,C3\n"));
  EXPECT_EQ(moved.results().at("build_cost_difference"),
            moved.ledger().build_cost() - first.ledger().build_cost());

  const auto edits = folder.write(
      "edits.csv", "wkt;action;radius\nPOINT (1001 1);Forbid;150\nLINESTRING (2900 0, 3000 0);move\n");
  EXPECT_THAT(facility_places(town.solve({}, from(first), {{"edits", edits.string()}})),
              testing::ElementsAre(1200, 3000));
  const auto area =
      folder.write("area.csv", "wkt\n\"POLYGON ((2800 -50, 3100 -50, 3100 50, 2800 50, 2800 -50))\"\n");
  EXPECT_THAT(facility_places(town.solve({}, from(moved), {{"change-area", area.string()}})),
              testing::Contains(1100));
}

TEST_F(TownRevision, AVetoedStreetIsLeftAndItsPartsAreTakenOffTheBill) {
  streets =
      "LINESTRING (0 0, 1200 0);High Street\nLINESTRING (1200 0, 2900 0);Mill Road\n"
      "LINESTRING (1200 0, 1200 90, 2900 90, 2900 0, 3000 0);Back Lane\n";
  const Plan first = planner().solve({});
  const Plan second =
      planner({{"forbid-street", "mill road"}}).solve({}, from(first), {{"change-within", "100"}});
  EXPECT_GE(second.results().at("build_cost_difference"), 180 * 82);
  EXPECT_EQ(second.results().at("build_cost_difference"),
            second.ledger().build_cost() - first.ledger().build_cost());
  EXPECT_THAT(error_of([&] {
                planner({{"forbid-street", "Mil Road"}});
              }),
              HasSubstr(R"(did you mean "Mill Road")"));
}

TEST_F(TownRevision, MistakesAreNamed) {
  const Planner town = planner();
  const auto refusal = [&](const PlanRequests& requests) {
    return error_of([&] { town.solve({}, {}, requests); });
  };
  EXPECT_THAT(refusal({{"phases", "500,000"}}), HasSubstr("is not a list of yearly budgets"));
  EXPECT_THAT(refusal({{"curv", "3"}}), HasSubstr(R"(did you mean "curve")"));
  EXPECT_THAT(refusal({{"change-within", "100"}}), HasSubstr("need a start design"));
  EXPECT_THAT(refusal({{"move-facility", "500,400:0,0"}}),
              HasSubstr("no facility may stand within 100 m of 500.0,400.0"));
  EXPECT_THAT(refusal({{"edits", folder.write("bad.csv", "x,y,action\n1000,0,drop\n").string()}}),
              testing::ContainsRegex("bad.csv.*2.*must be keep, forbid or move"));
  EXPECT_THAT(error_of([&] { planner({{"coverage", "80"}}); }), HasSubstr("80% is 0.8"));
}

}  // namespace
}  // namespace tiernet
