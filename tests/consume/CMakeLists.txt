# A user's project. WAY says how it gets maxpca, and SOURCE where from.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

if(OWN_NLOPT) # Stands for NLopt as a subproject, whose target has no namespace.
  find_library(NLOPT_LIBRARY nlopt REQUIRED)
  add_library(nlopt INTERFACE)
  target_link_libraries(nlopt INTERFACE ${NLOPT_LIBRARY})
  set(CMAKE_DISABLE_FIND_PACKAGE_NLopt ON)
endif()

if(WAY STREQUAL "find_package")
  find_package(maxpca 0.1 REQUIRED)
elseif(WAY STREQUAL "FetchContent")
  include(FetchContent)
  FetchContent_Declare(maxpca GIT_REPOSITORY ${SOURCE} GIT_TAG main)
  FetchContent_MakeAvailable(maxpca)
else()
  add_subdirectory(${SOURCE} maxpca)
endif()

foreach(target maxpca-program maxpca-demo maxpca-tests)
  if(TARGET ${target})
    message(FATAL_ERROR "A user's project must not get ${target}")
  endif()
endforeach()

add_executable(consumer main.cpp second.cpp)
target_link_libraries(consumer PRIVATE maxpca::maxpca)

if(QUICKSTART) # The README's example, on the library that was compiled once.
  add_executable(quickstart ${QUICKSTART})
  target_link_libraries(quickstart PRIVATE maxpca::compiled)
endif()
