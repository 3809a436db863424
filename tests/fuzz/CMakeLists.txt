find_package(nlohmann_json 3.9 REQUIRED)

target_compile_options(maxpca-compiled PRIVATE
  -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all)

foreach(name table model)
  maxpca_executable(${name}_fuzzer ${name}_fuzzer.cpp)
  target_link_libraries(${name}_fuzzer PRIVATE nlohmann_json::nlohmann_json)
  set(flags -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
  target_compile_options(${name}_fuzzer PRIVATE ${flags})
  target_link_options(${name}_fuzzer PRIVATE ${flags})
endforeach()
