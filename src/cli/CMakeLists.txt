find_package(CLI11 REQUIRED)
add_subdirectory(common)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tiernet ${sources})
target_compile_definitions(tiernet PRIVATE TIERNET_VERSION="${PROJECT_VERSION}")
target_link_libraries(tiernet PRIVATE tiernet_cli_common tiernet_export tiernet_generate)
