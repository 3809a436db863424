# An executable of this project: linked to the library, built with all warnings, placed in bin/.
function(maxpca_executable name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE maxpca::io)
  set_target_properties(${name} PROPERTIES
    CXX_EXTENSIONS OFF
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wconversion
      $<$<BOOL:${MAXPCA_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
endfunction()
