tiernet_test(cli tiernet_cli_common)
add_dependencies(cli_tests tiernet)
target_compile_definitions(cli_tests PRIVATE TIERNET_PROGRAM="$<TARGET_FILE:tiernet>")

find_package(Python3 3.11 COMPONENTS Interpreter)
if(Python3_FOUND)
  add_test(NAME Bench.Verdicts COMMAND Python3::Interpreter -B -m unittest discover ${PROJECT_SOURCE_DIR}/bench)
endif()
