cmake_minimum_required(VERSION 3.25)
project(Tiernet VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

option(TIERNET_TESTS "Build the tests" ON)
option(TIERNET_WERROR "Treat compiler warnings as errors" OFF)
option(TIERNET_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${TIERNET_WERROR}>:-Werror>)
if(TIERNET_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

find_program(CCACHE ccache)
if(CCACHE)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(COIN REQUIRED IMPORTED_TARGET cbc clp osi-clp)
find_package(fmt REQUIRED)
find_package(TBB REQUIRED)

# One library per folder of src/; includes, and so links, point one way.
function(tiernet_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/*.cpp)
  add_library(tiernet_${name} STATIC ${sources})
  target_include_directories(tiernet_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(tiernet_${name} ${ARGN})
endfunction()

add_subdirectory(src/core)
add_subdirectory(src/tree)

if(TIERNET_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
