tiernet_test(fuzz tiernet_plan)

if(TIERNET_FUZZ)
  add_executable(fuzzer libfuzzer_entry.cpp parsers.cpp)
  target_link_libraries(fuzzer PRIVATE tiernet_plan tiernet_test_support)
  target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
endif()
