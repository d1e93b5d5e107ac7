#include "support/town_fixture.hpp"

namespace tiernet::geo {
namespace {

constexpr const char* kCutOff = "its street is not connected to a source";

// The customer is out of reach of the source's street, so it is served only if a second street is joined.
class StreetRepair : public TownTest {
 protected:
  TownProblem with(const std::string& rows) {
    streets("LINESTRING (0 0, 1000 0)\n" + rows);
    customers("a;510;300\n");
    return prepare();
  }
};

TEST_F(StreetRepair, JoinsACrossingThatLacksANode) {
  const auto plan = with("LINESTRING (500 -50, 500 400)\n");
  EXPECT_EQ(repairs(plan, "crossing joined"), 1);
  EXPECT_DOUBLE_EQ(total(plan, "street"), 800);
  EXPECT_EQ(plan.problem.edge_count(), 2) << "dead ends go, and the chain becomes one edge";
}

TEST_F(StreetRepair, JoinsAnEndThatLiesOnAStreet) {
  EXPECT_DOUBLE_EQ(total(with("LINESTRING (500 0, 500 400)\n"), "street"), 800);
}

TEST_F(StreetRepair, KeepsBridgesTunnelsAndLayersApart) {
  for (const std::string tags : {";;yes", ";;;yes", ";;;;1", ";;viaduct;;2"}) {
    EXPECT_EQ(reason(with("LINESTRING (500 -50, 500 0, 500 400)" + tags + "\n"), "a"), kCutOff) << tags;
  }
  EXPECT_EQ(reason(with("LINESTRING (500 -50, 500 400);;no;no;0\n"), "a"), "served");
}

TEST_F(StreetRepair, ReadsGradesFromOtherTags) {
  customers("a;510;300\n");
  files.streets = write("tags.geojson", R"({"type": "FeatureCollection",
    "crs": {"type": "name", "properties": {"name": "EPSG:3857"}}, "features": [
    {"type": "Feature", "properties": {}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [900, 0]]}},
    {"type": "Feature", "properties": {"other_tags": "\"name\"=>\"A, \\\"b\\\"\",\"bridge\"=>\"yes\""},
     "geometry": {"type": "LineString", "coordinates": [[500, -50], [500, 400]]}}]})");
  EXPECT_EQ(reason(prepare(), "a"), kCutOff);
}

TEST_F(StreetRepair, ABridgeJoinsTheStreetsAtItsEnds) {
  EXPECT_EQ(reason(with("LINESTRING (500 0, 500 100);;yes;;1\nLINESTRING (500 100.2, 500 400)\n"), "a"),
            "served");
}

TEST_F(StreetRepair, ClosesNearMissesUpToTheSnapDistance) {
  const auto plan = with("LINESTRING (500 0.4, 500 200)\nLINESTRING (500 200.3, 500 400)\n");
  EXPECT_EQ(repairs(plan, "near miss closed"), 2);
  EXPECT_DOUBLE_EQ(total(plan, "street"), 800);
  EXPECT_EQ(reason(with("LINESTRING (500 0.6, 500 400)\n"), "a"), kCutOff);
  rules.streets.snap_distance = 1;
  EXPECT_EQ(reason(prepare(), "a"), "served");
}

TEST_F(StreetRepair, MergesDoubledLinesAndKeepsTheCheaper) {
  const auto plan = with("LINESTRING (500 0, 500 400)\nLINESTRING (500 200, 500 100);footway\n");
  EXPECT_EQ(repairs(plan, "doubled line merged"), 1);
  EXPECT_DOUBLE_EQ(total(plan, "street"), 700);
  EXPECT_DOUBLE_EQ(total(plan, "footway", &TreeEdge::trench_cost), 100 * 60);
}

TEST_F(StreetRepair, OffersBothWaysRoundALoop) {
  const auto plan = with("LINESTRING (500 0, 500 400, 300 400, 300 200, 500 0)\n");
  EXPECT_EQ(repairs(plan, "loop opened"), 1);
  EXPECT_NEAR(total(plan, "street"), 500 + 800 + 200 * std::sqrt(2), 0.02);
}

TEST_F(StreetRepair, HandlesPartsHeightsScrapsAndEmptyGeometries) {
  const auto plan = with(
      "MULTILINESTRING Z ((500 0 9, 500 200 90), (500 200 90, 500 200 90, 500 400 0))\nLINESTRING EMPTY\n"
      "LINESTRING (7 7, 7 7)\nLINESTRING (512 300, 512.3 300)\nPOINT (1 1)\n");
  EXPECT_DOUBLE_EQ(total(plan, "street"), 800);
  EXPECT_EQ(repairs(plan, "multi-part line split"), 1);
  EXPECT_EQ(repairs(plan, "empty geometry skipped"), 1);
  EXPECT_EQ(repairs(plan, "tiny piece removed"), 2);
  EXPECT_EQ(repairs(plan, "point or area skipped"), 1);
}

TEST_F(StreetRepair, AStreetOfTinyPiecesKeepsItsLength) {
  std::string rows;
  for (int i = 0; i < 1600; ++i) {
    rows += "LINESTRING (500 " + std::to_string(i / 4.0) + ", 500 " + std::to_string((i + 1) / 4.0) + ")\n";
  }
  const auto plan = with(rows);
  EXPECT_DOUBLE_EQ(total(plan, "street"), 800);
  EXPECT_EQ(repairs(plan, "near miss closed"), 0);
}

TEST_F(StreetRepair, NothingIsLaidAlongAMotorway) {
  EXPECT_EQ(reason(with("LINESTRING (500 0, 500 400);Motorway\n"), "a"),
            "it is more than 100 m from a street");
}

}  // namespace
}  // namespace tiernet::geo
