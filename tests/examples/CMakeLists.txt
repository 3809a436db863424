# The examples and the C++ of the manuals are compiled as one program, since each by itself would
# compile the whole library again.

# Appends a page's #include lines to `includes`, and its other C++ to `snippets`.
macro(maxpca_read_snippets file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} page)
  set(code "")
  while(page MATCHES "```cpp\n([^`]*)```(.*)")
    string(APPEND code "${CMAKE_MATCH_1}")
    set(page "${CMAKE_MATCH_2}")
  endwhile()
  string(REGEX MATCHALL "#include [^\n]*\n" lines "${code}")
  string(APPEND includes ${lines})
  string(REGEX REPLACE "#include [^\n]*\n" "" code "${code}")
  string(APPEND snippets "${code}")
endmacro()

# api.md is the page of the released commit b684ac6. Its snippets must compile and run as they are.
maxpca_read_snippets(${PROJECT_SOURCE_DIR}/tests/released/api.md)
configure_file(../released/api.cpp.in released.cpp @ONLY)

# So must those of version 0.2.0. Each page's go into a variable of its name.
foreach(name api tables readme)
  set(snippets "")
  maxpca_read_snippets(${PROJECT_SOURCE_DIR}/tests/released/0.2.0/${name}.md)
  set(${name} "${snippets}")
endforeach()
configure_file(../released/0.2.0/manual.cpp.in released_0_2_0.cpp @ONLY)

# A page's snippets follow on from each other, in one block.
set(snippets "")
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(file IN LISTS pages)
  string(APPEND snippets "{\n")
  maxpca_read_snippets(${file})
  string(APPEND snippets "}\n")
endforeach()
configure_file(examples.cpp.in examples.cpp @ONLY)

maxpca_executable(maxpca-examples ${CMAKE_CURRENT_BINARY_DIR}/examples.cpp)
target_include_directories(maxpca-examples PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(maxpca-examples PRIVATE nlohmann_json::nlohmann_json)
maxpca_optimise_lightly(maxpca-examples)
# A snippet may name a result and leave it at that.
target_compile_options(maxpca-examples PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-Wno-unused>)
add_dependencies(tested maxpca-examples maxpca-demo)

add_test(NAME released/api COMMAND maxpca-examples released)
add_test(NAME released/manual_0.2.0 COMMAND maxpca-examples released_0.2.0)
add_test(NAME examples/demo COMMAND maxpca-demo .)
add_test(NAME examples/quickstart COMMAND maxpca-examples quickstart)
add_test(NAME examples/flood_study COMMAND maxpca-examples flood_study gauges)
add_test(NAME examples/portfolio COMMAND maxpca-examples portfolio floods.csv)
add_test(NAME examples/paper_studies COMMAND maxpca-examples paper)
set_tests_properties(examples/demo PROPERTIES FIXTURES_SETUP floods)
set_tests_properties(examples/quickstart examples/flood_study examples/portfolio
  released/manual_0.2.0 PROPERTIES FIXTURES_REQUIRED floods)
