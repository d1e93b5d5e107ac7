find_package(tomlplusplus REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

tiernet_library(plan PUBLIC tiernet_edit tiernet_gis tiernet_report PRIVATE tomlplusplus::tomlplusplus)
tiernet_embed(tiernet_plan presets/fibre.toml presets/power.toml presets/heat.toml presets/common.toml)
