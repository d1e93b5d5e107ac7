// A layer is data: it cannot reach other files, and its ids come out as they went in.
#include <ogrsf_frmts.h>

#include "gis/crs_guard.hpp"
#include "gis/example_town.hpp"
#include "gis/gdal_scope.hpp"
#include "gis/local_frame.hpp"
#include "support/town_fixture.hpp"
#include "tiernet/plan.hpp"

namespace tiernet::geo {
namespace {

class Containment : public TownTest {
 protected:
  // Straight into SQLite, as GDAL would not write these.
  std::string town_changed_by(const std::vector<std::string>& statements) const {
    std::string path = write("town.gpkg", example_town(5, 0));
    const GdalScope gdal;
    const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
    for (const std::string& statement : statements)
      dataset->ReleaseResultSet(dataset->ExecuteSQL(statement.c_str(), nullptr, nullptr));
    EXPECT_EQ(gdal.error(), "");
    return path;
  }
  void read_customers_of(const std::string& source) const {
    read_layer({source, Role::customers, {"id"}, "", ""});
  }
};

TEST_F(Containment, AGeoPackageCannotReadAnotherFileAsATable) {
  const std::string other = write("other.csv", "id,x\nsecret,1\n");
  const std::string table =
      "CREATE VIRTUAL TABLE v USING VirtualText(''" + other + "'', ''UTF-8'', 1, POINT, DOUBLEQUOTE, '','')";
  const std::string view =
      "CREATE VIEW customers AS SELECT fid, geom, (SELECT id FROM v) AS id FROM buildings";
  const std::string contents = "gpkg_contents (table_name, data_type, identifier, srs_id)";
  const std::string town = town_changed_by(
      {"PRAGMA writable_schema = ON",
       "INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0, '" + table + "')",
       "INSERT INTO sqlite_master VALUES ('view', 'customers', 'customers', 0, '" + view + "')",
       "INSERT INTO " + contents + " VALUES ('customers', 'features', 'customers', 32631)",
       "INSERT INTO gpkg_geometry_columns VALUES ('customers', 'geom', 'POLYGON', 32631, 0, 0)"});
  expect_error([&] { read_customers_of(town + ":customers"); }, "VirtualText");
}

TEST_F(Containment, ACoordinateSystemCannotNameAFile) {
  const std::string grid = write("grid.gsb", "secret");
  const std::string definition = "+proj=utm +zone=31 +ellps=intl +nadgrids=" + grid;
  const std::string town = town_changed_by(
      {"UPDATE gpkg_spatial_ref_sys SET definition = '" + definition + "' WHERE srs_id = 32631"});
  expect_error([&] { read_customers_of(town); }, "refers to the file");
  write("homes.prj", R"(PROJCS["a",EXTENSION["PROJ4",")" + definition + "\"]]");
  expect_error([&] { read_customers_of(write("homes.shp", "")); }, "refers to the file");
  const std::string geojson =
      R"({"type": "FeatureCollection", "features": [], "crs": {"type": "name", "properties": {"name": ")" +
      definition + "\"}}}";
  expect_error([&] { read_customers_of(write("homes.gpkg", geojson)); }, "refers to the file");
}

TEST_F(Containment, PathsAreToldFromNames) {
  for (const char* text :
       {R"({"\u0043rs" : {"name": "+init=\u002fetc"}})", R"({"crs": {"name": "+nadgrids=a, ..\/b"}})",
        R"({"crs": {"name": "+nadgrids=@~/b"}})"})
    expect_error([&] { refuse_paths_in_geojson_crs(text); }, "refers to the file");
  expect_error([] { refuse_paths_in_geojson_crs(R"({"crs": {/* } */ "name": "/etc"}})"); }, "not valid JSON");
  EXPECT_NO_THROW(refuse_paths_in_geojson_crs(
      R"({"crs": {"name": "http://www.opengis.net/def/crs/EPSG/0/32631"}, "photo": "/a/b.jpg"})"));
  EXPECT_NO_THROW(refuse_paths_in_crs(crs_from_code("EPSG:25832")));
}

TEST_F(Containment, IdsStayTextInTheGeoPackage) {
  const std::string id = "=1+1 <b>\"x\"</b>\n'); DROP TABLE links; --";
  customers("\"=1+1 <b>\"\"x\"\"</b>\n'); DROP TABLE links; --\";100;10\n");
  const Planner planner(files.streets, files.customers, files.sources);
  const std::string result = write("network.gpkg", planner.solve({}).files().at("network.gpkg"));
  EXPECT_EQ(read_layer({result + ":customers", Role::customers, {"id"}, "", ""}).features.at(0).text("id"),
            id);
  EXPECT_EQ(read_layer({result + ":links", Role::streets, {}, "", ""}).features.size(), 2);
}

}  // namespace
}  // namespace tiernet::geo
