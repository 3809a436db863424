# The tests of the threads under the thread sanitizer, built by Clang.
cmake --preset tsan -DMAXPCA_DATA_DIR="${MAXPCA_DATA_DIR:-}"
cmake --build --preset tsan
ctest --preset tsan
