# The library's tests under the address and undefined-behaviour sanitizers, built by Clang. The program
# would double the time.
data=-DMAXPCA_DATA_DIR=${MAXPCA_DATA_DIR:-}

# The checks of every pointer double the time too, and the address sanitizer finds most of their faults.
light='-O1 -DMAXPCA_NO_UNROLLING -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr,function'
cmake --preset asan -DMAXPCA_BUILD_PROGRAM=OFF "$data" -DCMAKE_CXX_FLAGS_DEBUG="$light"
cmake --build --preset asan --parallel 2
# These repeat, on more draws, code that quicker tests reach.
ctest --preset asan --parallel 2 --exclude-regex '^(risk/catalogue|risk/risk|fit/fit.data|threads)$'
