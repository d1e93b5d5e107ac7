find_package(nlohmann_json REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

tiernet_library(report PUBLIC tiernet_io PRIVATE nlohmann_json::nlohmann_json)
tiernet_embed(tiernet_report assets/report.html assets/report.css assets/map.js assets/report.js
  assets/design.html assets/design.js)
