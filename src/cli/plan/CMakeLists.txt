# A program of its own, so that the other commands start without loading GDAL.
add_executable(tiernet-plan bundled_data.cpp main.cpp revision_flags.cpp serve.cpp)
target_link_libraries(tiernet-plan PRIVATE tiernet_cli_common tiernet_plan)
