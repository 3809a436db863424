cmake_minimum_required(VERSION 3.21)

file(STRINGS include/maxpca/version.hpp maxpca_version REGEX "define MAXPCA_VERSION")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" maxpca_version "${maxpca_version}")
project(maxpca VERSION ${maxpca_version} LANGUAGES CXX
        DESCRIPTION "Principal component analysis of extremes")

option(MAXPCA_BUILD_COMPILED "Build and install maxpca::compiled, and link the executables to it" ${PROJECT_IS_TOP_LEVEL})
option(MAXPCA_BUILD_PROGRAM "Build the maxpca program" ${PROJECT_IS_TOP_LEVEL})
option(MAXPCA_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(MAXPCA_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MAXPCA_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(MAXPCA_BUILD_FUZZERS "Build the libFuzzer targets (Clang)" OFF)
option(MAXPCA_INSTALL "Generate install rules" ${PROJECT_IS_TOP_LEVEL})
option(MAXPCA_WARNINGS_AS_ERRORS "Fail on a warning in this project's own targets" OFF)
set(MAXPCA_DATA_DIR "" CACHE PATH "Folder with data/, inputs/ and tools/ for tests and benchmarks")

include(GNUInstallDirs)
find_package(Threads REQUIRED)
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 REQUIRED NO_MODULE) # Asking for a 3.x would reject Eigen 5. A header checks it.
endif()
if(NOT TARGET NLopt::nlopt AND NOT TARGET NLopt::nlopt_cxx AND NOT TARGET nlopt)
  find_package(NLopt REQUIRED)
endif()

add_library(maxpca INTERFACE)
add_library(maxpca::maxpca ALIAS maxpca)
target_compile_features(maxpca INTERFACE cxx_std_17)
target_compile_options(maxpca INTERFACE $<$<CXX_COMPILER_ID:MSVC>:/utf-8>)
target_include_directories(maxpca INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# NLopt's target has one of three names, the last as a subproject. The consumer's build decides.
target_link_libraries(maxpca INTERFACE Eigen3::Eigen Threads::Threads
  $<IF:$<TARGET_EXISTS:NLopt::nlopt>,NLopt::nlopt,$<IF:$<TARGET_EXISTS:NLopt::nlopt_cxx>,NLopt::nlopt_cxx,nlopt>>)

include(cmake/maxpcaIo.cmake)
add_library(maxpca-io INTERFACE)
add_library(maxpca::io ALIAS maxpca-io)
target_link_libraries(maxpca-io INTERFACE maxpca)
maxpca_add_readers(maxpca-io INTERFACE)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/Targets.cmake)
include(cmake/Compiled.cmake)
if(MAXPCA_BUILD_PROGRAM)
  add_subdirectory(cli)
endif()
if(MAXPCA_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(MAXPCA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(MAXPCA_BUILD_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
if(MAXPCA_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
if(MAXPCA_INSTALL)
  include(cmake/Install.cmake)
endif()
