#include <netinet/in.h>
#include <sys/socket.h>

#include "support/town_fixture.hpp"

namespace tiernet::geo {
namespace {

using Layers = TownTest;

std::string geojson_line(const std::string& coordinates, const std::string& crs = "null") {
  return R"({"type": "FeatureCollection", "crs": )" + crs +
         R"(, "features": [{"type": "Feature", "properties": {},
    "geometry": {"type": "LineString", "coordinates": )" +
         coordinates + "}}]}";
}

std::string named(const std::string& code) {
  return R"({"type": "name", "properties": {"name": ")" + code + "\"}}";
}

// A hundredth of a degree of longitude at 60 degrees north is 558.00 m on the ellipsoid.
TEST_F(Layers, LengthsAreTrueMetresFromDegreesAndWebMercator) {
  files.customers = write("degrees.csv", "lon,lat\n10.01,60.0001\n");
  files.streets = write("a.geojson", geojson_line("[[10, 60], [10.01, 60]]"));
  files.sources = {"10,60"};
  EXPECT_NEAR(total(prepare(), "street"), 558, 0.05);
  files.streets = write(
      "b.geojson", geojson_line("[[1113194.91, 8399737.89], [1114308.1, 8399737.89]]", named("EPSG:3857")));
  files.sources = {"1113194.91,8399737.89"};
  EXPECT_NEAR(total(prepare(), "street"), 558, 0.05);
  EXPECT_NEAR(total(prepare(), "drop"), 11.14, 0.05);
}

TEST_F(Layers, ImpossibleCoordinatesAreExplained) {
  files.streets = write("a.geojson", geojson_line("[[500000, 5500000], [500100, 5500000]]"));
  expect_refusal("cannot be the degrees");
  files.streets = write("a.geojson", geojson_line("[[10, 60], [10.01, 60]]", named("EPSG:25832")));
  expect_refusal("look like degrees");
  files.streets = write("a.geojson", geojson_line("[[10, 60], [10.01, 60]]"));
  customers("a;10.005;60\n");
  files.sources = {"60,10"};
  expect_refusal("swapped");
  files.sources = {"10,60.05"};
  expect_refusal("no way to a street within 1000 m");
}

TEST_F(Layers, SpreadsheetFormsReadAlike) {
  std::string utf16 = "\xff\xfe";
  for (const char c : std::string("id\tx\ty\tload\r\nM\xfc\t1000.5\t10\t2.5\r\n")) utf16 += {c, '\0'};
  streets("LINESTRING (0 0, 2000 0)\n");
  for (const std::string& text : std::vector<std::string>{
           "id,x,y,load\nMü,1000.5,10,2.5", "\xef\xbb\xbfID;UTM_X;UTM_Y;Load\r\nMü;1.000,5;10;2,5\r\n;;;\r\n",
           "Homes, by x and y\n\n id , X , Y ,load\n\"Mü\",\"1,000.5\", 10 ,2.500\n",
           "sep=;\nid;x;y;load\nM\xfc;1000,5;10;2,500\n", utf16}) {
    files.customers = write("homes.csv", text);
    const auto plan = prepare();
    EXPECT_EQ(plan.problem.node(node(plan, "Mü")).x, 1000.5) << text;
    EXPECT_EQ(plan.problem.node(node(plan, "Mü")).load, 2.5) << text;
  }
}

TEST_F(Layers, BadCellsAreNamed) {
  customers("a;100;10\nb;east;10\n");
  expect_refusal("customers.csv: line 3: x is \"east\"");
  customers("a;100;10;1,234\n");
  expect_refusal("decimals or thousands");
  customers("a;100;10;-1\n");
  expect_refusal("line 2: load is \"-1\"");
  customers("a;100;10;1;feedr\n");
  expect_refusal("did you mean \"feeder\"");
  customers("\"a;100;10\nb;100;10\n");
  expect_refusal("never closed");
  customers("a;100;10\n");
  rules.customers.load = "lod";
  expect_refusal("did you mean \"load\"");
}

TEST_F(Layers, AMisspeltOptionalColumnIsPointedOut) {
  files.customers = write("homes.csv", "x,y,loads\n100,10,3\n");
  EXPECT_THAT(notes(prepare()), HasSubstr("did you mean \"loads\""));
}

TEST_F(Layers, OpenStreetMapGivesHighwaysAndBuildings) {
  files.streets = files.customers = write("town.osm", R"(<?xml version="1.0"?><osm version="0.6">
    <node id="9" lon="10" lat="60"/><node id="2" lon="10.01" lat="60"/><node id="3" lon="10.005" lat="60.0001"/>
    <node id="4" lon="10.0052" lat="60.0001"/><node id="5" lon="10.0051" lat="60.0002"/>
    <way id="1"><nd ref="9"/><nd ref="2"/><tag k="highway" v="primary"/></way>
    <way id="2"><nd ref="9"/><nd ref="3"/><tag k="waterway" v="stream"/></way>
    <way id="77"><nd ref="3"/><nd ref="4"/><nd ref="5"/><nd ref="3"/><tag k="building" v="yes"/>
      <tag k="level" v="2"/></way></osm>)");
  files.sources = {"10,60"};
  const auto plan = prepare();
  EXPECT_EQ(plan.problem.node(node(plan, "77")).level, 1);
  EXPECT_EQ(plan.map.edge_kinds, (std::vector<std::string>{"primary", "drop"}));
}

TEST_F(Layers, OnlyTheNamedLocalFileIsOpened) {
  const std::string other = write("other.geojson", geojson_line("[[10, 60], [10.01, 60]]"));
  files.streets = write("streets.gpkg", "<OGRVRTDataSource><OGRVRTLayer name=\"other\"><SrcDataSource>" +
                                            other + "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>");
  expect_refusal("a VRT file that names other files");
  files.streets = "/vsisubfile/0," + other;
  expect_refusal("no such file");
}

TEST_F(Layers, ALinkInAFileIsNotFollowed) {
  const int server = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0);
  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  auto* generic = reinterpret_cast<sockaddr*>(&address);
  ASSERT_TRUE(bind(server, generic, size) == 0 && listen(server, 1) == 0 &&
              getsockname(server, generic, &size) == 0);
  const std::string link = "http://127.0.0.1:" + std::to_string(ntohs(address.sin_port)) + "/crs";
  files.streets =
      write("link.geojson", geojson_line("[[10, 60], [10.01, 60]]",
                                         R"({"type": "link", "properties": {"href": ")" + link + "\"}}"));
  expect_refusal("only local files");
  EXPECT_EQ(accept(server, nullptr, nullptr), -1);
  close(server);
}

TEST_F(Layers, DamagedFilesAreRefused) {
  files.streets = write("cut.osm.bz2", "BZh91AY&SY");
  expect_refusal("cut.osm.bz2: its bzip2 data is damaged");
  files.streets = write("cut.geojson", geojson_line("[[10, 60], [10.01, 60]]").substr(0, 170));
  expect_refusal("cut.geojson: ");
}

}  // namespace
}  // namespace tiernet::geo
