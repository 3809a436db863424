# The library's tests under the sanitizers, built by Clang. The program would double the time.
source .ci/sources.bash

# Compiling takes longer than the tests run, so it takes the quickest ways to machine code.
quick="-O1 -DMAXPCA_NO_UNROLLING -mllvm -fast-isel -mllvm -optimize-regalloc=false ${newer_clang[*]}"
quick+=' -Wno-unused-command-line-argument'
configure() {
  cmake --preset "$1" -DCMAKE_CXX_COMPILER=clang++-22 -DMAXPCA_BUILD_PROGRAM=OFF \
    -DMAXPCA_DATA_DIR="${MAXPCA_DATA_DIR:-}" -DCMAKE_CXX_FLAGS_DEBUG="$quick ${*:2}"
}

# The checks of every pointer double the time too, and the address sanitizer finds most of their faults.
configure asan -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr,function \
  -fsanitize-address-use-after-return=never
cmake --build --preset asan
# These repeat, on more draws, code that quicker tests reach.
ASAN_OPTIONS=malloc_context_size=2 \
  ctest --preset asan --parallel 1 --exclude-regex '^(risk/catalogue|risk/risk|fit/fit.data|threads)$'

configure tsan
cmake --build --preset tsan
ctest --preset tsan --parallel 1
