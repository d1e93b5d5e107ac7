#include "support/town_fixture.hpp"

namespace tiernet::geo {
namespace {

std::string box(double x, double y, double width, double height) {
  return fmt::format("POLYGON (({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1}))", x, y, x + width, y + height);
}

class Drops : public TownTest {
 protected:
  void outlines(const std::string& rows) {
    files.customers = write("outlines.csv", "wkt;id;building;load;building:levels;kwh\n" + rows);
  }
  static double load(const TownProblem& plan, const std::string& id) {
    return plan.problem.node(node(plan, id)).load;
  }
};

constexpr double kCabinet = 3500, kStreet = 80 + 2, kDrop = 30 + 2;

TEST_F(Drops, ReachTheOtherArmOfAStreetAndPastALaneThatIsNotWorthDigging) {
  streets("LINESTRING (0 0, 300 0, 300 30, 0 30)\n");
  customers("a;50;25\n");
  EXPECT_EQ(cost(), kCabinet + 50 * kStreet + 25 * kDrop);
  customers("a;50;35\n");
  EXPECT_EQ(cost(), kCabinet + 50 * kStreet + 35 * kDrop);
}

TEST_F(Drops, AreNotOfferedWhereTheyCannotSave) {
  streets("LINESTRING (0 0, 300 0, 300 90, 0 90)\n");
  customers("a;20;5\n");
  EXPECT_DOUBLE_EQ(total(prepare(), "drop"), 5);
}

TEST_F(Drops, GoToTheStreetThatASiteCanReach) {
  streets("LINESTRING (0 0, 600 0, 600 40, 0 40)\n");
  customers("a;50;5\n");
  files.sites = write("sites.csv", "x;y\n100;40\n");
  EXPECT_DOUBLE_EQ(total(prepare(), "drop"), 35);
}

TEST_F(Drops, BendRoundWhatIsNoCustomer) {
  files.customers =
      write("outlines.csv", "wkt;id;building;leisure\n" + box(80, 5, 40, 10) + ";garage;garage\n" +
                                box(98, 30, 4, 4) + ";house;house\n" + box(0, 2, 500, 80) + ";green;;park\n");
  const auto plan = prepare();
  EXPECT_EQ(plan.map.left_out.size(), 2);
  const auto drop = std::ranges::find(plan.map.edge_kinds, "drop") - plan.map.edge_kinds.begin();
  EXPECT_NEAR(plan.problem.edge(drop).length, 15 + std::hypot(18, 15), 1);
  EXPECT_EQ(plan.map.edge_shapes[drop].size(), 3);
}

TEST_F(Drops, DoNotSlipThroughATerrace) {
  // The outer side of the bends at the ends of the shared wall lies on the neighbour's walls.
  outlines(
      "POLYGON ((40 5.6, 100 5, 100 15, 40 14.4, 40 5.6));left\n"
      "POLYGON ((100 5, 100.06 2, 160 2, 160 18, 100.06 18, 100 15, 100 5));right\n" +
      box(98, 25, 4, 4) + ";back\n");
  const auto plan = prepare();
  const auto drop = std::ranges::find(plan.problem.spec().edges, node(plan, "back"), &TreeEdge::to);
  EXPECT_GT(drop->length, 55);
}

TEST_F(Drops, ShareATrenchWhereTheyRunTogether) {
  customers("a;100;20\nb;100.3;40\nc;100;60\n");
  EXPECT_NEAR(cost(), kCabinet + 100 * kStreet + 60 * kDrop, 2);
}

TEST_F(Drops, ThatCrossHaveAJoint) {
  streets("LINESTRING (0 100, 0 0, 100 0)\n");
  customers("a;30;20\nb;20;30\n");
  files.sources = {"0,100"};
  const auto plan = prepare();
  const auto is_joint = [](const TreeNode& node) { return node.x == 20 && node.y == 20; };
  EXPECT_EQ(std::ranges::count_if(plan.problem.spec().nodes, is_joint), 1);
  EXPECT_EQ(cost(), kCabinet + 80 * kStreet + (20 + 10 + 10) * kDrop);
}

TEST_F(Drops, StayApartWhereOneFacilityCouldNotFeedBoth) {
  customers("a;100;20;30\nb;100;40;30\n");
  EXPECT_GT(cost(), 2 * kCabinet + 100 * kStreet + 60 * kDrop - 1);
}

TEST_F(Drops, PayForABarrierOrNameIt) {
  files.barriers = write("barriers.csv",
                         "wkt;railway\nLINESTRING (-500 5, 900 5);rail\nLINESTRING (-500 7, 900 7);rail\n");
  EXPECT_THAT(reason(prepare(), "a"), HasSubstr("barriers.railway"));
  add_rules("barriers.railway = 9000");
  EXPECT_EQ(cost(), kCabinet + 100 * kStreet + 10 * kDrop + 9000);
  files.barriers = write("barriers.csv", "wkt;cost\nLINESTRING (98 5, 900 5);closed\n");
  EXPECT_NEAR(total(prepare(), "drop"), 5 + std::hypot(2.5, 5), 0.01);
}

TEST_F(Drops, StreetsCanBeMadeToPayForBarriersToo) {
  files.barriers = write("barriers.csv", "wkt\nLINESTRING (50 -500, 50 500)\n");
  const double usual = cost();
  add_rules("barriers.street_crossing = 700");
  EXPECT_EQ(cost(), usual + 700);
  add_rules("barriers.street_crossing = false");
  customers("a;300;10\n");
  EXPECT_THAT(reason(prepare(), "a"), HasSubstr("barriers.street_crossing"));
}

TEST_F(Drops, ANoGoAreaIsNotBlamedOnBuildings) {
  outlines(box(95, 20, 10, 5) + ";front\n" + box(95, 40, 10, 10) + ";back\n");
  files.no_go = write("no-go.csv", "wkt\n" + box(-200, 5, 900, 10) + "\n");
  EXPECT_THAT(reason(prepare(), "back"), StartsWith("a no-go area lies between"));
}

TEST_F(Drops, NoFacilityStandsOnStepsUnlessTheRulesSaySo) {
  streets("LINESTRING (0 0, 50 0)\nLINESTRING (50 0, 200 0);steps\n");
  const auto cabinet_by_the_home = [&] {
    const auto plan = prepare();
    return plan.problem.facility_cost(node(plan, "@100.0_0.0"), 0);
  };
  EXPECT_EQ(cabinet_by_the_home(), kNotAllowed);
  add_rules("streets.no_facility_on = []");
  EXPECT_EQ(cabinet_by_the_home(), kCabinet);
}

TEST_F(Drops, AddressesInOneBuildingShareOneThatEndsAtItsWall) {
  outlines(box(90, 5, 20, 20) + ";block;;0\nPOINT (95 20);a;;30\nPOINT (105 20);b;;30\n");
  const auto plan = prepare();
  EXPECT_DOUBLE_EQ(total(plan, "drop"), 5);
  EXPECT_EQ(plan.problem.node(node(plan, "a")).level, 0) << "together they are too big for a cabinet";
}

TEST_F(Drops, LoadsComeFromEnergyOrFloorArea) {
  outlines(box(50, 5, 10, 10) + ";own;;7;3;9000\n" + box(100, 5, 10, 10) + ";energy;;;3;9000\n" +
           box(150, 5, 10, 10) + ";area;;;3\n" + box(200, 5, 3, 3) + ";small\n");
  EXPECT_THAT(notes(prepare()),
              AllOf(HasSubstr("3 of 4 customers take the default load"), HasSubstr(R"(energy = "kwh")")));
  add_rules(
      "[customers]\nenergy = 'kwh'\ndefault_full_load_hours = 1800\nload_per_square_metre = "
      "0.05\nmin_floor_area = 20");
  const auto plan = prepare();
  EXPECT_EQ(std::tuple(load(plan, "own"), load(plan, "energy"), load(plan, "area")), std::tuple(7, 5, 15));
  EXPECT_EQ(plan.map.left_out.at(0).id, "small");
}

TEST_F(Drops, RulesSelectCustomersByAnyAttribute) {
  outlines(box(50, 5, 10, 10) + ";a;garage\n" + box(100, 5, 10, 10) + ";b;house\n");
  add_rules("customers.only.building = ['Garage']");
  EXPECT_EQ(prepare().map.left_out.at(0).id, "b");
  add_rules("customers.only.buidling = true");
  expect_refusal("did you mean \"building\"");
}

TEST_F(Drops, CablesThatCrossAtAJunctionAreSplicedAtAPrice) {
  streets("LINESTRING (0 0, 500 0, 1000 0)\nLINESTRING (500 -200, 500 0, 500 400)\n");
  customers("a;510;300\n");
  files.cables = write("cables.csv", "wkt\nLINESTRING (0 0, 1000 0)\nLINESTRING (500 -200, 500 400)\n");
  EXPECT_EQ(cost(), kCabinet + 10 * kDrop + 2 * 80);
}

TEST_F(Drops, AFeederBesideTheStreetIsTappedAtTheCustomer) {
  customers("a;700;10\n");
  files.cables = write("cables.csv", "wkt;level\nLINESTRING (0 -3, 1000 -3);feeder\n");
  EXPECT_EQ(cost(), kCabinet + 3 * (80 + 6) + 3 * kStreet + 10 * kDrop);
}

TEST_F(Drops, ASourceLineIsTappedBesideEachCustomer) {
  customers("a;100;10\nb;900;10\n");
  files.sources = {write("line.csv", "wkt\nLINESTRING (0 -5, 1000 -5)\n")};
  EXPECT_EQ(cost(), 2 * (kCabinet + 5 * kStreet + 10 * kDrop));
}

TEST_F(Drops, WithoutStreetsTheLinesAreStraight) {
  files.streets.clear();
  customers("a;100;0\nb;100;100\n");
  EXPECT_EQ(cost(), kCabinet + 200 * kStreet);
  customers("a;100;0\n");
  files.crs = "m";
  EXPECT_EQ(cost(), kCabinet + 100 * kStreet);
}

}  // namespace
}  // namespace tiernet::geo
