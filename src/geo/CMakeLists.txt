find_package(BZip2 REQUIRED)
find_package(GDAL CONFIG REQUIRED)
find_package(tomlplusplus REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

tiernet_library(geo PUBLIC tiernet_report PRIVATE BZip2::BZip2 GDAL::GDAL tomlplusplus::tomlplusplus)
tiernet_embed(tiernet_geo presets/fibre.toml presets/power.toml presets/heat.toml presets/common.toml)
