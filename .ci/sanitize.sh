# The tests under the sanitizers, built by Clang.
for preset in asan tsan; do
  cmake --preset $preset -DMAXPCA_DATA_DIR="${MAXPCA_DATA_DIR:-}"
  cmake --build --preset $preset --parallel 2
  ctest --preset $preset
done
