# The library, the examples and the manual, and a Debian package of them with the tools.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/veil)
install(TARGETS veil EXPORT veilTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT veilTargets NAMESPACE veil:: DESTINATION ${package_folder})
install(DIRECTORY lib/veil/include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
write_basic_package_version_file(veilConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/veilConfig.cmake cmake/FindCaDiCaL.cmake cmake/FindClp.cmake
  ${PROJECT_BINARY_DIR}/veilConfigVersion.cmake
  DESTINATION ${package_folder})

install(DIRECTORY data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/veil/examples)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The Veil project")
  set(CPACK_PACKAGE_DESCRIPTION
    "Tools and a C++ library that build and check controllers which meet an LTL
specification and keep secrets from an observer.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # Only those who link the library need these.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "coinor-libclp-dev, libcadical-dev, libfmt-dev, libtbb-dev")
  include(CPack)
endif()
