# What `cmake --install` and CPack deliver: the programs, and two shared libraries with their headers.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set_target_properties(tiernet tiernet-plan PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS tiernet tiernet-plan)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tiernet)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tiernet)
install(DIRECTORY schemas DESTINATION ${CMAKE_INSTALL_DATADIR}/tiernet)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tiernet RENAME copyright)

if(TIERNET_LIBRARY)
  # Shared, so that its users need no development files of the libraries behind it.
  add_library(tiernet_shared SHARED)
  foreach(folder core graph mip steiner tree ring protection mesh hubs io edit)
    target_sources(tiernet_shared PRIVATE $<TARGET_OBJECTS:tiernet_${folder}>)
  endforeach()
  target_link_libraries(tiernet_shared PRIVATE tiernet_edit)
  target_compile_features(tiernet_shared PUBLIC cxx_std_20)
  target_include_directories(tiernet_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(tiernet_shared PROPERTIES OUTPUT_NAME tiernet EXPORT_NAME tiernet)
  add_library(Tiernet::tiernet ALIAS tiernet_shared)

  # Planning is a library of its own, so that a program which only solves never loads GDAL.
  add_library(tiernet_plan_shared SHARED)
  foreach(folder streets gis report plan)
    target_sources(tiernet_plan_shared PRIVATE $<TARGET_OBJECTS:tiernet_${folder}>)
  endforeach()
  target_link_libraries(tiernet_plan_shared PUBLIC tiernet_shared PRIVATE tiernet_plan)
  set_target_properties(tiernet_plan_shared PROPERTIES OUTPUT_NAME tiernet-plan EXPORT_NAME plan INSTALL_RPATH $ORIGIN)
  add_library(Tiernet::plan ALIAS tiernet_plan_shared)

  set_target_properties(tiernet_shared tiernet_plan_shared PROPERTIES LINKER_LANGUAGE CXX INSTALL_RPATH_USE_LINK_PATH ON
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Tiernet)
  install(TARGETS tiernet_shared tiernet_plan_shared EXPORT Tiernet INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(DIRECTORY include/tiernet TYPE INCLUDE)
  install(EXPORT Tiernet NAMESPACE Tiernet:: FILE TiernetConfig.cmake DESTINATION ${package_folder})
  write_basic_package_version_file(TiernetConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES ${PROJECT_BINARY_DIR}/TiernetConfigVersion.cmake DESTINATION ${package_folder})
else()
  add_library(Tiernet::tiernet ALIAS tiernet_edit)
  add_library(Tiernet::plan ALIAS tiernet_plan)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME tiernet)
  set(CPACK_PACKAGE_CONTACT "The Tiernet authors")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Exact optimiser for tiered networks")
  set(CPACK_PACKAGE_DESCRIPTION "Designs trees, rings, meshes, hub networks and spare capacity at least cost,\n\
with a proved bound. Holds the program, the C++ library and its headers.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # Also runs ldconfig after installing.
  include(CPack)
endif()
