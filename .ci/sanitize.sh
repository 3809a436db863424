# The tests under the sanitizers, built by Clang, and the fuzzers on their seeds.
for preset in asan tsan; do
  cmake --preset $preset -DMAXPCA_DATA_DIR="${MAXPCA_DATA_DIR:-}"
  cmake --build --preset $preset --parallel 2
  ctest --preset $preset
done

cmake --preset fuzz
cmake --build --preset fuzz
build-fuzz/bin/table_fuzzer -runs=0 tests/fuzz/corpus/table
build-fuzz/bin/model_fuzzer -runs=0 tests/fuzz/corpus/model tests/io/models
