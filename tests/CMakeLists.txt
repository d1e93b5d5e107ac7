find_package(GTest REQUIRED)
include(GoogleTest)

add_library(tiernet_test_support INTERFACE)
target_include_directories(tiernet_test_support INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(tiernet_test_support INTERFACE
  TIERNET_SAMPLES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/samples" TIERNET_SHARED_DIR="${PROJECT_SOURCE_DIR}/../shared")

# One test program per folder, mirroring src/.
function(tiernet_test name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*.cpp)
  add_executable(${name}_tests ${sources})
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  target_link_libraries(${name}_tests PRIVATE GTest::gtest_main tiernet_test_support ${ARGN})
  set_property(GLOBAL APPEND PROPERTY TIERNET_TEST_PROGRAMS ${name}_tests)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
foreach(folder IN LISTS folders)
  cmake_path(GET folder PARENT_PATH folder)
  add_subdirectory(${folder})
endforeach()
