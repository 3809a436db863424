# maxpca::compiled: the library as a static one, for programs that would rather not compile it again.
# Its files are few, since each would compile the same templates again, but none takes 2 GB.
add_library(maxpca-compiled STATIC src/analysis.cpp src/decisions.cpp src/files.cpp src/law.cpp)
add_library(maxpca::compiled ALIAS maxpca-compiled)
target_link_libraries(maxpca-compiled PUBLIC maxpca)
target_compile_definitions(maxpca-compiled PUBLIC MAXPCA_COMPILED)
maxpca_add_readers(maxpca-compiled PUBLIC)
maxpca_own_target(maxpca-compiled)
set_target_properties(maxpca-compiled PROPERTIES
  EXPORT_NAME compiled OUTPUT_NAME maxpca POSITION_INDEPENDENT_CODE ON)
# Position-independent code would otherwise inline less.
target_compile_options(maxpca-compiled PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
if(NOT MAXPCA_BUILD_COMPILED)
  set_target_properties(maxpca-compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()

if(NOT TARGET nlohmann_json::nlohmann_json)
  find_package(nlohmann_json 3.9 QUIET)
endif()
if(TARGET nlohmann_json::nlohmann_json)
  target_link_libraries(maxpca-compiled PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  target_compile_definitions(maxpca-compiled PUBLIC MAXPCA_COMPILED_JSON)
endif()
