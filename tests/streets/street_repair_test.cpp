#include "support/town_fixture.hpp"

namespace tiernet::geo {
namespace {

const auto kCutOff = StartsWith("its street is not connected to a source");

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
    EXPECT_THAT(reason(with("LINESTRING (500 -50, 500 0, 500 400)" + tags + "\n"), "a"), kCutOff) << tags;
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
  EXPECT_THAT(reason(prepare(), "a"), kCutOff);
}

TEST_F(StreetRepair, ABridgeJoinsTheStreetsAtItsEnds) {
  EXPECT_EQ(reason(with("LINESTRING (500 0, 500 100);;yes;;1\nLINESTRING (500 100.2, 500 400)\n"), "a"),
            "served");
}

TEST_F(StreetRepair, ClosesNearMissesUpToTheSnapDistance) {
  const auto plan = with("LINESTRING (500 0.4, 500 200)\nLINESTRING (500 200.3, 500 400)\n");
  EXPECT_EQ(repairs(plan, "near miss closed"), 2);
  EXPECT_DOUBLE_EQ(total(plan, "street"), 800);
  EXPECT_THAT(reason(with("LINESTRING (500 0.6, 500 400)\n"), "a"), kCutOff);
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
  for (const std::string kind : {"Motorway", "razed", "planned", "['service', 'motorway_link']"}) {
    EXPECT_THAT(reason(with("LINESTRING (500 0, 500 400);" + kind + "\n"), "a"),
                HasSubstr("a street that the rules close"))
        << kind;
  }
}

TEST_F(StreetRepair, AnIslandNamesItsNarrowestGap) {
  const auto plan = with("LINESTRING (500 3.2, 500 400)\n");
  EXPECT_THAT(reason(plan, "a"), HasSubstr("3.2 m wide, at 500.0,1.6"));
  EXPECT_NEAR(
      std::ranges::find(plan.notes, "street-island", &Note::kind)->origin.position.value_or(Position{}).y,
      1.6, 1e-9);
}

TEST_F(StreetRepair, NoIsReadInEverySpelling) {
  for (const std::string no : {"N", "F", "Nein", "FAUX", "falso", "0.0", "-", "nan", "[nan, 'no']"})
    EXPECT_EQ(reason(with("LINESTRING (500 -50, 500 400);;" + no + "\n"), "a"), "served") << no;
}

TEST_F(StreetRepair, ANodeThatOpenStreetMapSharesJoinsAnyLayers) {
  streets("LINESTRING (0 0, 500 0, 1000 0)\nLINESTRING (500 -50, 500 0, 500 400);;;;1\n");
  customers("a;510;300\n");
  EXPECT_EQ(reason(prepare(), "a"), "served");
}

TEST_F(StreetRepair, ManyOverlappingLinesBecomeOne) {
  std::string rows;
  for (int i = 0; i < 300; ++i)
    rows += fmt::format("LINESTRING ({} {}, {} {})\n", 500 + i % 3 * 0.03, i, 500 - i % 5 * 0.02, i + 100);
  const auto plan = with(rows);
  EXPECT_NEAR(total(plan, "street"), 800, 1);
  EXPECT_LE(plan.problem.edge_count(), 6);
}

TEST_F(StreetRepair, ALinkCostsWhatItsRoadDoesAndAListWhatItsDearestDoes) {
  for (const std::string kind : {"primary_link", "\"footway;primary\"", "(2:path,primary)"})
    EXPECT_DOUBLE_EQ(
        total(with("LINESTRING (500 0, 500 400);" + kind + "\n"), "primary", &TreeEdge::trench_cost),
        300 * 120)
        << kind;
}

TEST_F(StreetRepair, RulesPriceAndCloseStreetsByAnyAttribute) {
  files.streets = write("named.csv",
                        "wkt;name;highway\nLINESTRING (0 0, 50 0);Mill Lane;service\nLINESTRING (50 0, 200 "
                        "0);High Street;service\n");
  add_rules("[streets.where.name]\n'mill lane' = 500\n'Hihg Street' = false\n");
  const auto plan = prepare();
  EXPECT_DOUBLE_EQ(total(plan, "name=mill lane", &TreeEdge::trench_cost), 50 * 500);
  EXPECT_THAT(notes(plan), HasSubstr(R"(did you mean "high street")"));
  add_rules("streets.where.name.'High Street' = false\n");
  EXPECT_GT(total(prepare(), "drop"), 50);
}

TEST_F(StreetRepair, RiversAndRailwaysAreNotDug) {
  files.streets = write("lines.csv",
                        "wkt;highway;waterway;railway\nLINESTRING (0 0, 0 500);service\nLINESTRING (0 0, 300 "
                        "0);;river\nLINESTRING (0 1, 300 1);;;tram\n");
  customers("a;290;10\nb;10;10\n");
  const auto plan = prepare();
  EXPECT_THAT(reason(plan, "a"), StartsWith("it is more than 100 m"));
  EXPECT_THAT(notes(plan), HasSubstr("1 because it is a railway; 1 because it is water"));
}

TEST_F(StreetRepair, TheDefaultPriceIsCountedAndAClassSuggested) {
  files.streets = write("classes.csv", "wkt;strassenart\nLINESTRING (0 0, 250 0);primary\n");
  EXPECT_THAT(notes(prepare()), AllOf(HasSubstr("250 m of 250 m of streets take the default price of 80"),
                                      HasSubstr(R"(attributes = ["strassenart"])")));
}

TEST_F(StreetRepair, PreparingCanBeStopped) {
  const Town town = read_town(files, rules);
  EXPECT_THROW(make_problem(town, rules, "test", Stop(0)), PreparationStopped);
}

}  // namespace
}  // namespace tiernet::geo
