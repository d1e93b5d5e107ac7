tiernet_test(plan tiernet_plan GTest::gmock)
add_dependencies(plan_tests tiernet tiernet-plan)
target_compile_definitions(plan_tests PRIVATE TIERNET_PROGRAM="$<TARGET_FILE:tiernet>"
                                              TIERNET_BENCH="${PROJECT_SOURCE_DIR}/bench")
