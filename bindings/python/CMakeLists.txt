# The compiled part of the Python package. pip builds it, through pyproject.toml at the root.
cmake_minimum_required(VERSION 3.21)
project(maxpca-python LANGUAGES CXX)

foreach(package Eigen3 NLopt nlohmann_json)
  find_package(${package} QUIET NO_MODULE)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "Building maxpca needs ${package}, which was not found. On Debian and its "
      "relatives, install libeigen3-dev, libnlopt-dev and nlohmann-json3-dev, and for gzip and "
      "NetCDF files also zlib1g-dev and libnetcdf-dev. A wheel needs none of them.")
  endif()
endforeach()
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED CONFIG)

# A wheel can carry only the libraries that the module is linked to.
set(MAXPCA_LOAD_NETCDF_LATE OFF)
# -O3 and link-time optimisation would double the time of the build, and gain nothing.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(MAXPCA_BUILD_COMPILED ON)
add_subdirectory(../.. maxpca)
target_compile_definitions(maxpca-compiled PRIVATE MAXPCA_WITHOUT_FLOAT)

pybind11_add_module(_core NO_EXTRAS module.cpp ../bridge/bridge.cpp)
target_include_directories(_core PRIVATE ../bridge ../..)
target_link_libraries(_core PRIVATE maxpca::compiled)
maxpca_optimise_lightly(_core)
set_target_properties(_core PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _core DESTINATION maxpca)
