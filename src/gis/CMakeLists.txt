find_package(BZip2 REQUIRED)
find_package(GDAL CONFIG REQUIRED)
find_package(pugixml REQUIRED)

tiernet_library(gis PUBLIC tiernet_streets PRIVATE BZip2::BZip2 GDAL::GDAL pugixml::pugixml)
