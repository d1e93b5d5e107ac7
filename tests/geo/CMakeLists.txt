find_package(GDAL CONFIG REQUIRED)
tiernet_test(geo tiernet_geo GDAL::GDAL)
