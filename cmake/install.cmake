# What `cmake --install` and CPack deliver: the programs, and one shared library with its headers.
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
  foreach(folder core graph mip steiner tree ring protection mesh hubs io)
    target_sources(tiernet_shared PRIVATE $<TARGET_OBJECTS:tiernet_${folder}>)
  endforeach()
  target_link_libraries(tiernet_shared PRIVATE tiernet_io)
  target_compile_features(tiernet_shared PUBLIC cxx_std_20)
  target_include_directories(tiernet_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  set_target_properties(tiernet_shared PROPERTIES
    OUTPUT_NAME tiernet EXPORT_NAME tiernet LINKER_LANGUAGE CXX INSTALL_RPATH_USE_LINK_PATH ON
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  add_library(Tiernet::tiernet ALIAS tiernet_shared)

  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Tiernet)
  install(TARGETS tiernet_shared EXPORT Tiernet INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(DIRECTORY include/tiernet TYPE INCLUDE)
  install(EXPORT Tiernet NAMESPACE Tiernet:: FILE TiernetConfig.cmake DESTINATION ${package_folder})
  write_basic_package_version_file(TiernetConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES ${PROJECT_BINARY_DIR}/TiernetConfigVersion.cmake DESTINATION ${package_folder})
else()
  add_library(Tiernet::tiernet ALIAS tiernet_io)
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
