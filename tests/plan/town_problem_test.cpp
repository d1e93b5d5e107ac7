#include "gis/example_town.hpp"
#include "support/seeds.hpp"
#include "support/town_fixture.hpp"
#include "tiernet/plan.hpp"

namespace tiernet::geo {
namespace {

using Planning = TownTest;

TEST_F(Planning, ACustomerIsALeafThatOnlyItsOwnLevelEnters) {
  const auto plan = prepare();
  ASSERT_EQ(plan.problem.edge_count(), 2);
  const TreeEdge& drop = plan.problem.edge(1);
  EXPECT_EQ(drop.to, node(plan, "a"));
  EXPECT_TRUE(drop.oneway);
  EXPECT_EQ(drop.cost, (std::vector<double>{kNotAllowed, 20}));
  EXPECT_EQ(drop.trench_cost, 300);
  EXPECT_EQ(plan.problem.facility_cost(drop.to, 0), kNotAllowed);
  EXPECT_EQ(plan.problem.facility_cost(drop.from, 0), 3500);
}

TEST_F(Planning, AttributesGiveLoadLevelAndPrize) {
  customers("big;100;10;49\nfull;200;10;48\nnamed;300;10;;Feeder;1200\n");
  const auto plan = prepare();
  EXPECT_EQ(plan.problem.node(node(plan, "big")).level, 0);
  EXPECT_EQ(plan.problem.node(node(plan, "full")).level, 1);
  EXPECT_EQ(plan.problem.node(node(plan, "named")).level, 0);
  EXPECT_EQ(plan.problem.node(node(plan, "named")).prize, 1200);
}

TEST_F(Planning, DropsShareANodeOnlyWhileOneFacilityCouldFeedThem) {
  customers("a;100;10;20\nb;102;-10;20\n");
  EXPECT_EQ(prepare().problem.node_count(), 4);
  customers("a;100;10;30\nb;100;-10;30\n");
  EXPECT_EQ(prepare().problem.node_count(), 5);
}

TEST_F(Planning, ACustomerBetweenTwoStreetsIsOfferedBoth) {
  streets("LINESTRING (0 0, 200 0)\nLINESTRING (0 0, 0 25, 200 25);service\n");
  EXPECT_DOUBLE_EQ(total(prepare(), "drop"), 10 + 15 + 100) << "the second street has two arms";
}

TEST_F(Planning, DropsEndAtTheWallAndAvoidOtherBuildings) {
  const std::string front = "wkt;id\nPOLYGON ((90 5, 120 5, 120 15, 90 15, 90 5));front\n";
  files.customers = write("outlines.csv", front);
  EXPECT_DOUBLE_EQ(total(prepare(), "drop"), 5);
  files.customers =
      write("outlines.csv", front + "POLYGON ((100 30, 110 30, 110 40, 100 40, 100 30));back\n");
  const auto plan = prepare();
  EXPECT_EQ(reason(plan, "back"), "served");
  EXPECT_GT(total(plan, "drop"), 5 + 31) << "the straight way, of 30 m, is blocked";
}

TEST_F(Planning, AWalledInCustomerIsReachedOnlyIfTheRulesAllowIt) {
  files.customers =
      write("outlines.csv",
            "wkt;id\nPOINT (100 30);yard\n"
            "POLYGON ((80 5, 120 5, 120 50, 80 50, 80 5), (90 20, 110 20, 110 40, 90 40, 90 20));block\n");
  EXPECT_TRUE(reason(prepare(), "yard").starts_with("other buildings"));
  rules.drops.cross_buildings = true;
  EXPECT_EQ(repairs(prepare(), "drop led through a building"), 1);
}

TEST_F(Planning, UnservedCustomersHaveReasons) {
  customers("near;100;100\nfar;100;101\nnowhere\ninside;500;10\nbehind;900;10\n");
  files.no_go = write("no-go.csv", "wkt\nPOLYGON ((450 -20, 550 -20, 550 20, 450 20, 450 -20))\n");
  const auto plan = prepare();
  EXPECT_EQ(reason(plan, "near"), "served");
  EXPECT_THAT(reason(plan, "far"), StartsWith("it is more than 100 m from a street"));
  EXPECT_THAT(reason(plan, "nowhere"), StartsWith("it has no coordinates"));
  EXPECT_THAT(reason(plan, "inside"), StartsWith("it is in a no-go area"));
  EXPECT_THAT(reason(plan, "behind"), StartsWith("a no-go area covers its street or cuts it off"));
  files.sources.emplace_back("1000,0");
  EXPECT_EQ(reason(prepare(), "behind"), "served");
}

TEST_F(Planning, SitesAreTheOnlyPlacesForFacilities) {
  customers("a;485;10\nb;486;-10\n");
  rules.drops.merge_distance = 0;
  files.sites = write("sites.csv", "id;x;y;cost\ns;100;5;999\n");
  auto plan = prepare();
  EXPECT_EQ(reason(plan, "a"), "served");
  EXPECT_THAT(reason(plan, "b"),
              StartsWith("it is beyond the distribution reach of 400 m from every cabinet site"));
  for (int i = 0; i < plan.problem.node_count(); ++i) {
    EXPECT_EQ(plan.problem.facility_cost(i, 0), i == node(plan, "site:s") ? 999 : kNotAllowed);
  }
  files.facilities = write("cabinets.csv", "id;x;y\nold;600;0\n");
  plan = prepare();
  EXPECT_EQ(reason(plan, "b"), "served");
  EXPECT_EQ(plan.problem.facility_cost(node(plan, "existing:old"), 0), 0);
}

TEST_F(Planning, ExistingDuctsAndCablesAreCheaper) {
  files.ducts = write("ducts.csv", "wkt\nLINESTRING (10 2, 60 2)\n");
  files.cables = write("cables.csv", "wkt;level\nLINESTRING (70 0, 90 0);feeder\n");
  const auto plan = prepare();
  EXPECT_DOUBLE_EQ(total(plan, "existing duct", &TreeEdge::trench_cost), 50 * 8);
  EXPECT_DOUBLE_EQ(total(plan, "street"), 100);
  EXPECT_DOUBLE_EQ(total(plan, "tap"), 2 + 2);
  const auto cable = std::ranges::find(plan.map.edge_kinds, "existing feeder cable");
  ASSERT_NE(cable, plan.map.edge_kinds.end());
  EXPECT_EQ(plan.problem.edge(cable - plan.map.edge_kinds.begin()).cost,
            (std::vector<double>{0, kNotAllowed}));
}

TEST_F(Planning, IdsSurviveAChangeElsewhere) {
  const auto before = prepare();
  customers("new;700;10\na;100;10\n");
  const auto after = prepare();
  for (const TreeEdge& edge : before.problem.spec().edges) {
    EXPECT_EQ(std::ranges::count(after.problem.spec().edges, edge.id, &TreeEdge::id), 1) << edge.id;
  }
}

TEST_F(Planning, RepeatedIdsAreToldApart) {
  customers("source;100;10\nsource;200;10\n");
  const auto plan = prepare();
  EXPECT_EQ(plan.user_ids[node(plan, "source#2")], "source");
  EXPECT_EQ(plan.problem.spec().roots, std::vector{node(plan, "source#3")});
}

TEST_F(Planning, TheGeoPackageHoldsTheDesignInTheInputCoordinates) {
  files.crs = "EPSG:4326";
  streets("LINESTRING (9 50, 9.001 50, 9.001 50.002)\n");
  customers("=a<b>;9.0011;50.001\n");
  files.sources = {"9,50"};
  const auto plan = prepare();
  const int root = plan.problem.spec().roots[0], home = node(plan, "=a<b>"),
            corner = plan.problem.edge(1).from;
  TreeDesign design;
  design.links = {{0, root, corner, 0}, {1, corner, home, 1}};
  design.facilities = {{corner, 1}};
  design.customers = {{home, 1}};
  const Planner planner(files.streets, files.customers, files.sources,
                        {{"crs", files.crs}, {"rules", write("flat.toml", kFlatFibre)}});
  const std::string file = write("network.gpkg", planner.adopt(design).files().at("network.gpkg"));

  const Layer links = read_layer({file + ":links", Role::streets, {"cost"}, "", ""});
  ASSERT_EQ(links.features.size(), 2);
  const Line& feeder = links.features[0].shape.lines.at(0);
  ASSERT_EQ(feeder.size(), 3);
  EXPECT_LT(distance(feeder[1], {9.001, 50}), 1e-8);
  double cost = 3500;
  for (const Feature& link : links.features) cost += links.amount(link, "cost").value_or(0);
  EXPECT_EQ(cost, check(plan.problem, design).objective);
  EXPECT_EQ(read_layer({file, Role::customers, {"id"}, "", ""}).features.at(0).text("id"), "=a<b>");
}

TEST_F(Planning, EveryBuildingOfAnExampleTownIsServed) {
  for (const int buildings : {1, 37, 1500}) {
    files.sources = {files.streets = files.customers =
                         write("town.gpkg", example_town(buildings, buildings))};
    const auto plan = prepare();
    EXPECT_EQ(std::ranges::count_if(plan.user_ids, [](const auto& id) { return !id.empty(); }), buildings);
  }
}

TEST_F(Planning, RealTownsArePrepared) {
  const std::string data = TIERNET_SHARED_DIR "/data/geo/";
  if (!std::filesystem::exists(data)) GTEST_SKIP() << "../shared is absent";
  if (!testing::runs_all_seeds()) GTEST_SKIP() << "it takes a minute under the sanitizers";
  const auto served_share = [&](const char* roads, const char* homes, const std::string& source) {
    files.streets = data + roads;
    files.customers = data + homes;
    files.sources = {source};
    const auto plan = prepare();
    const double served = std::ranges::count_if(plan.user_ids, [](const auto& id) { return !id.empty(); });
    return served / (served + plan.map.unserved.size());
  };
  EXPECT_EQ(served_share("topotherm/roads.gpkg", "topotherm/sinks.gpkg", data + "topotherm/source.gpkg"), 1);
  EXPECT_EQ(served_share("bad-muskau/streets.geojson", "bad-muskau/consumers.csv",
                         data + "bad-muskau/source.geojson"),
            1);
  EXPECT_GT(served_share("haag/streets.shp", "haag/building.shp", "12.1764626,48.1620758"), 0.9);
  EXPECT_GT(served_share("monaco.osm.pbf", "monaco.osm.pbf", "7.4210,43.7345"), 0.9);
  EXPECT_GT(served_share("West-Oakland.osm.bz2", "West-Oakland.osm.bz2", "-122.2995085,37.8089334"), 0.9);
}

}  // namespace
}  // namespace tiernet::geo
