find_package(GDAL CONFIG REQUIRED)
tiernet_test(gis tiernet_plan GTest::gmock GDAL::GDAL)
