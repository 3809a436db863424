# The library's tests under the sanitizers, built by Clang. The program would double the time.
for preset in asan tsan; do
  cmake --preset $preset -DMAXPCA_BUILD_PROGRAM=OFF -DMAXPCA_DATA_DIR="${MAXPCA_DATA_DIR:-}"
  cmake --build --preset $preset
  ctest --preset $preset --parallel 1
done
