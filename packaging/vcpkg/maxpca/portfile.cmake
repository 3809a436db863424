# An overlay port, which installs the checkout that it lies in.
get_filename_component(SOURCE_PATH "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(VCPKG_BUILD_TYPE release) # There are only headers.

vcpkg_cmake_configure(SOURCE_PATH "${SOURCE_PATH}"
  OPTIONS -DMAXPCA_BUILD_COMPILED=OFF -DMAXPCA_BUILD_PROGRAM=OFF -DMAXPCA_BUILD_EXAMPLES=OFF -DMAXPCA_BUILD_TESTS=OFF)
vcpkg_cmake_install()

# The package finds the headers from where it lies, so it stays in share/cmake/.
file(MAKE_DIRECTORY "${CURRENT_PACKAGES_DIR}/lib")
file(RENAME "${CURRENT_PACKAGES_DIR}/share/pkgconfig" "${CURRENT_PACKAGES_DIR}/lib/pkgconfig")
file(REMOVE_RECURSE "${CURRENT_PACKAGES_DIR}/share/doc")
file(WRITE "${CURRENT_PACKAGES_DIR}/share/${PORT}/usage" [[
find_package(maxpca CONFIG REQUIRED)
target_link_libraries(main PRIVATE maxpca::maxpca)  # Or maxpca::io, for gzip and NetCDF.
]])
vcpkg_install_copyright(FILE_LIST "${SOURCE_PATH}/LICENSE")
