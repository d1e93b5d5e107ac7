#include <gdal_priv.h>
#include <gdal_utils.h>

#include "gis/gdal_scope.hpp"
#include "support/town_fixture.hpp"

namespace tiernet::geo {
namespace {

class Formats : public TownTest {
 protected:
  Formats() {
    files.sources = {"9,50"};
    files.streets = write("s.geojson", R"({"type": "LineString", "coordinates": [[9, 50], [9.004, 50]]})");
    files.customers =
        write("c.geojson", std::string(R"({"type": "FeatureCollection", "features": [)") + kHome + "]}");
  }

  static std::string converted(const std::string& from, const char* extension, const char* options) {
    const GdalScope gdal;
    std::string to = from + extension;
    GDALDatasetH source = GDALOpenEx(from.c_str(), GDAL_OF_VECTOR, nullptr, nullptr, nullptr);
    GDALVectorTranslateOptions* parsed =
        GDALVectorTranslateOptionsNew(CPLStringList(CSLTokenizeString(options)).List(), nullptr);
    GDALDatasetH result = GDALVectorTranslate(to.c_str(), nullptr, 1, &source, parsed, nullptr);
    EXPECT_NE(result, nullptr) << to << ": " << CPLGetLastErrorMsg();
    GDALClose(result);
    GDALVectorTranslateOptionsFree(parsed);
    GDALClose(source);
    return to;
  }

  void expect_the_home() const {
    const auto plan = prepare();
    EXPECT_EQ(plan.problem.node(node(plan, "007 Mühle")).load, 2.5) << files.customers;
    EXPECT_NEAR(total(plan, "drop"), 11.12, 0.3) << files.customers;
  }

  static constexpr const char* kHome =
      R"({"type": "Feature", "properties": {"id": "007 Mühle", "load": 2.5}, "geometry": {"type": "Point", "coordinates": [9.002, 50.0001]}})";
};

TEST_F(Formats, AllGiveTheSameCustomer) {
  const std::string original = files.customers;
  for (const auto& [extension, options] : {std::pair{".fgb", "-f FlatGeobuf"},
                                           {".gdb", "-f OpenFileGDB -nln homes"},
                                           {".tab", "-f \"MapInfo File\""},
                                           {".mif", "-f \"MapInfo File\""},
                                           {".shp.zip", "-f \"ESRI Shapefile\" -t_srs EPSG:25832"},
                                           {".kmz", "-f LIBKML"},
                                           {".geojsons", "-f GeoJSONSeq"}}) {
    files.customers = converted(original, extension, options);
    expect_the_home();
  }
  files.customers =
      converted(write("sheet.csv", "Homes,,,\nid,lon,lat,Load (kW)\n007 Mühle,9.002,50.0001,2.5\n"), ".xlsx",
                "-f XLSX");
  expect_the_home();
  files.customers = write(
      "postgis.csv", "id,load,the_geom\n007 Mühle,2.5,0101000020E61000001B2FDD2406012240E3C798BB00004940\n");
  EXPECT_EQ(reason(prepare(), "007 Mühle"), "served");
}

TEST_F(Formats, ADrawingTakesTheSystemOfTheCustomers) {
  files.streets = converted(files.streets, ".dxf", "-f DXF -t_srs EPSG:25832");
  files.customers = converted(files.customers, ".gpkg", "-f GPKG -t_srs EPSG:25832");
  files.sources = {"500000,5538630.7"};
  expect_the_home();
}

TEST_F(Formats, AGridMayBeInFeet) {
  streets("LINESTRING (0 0, 2000 0)\n");
  customers("a;1000;30\n");
  files.sources = {"0,0"};
  files.crs = "ft";
  EXPECT_DOUBLE_EQ(total(prepare(), "street"), 304.8);
}

TEST_F(Formats, DegreesDoNotPassForOneSpotOnAGrid) {
  streets("LINESTRING (0 0, 2000 0)\n");
  customers("a;9.0011;50.0001\nb;9.0021;50.0001\nc;9.0031;50.0002\n");
  files.sources = {"0,0"};
  expect_refusal("look like degrees, but the streets are on a local grid");
}

TEST_F(Formats, WhatIsPassedOverIsNoted) {
  converted(files.customers, ".gpkg", "-f GPKG -nln buildings");
  files.customers = converted(files.customers, ".gpkg", "-update -nln buildings_south");
  EXPECT_THAT(notes(prepare()), HasSubstr(R"("buildings" is read, and not "buildings_south")"));

  files.customers = converted(
      write("plot.csv", "Layer,WKT\nbuildings,POINT (500100 5538640)\ntrees,POINT (500110 5538640)\n"),
      ".dxf", "-f DXF -select Layer");  // Newer GDAL refuses a column that a drawing cannot hold.
  files.crs = "EPSG:25832";
  EXPECT_THAT(notes(prepare()), HasSubstr("1 feature is passed over as parts of other CAD layers"));

  files.customers = write("pair.csv", "id;wkt;Load (MW)\na;MULTIPOINT (9.001 50.0001, 9.003 50.0001);2\n");
  files.sources = {write("plants.csv", "id,lon,lat\nold,9,50\nnew,,\n")};
  EXPECT_THAT(notes(prepare()),
              AllOf(HasSubstr("1 customer has several points"), HasSubstr("the source is not used"),
                    HasSubstr("\"Load (MW)\" are read as they stand")));
}

TEST_F(Formats, LayersThatBecomeOneShareACoordinateSystem) {
  const std::string line =
      write("line.geojson", R"({"type": "LineString", "coordinates": [[9, 50.001], [9.004, 50.001]]})");
  converted(line, ".gpkg", "-f GPKG -nln railways");
  files.barriers = converted(line, ".gpkg", "-update -nln water");
  expect_the_home();
  converted(line, ".gpkg", "-update -nln waterways -t_srs EPSG:25832");
  expect_refusal("differ in coordinate system");
}

TEST_F(Formats, OverpassMayPutCoordinatesInTheWays) {
  files.streets = files.customers = write("geom.osm", R"(<osm version="0.6">
    <way id="1"><nd ref="1" lat="50" lon="9"/><nd ref="2" lat="50" lon="9.004"/><tag k="highway" v="service"/></way>
    <node id="7" lat="50.0001" lon="9.002"/><node id="7" lat="50.0001" lon="9.002"><tag k="building" v="house"/></node>
    <node id="8" action="delete" lat="50.0001" lon="9.003"><tag k="building" v="house"/></node></osm>)");
  const auto plan = prepare();
  EXPECT_EQ(plan.user_ids[node(plan, "n7")], "n7");
  EXPECT_EQ(plan.problem.edge_count(), 2);
}

TEST_F(Formats, ARelationTakesTheTagsOfItsOutline) {
  files.customers = write("parts.osm", R"(<osm version="0.6">
    <node id="1" lat="50.0001" lon="9.002"/><node id="2" lat="50.0001" lon="9.0022"/><node id="3" lat="50.0002" lon="9.002"/>
    <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="building" v="yes"/></way>
    <way id="2"><nd ref="3"/><nd ref="1"/><tag k="building" v="yes"/></way>
    <relation id="5"><member type="way" ref="1" role="outer"/><member type="way" ref="2" role="outer"/>
      <tag k="type" v="multipolygon"/></relation></osm>)");
  const auto plan = prepare();
  EXPECT_EQ(plan.user_ids[node(plan, "r5")], "r5");
  EXPECT_EQ(std::tuple(plan.map.buildings.size(), plan.map.left_out.size()), std::tuple(1, 0));
}

TEST_F(Formats, WhatIsNotReadIsNamedWithAWayForward) {
  for (const auto& [name, content, advice] :
       {std::tuple{"a.dwg", "AC1032", "save it as DXF"},
        {"a.gml", "<gml:FeatureCollection/>", "ogr2ogr"},
        {"a.dbf", "x", "give the .shp"},
        {"a.kml", "<kml><NetworkLink></NetworkLink></kml>", "links to other files"},
        {"a.tab", "!table\nOpen Table \"other\" Hide\nCreate View a As", "made of other files"}}) {
    files.customers = write(name, content);
    expect_refusal(advice);
  }
}

TEST_F(Formats, ABinaryHeaderCannotNameAFile) {
  const std::string header =
      "PROJCS[\"a\",EXTENSION[\"PROJ4\",\"+proj=utm +nadgrids=" + write("grid.gsb", "") + "\"]]";
  files.customers = write("a.fgb", std::string("fgb\3fgb\0\xff\0\0\0", 12) + header);
  expect_refusal("refers to the file");
}

}  // namespace
}  // namespace tiernet::geo
