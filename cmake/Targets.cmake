# A target of this project is built as standard C++, and for its developers with all warnings.
function(maxpca_own_target name)
  set_target_properties(${name} PROPERTIES CXX_EXTENSIONS OFF)
  if(PROJECT_IS_TOP_LEVEL AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wconversion
      $<$<BOOL:${MAXPCA_WARNINGS_AS_ERRORS}>:-Werror>)
  endif()
  if(MINGW)
    target_compile_options(${name} PRIVATE -Wa,-mbig-obj) # Its files have too many sections.
  endif()
endfunction()

# An executable of this project: linked to the compiled library if that is built, and placed in bin/.
function(maxpca_executable name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE $<IF:$<BOOL:${MAXPCA_BUILD_COMPILED}>,maxpca::compiled,maxpca::io>)
  maxpca_own_target(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endfunction()

# For a target that leaves its computing to the library, and so can be compiled in less time. The linker
# keeps the first copy of an inline function, so the library's, which is fully optimised, must come first.
function(maxpca_optimise_lightly name)
  if(MAXPCA_BUILD_COMPILED AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(${name} PRIVATE
      "LINKER:--whole-archive,$<TARGET_FILE:maxpca-compiled>,--no-whole-archive")
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O1>)
  endif()
endfunction()
