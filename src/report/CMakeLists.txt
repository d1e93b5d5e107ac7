find_package(nlohmann_json REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

tiernet_library(report PUBLIC tiernet_io PRIVATE nlohmann_json::nlohmann_json)
file(GLOB assets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} assets/*)
tiernet_embed(tiernet_report ${assets})
