find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
maxpca_executable(maxpca-program ${sources})
target_include_directories(maxpca-program PRIVATE . ..)
target_link_libraries(maxpca-program PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
maxpca_optimise_lightly(maxpca-program)
# Each file would read the same large headers again, so all are compiled as one, but for those that
# hide CLI11 and the system.
set_target_properties(maxpca-program PROPERTIES OUTPUT_NAME maxpca UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
list(FILTER sources EXCLUDE REGEX "/cli/(parser|system)/")
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP program)

# The program writes its own manual page and completion scripts, laid out as they are installed.
if(UNIX AND NOT CMAKE_CROSSCOMPILING)
  set(share ${PROJECT_BINARY_DIR}/share)
  file(MAKE_DIRECTORY ${share}/man/man1 ${share}/bash-completion/completions
    ${share}/zsh/vendor-completions ${share}/fish/vendor_completions.d)
  add_custom_command(TARGET maxpca-program POST_BUILD
    COMMAND maxpca-program manual > ${share}/man/man1/maxpca.1
    COMMAND maxpca-program completion bash > ${share}/bash-completion/completions/maxpca
    COMMAND maxpca-program completion zsh > ${share}/zsh/vendor-completions/_maxpca
    COMMAND maxpca-program completion fish > ${share}/fish/vendor_completions.d/maxpca.fish)
endif()
