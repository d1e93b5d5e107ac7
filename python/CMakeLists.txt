find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 CONFIG REQUIRED)

pybind11_add_module(_core NO_EXTRAS binding/module.cpp binding/solving.cpp binding/tree_accounts.cpp
  binding/tree_arrays.cpp)
target_compile_definitions(_core PRIVATE TIERNET_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE tiernet_edit tiernet_report)
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
add_dependencies(_core tiernet tiernet-plan)

if(SKBUILD)
  set_target_properties(_core tiernet tiernet-plan PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS _core DESTINATION tiernet)
  install(TARGETS tiernet tiernet-plan DESTINATION tiernet/bin)
  return()
endif()

# Links lay the package out as in a wheel, so PYTHONPATH=build/python imports it and sees edits at once.
set(package ${CMAKE_CURRENT_BINARY_DIR}/tiernet)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package}/bin ${package}/_batch)
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} tiernet/*.py)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
endforeach()
foreach(program tiernet tiernet-plan)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/${program} ${package}/bin/${program} SYMBOLIC)
endforeach()
