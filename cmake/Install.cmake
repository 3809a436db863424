include(CMakePackageConfigHelpers)

# The headers are the same on every architecture, so the package lives under share/.
set(maxpca_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/maxpca)

install(DIRECTORY include/maxpca TYPE INCLUDE)
install(FILES LICENSE README.md CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(TARGETS maxpca EXPORT maxpcaTargets)
install(EXPORT maxpcaTargets NAMESPACE maxpca:: DESTINATION ${maxpca_package_dir})
if(MAXPCA_BUILD_COMPILED)
  # The headers can be installed without a build, so the library may be absent.
  install(TARGETS maxpca-compiled EXPORT maxpcaCompiled OPTIONAL)
  install(EXPORT maxpcaCompiled NAMESPACE maxpca:: DESTINATION ${maxpca_package_dir})
endif()
if(MAXPCA_BUILD_PROGRAM)
  install(TARGETS maxpca-program)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/share/ TYPE DATA OPTIONAL)
endif()

write_basic_package_version_file(maxpcaConfigVersion.cmake
  COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_LIBDIR
  BASE_DIRECTORY ${CMAKE_INSTALL_FULL_DATADIR}/cmake/maxpca OUTPUT_VARIABLE maxpca_libdir)
configure_file(cmake/maxpcaConfig.cmake.in maxpcaConfig.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/maxpcaConfig.cmake cmake/maxpcaIo.cmake ${PROJECT_BINARY_DIR}/maxpcaConfigVersion.cmake
  DESTINATION ${maxpca_package_dir})

# The path to the headers is relative, so that the prefix can move.
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_INCLUDEDIR
  BASE_DIRECTORY ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig OUTPUT_VARIABLE maxpca_pc_includedir)
configure_file(cmake/maxpca.pc.in maxpca.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/maxpca.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ DEB)
  set(CPACK_PACKAGE_CONTACT "The maxpca developers")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libeigen3-dev, libnlopt-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "nlohmann-json3-dev, zlib1g-dev, libnetcdf-dev")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ${MAXPCA_BUILD_PROGRAM})
  include(CPack)
endif()
