find_package(nlohmann_json REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)
tiernet_library(io PUBLIC tiernet_tree PRIVATE nlohmann_json::nlohmann_json simdjson::simdjson ZLIB::ZLIB)
