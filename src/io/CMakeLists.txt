find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(simdjson REQUIRED)
find_package(ZLIB REQUIRED)
tiernet_library(io PUBLIC tiernet_tree tiernet_protection tiernet_mesh tiernet_hubs
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml simdjson::simdjson ZLIB::ZLIB Iconv::Iconv)
