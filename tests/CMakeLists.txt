set(MAXPCA_TEST_FILES "." CACHE STRING "Build only the test files that match this expression")
option(MAXPCA_UNOPTIMISED_TESTS "Optimise the library alone, which under a sanitizer saves minutes" OFF)

find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_program(MAXPCA_CHROMIUM NAMES chromium chromium-browser google-chrome)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
list(FILTER sources INCLUDE REGEX "${MAXPCA_TEST_FILES}")
if(NOT MAXPCA_BUILD_PROGRAM)
  list(FILTER sources EXCLUDE REGEX "^cli/")
endif()

maxpca_executable(maxpca-tests ${sources})
target_include_directories(maxpca-tests PRIVATE . ../examples)
target_link_libraries(maxpca-tests PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(maxpca-tests PRIVATE
  MAXPCA_DATA_DIR="${MAXPCA_DATA_DIR}"
  MAXPCA_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}"
  MAXPCA_CHROMIUM="${MAXPCA_CHROMIUM}"
  MAXPCA_PROGRAM="${PROJECT_BINARY_DIR}/bin/maxpca")
if(Catch2_VERSION VERSION_LESS 3)
  target_sources(maxpca-tests PRIVATE support/main.cpp)
  target_link_libraries(maxpca-tests PRIVATE Catch2::Catch2)
else()
  target_link_libraries(maxpca-tests PRIVATE Catch2::Catch2WithMain)
endif()
# Each file would parse the same headers again, so those on one subject are compiled together.
set_target_properties(maxpca-tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  set(subject matrices)
  if(source MATCHES "^(cli|data|io|released|report)/")
    set(subject files)
  elseif(source MATCHES "^(analysis|law|risk)/")
    set(subject risk)
  endif()
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${subject})
endforeach()
maxpca_optimise_lightly(maxpca-tests)
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 22)
  target_compile_options(maxpca-tests PRIVATE -Wno-c2y-extensions) # Catch2's macros use __COUNTER__.
endif()
if(MAXPCA_UNOPTIMISED_TESTS)
  target_compile_options(maxpca-tests PRIVATE -O0)
endif()
set_source_files_properties(support/main.cpp PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)

# What the tests run.
add_custom_target(tested)
add_dependencies(tested maxpca-tests)
if(MAXPCA_BUILD_PROGRAM)
  add_dependencies(tested maxpca-program)
endif()

# A test that is shown as skipped unless `condition` holds.
function(maxpca_test_if condition reason name)
  if(condition)
    add_test(NAME ${name} COMMAND ${ARGN})
  else()
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: ${reason}")
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "skipped")
  endif()
endfunction()

foreach(source IN LISTS sources)
  # A CTest test for each file, and one more for each kind of its cases that has special needs.
  cmake_path(GET source STEM stem)
  string(REPLACE "_test.cpp" "" name ${source})
  file(READ ${source} text)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  set(run maxpca-tests --filenames-as-tags)
  add_test(NAME ${name} COMMAND ${run} "[#${stem}]~[data]~[slow]~[browser]")
  if(text MATCHES "\\[data\\]")
    maxpca_test_if("${MAXPCA_DATA_DIR}" "MAXPCA_DATA_DIR is not set"
      ${name}.data ${run} "[#${stem}][data]~[slow]")
  endif()
  if(text MATCHES "\\[browser\\]")
    maxpca_test_if("${MAXPCA_CHROMIUM}" "Chromium was not found"
      ${name}.browser ${run} "[#${stem}][browser]~[data]")
  endif()
  if(text MATCHES "\"\\[slow\\]\"")
    add_test(NAME ${name}.slow COMMAND ${run} "[#${stem}][slow]~[data]")
    set_tests_properties(${name}.slow PROPERTIES LABELS slow)
  endif()
  if(text MATCHES "\\[data\\]\\[slow\\]")
    maxpca_test_if("${MAXPCA_DATA_DIR}" "MAXPCA_DATA_DIR is not set"
      ${name}.data.slow ${run} "[#${stem}][data][slow]")
    set_tests_properties(${name}.data.slow PROPERTIES LABELS slow)
  endif()
endforeach()

# Whole fits on the instruction sets that this processor would not choose.
if("fit/fit_test.cpp" IN_LIST sources)
  foreach(isa portable avx2)
    add_test(NAME fit/fit.${isa} COMMAND ${run} "[#fit_test]~[data]~[slow]")
    set_tests_properties(fit/fit.${isa} PROPERTIES ENVIRONMENT MAXPCA_ISA=${isa} LABELS slow)
  endforeach()
endif()

if("law/areas_test.cpp" IN_LIST sources)
  add_test(NAME law/areas.portable COMMAND ${run} "a share by weight counts each level for its weight")
  set_tests_properties(law/areas.portable PROPERTIES ENVIRONMENT MAXPCA_ISA=portable LABELS slow)
endif()

if(TARGET maxpca-demo)
  add_subdirectory(examples)
endif()
