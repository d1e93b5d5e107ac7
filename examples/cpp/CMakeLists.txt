cmake_minimum_required(VERSION 3.25)
project(RingOfTowns LANGUAGES CXX)

find_package(Tiernet 0.1 REQUIRED)
add_executable(ring_of_towns ring_of_towns.cpp)
target_link_libraries(ring_of_towns PRIVATE Tiernet::tiernet)

add_executable(plan_twice plan_twice.cpp)
target_link_libraries(plan_twice PRIVATE Tiernet::plan)
