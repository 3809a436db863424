# clang-tidy on all C++, the tests too.
source .ci/sources.bash

r_headers() { Rscript -e "cat(system.file('include', package = '$1'))"; }
for folder in $(mpicxx --showme:incdirs) "$(Rscript -e 'cat(R.home("include"))')" "$(r_headers Rcpp)"; do
  flags+=(-isystem "$folder")
done
tidy() {
  clang-tidy --quiet --config-file=.clang-tidy "$1" -- -std=c++17 -DOMPI_SKIP_MPICXX "${flags[@]}" "${@:2}"
}

batch '*.cpp' ':!bindings/r' ':!tests/support' ':!tests/*_test.cpp' >"$SCRATCH/rest.cpp"
batch 'tests/*_test.cpp' >"$SCRATCH/tests.cpp"

status=0
# A main that a batch has renamed seems to lack its return.
for name in rest tests; do tidy "$SCRATCH/$name.cpp" -Wno-return-type || status=1; done
flags=(-isystem "$(r_headers RcppEigen)" "${flags[@]}") # Its own Eigen comes first.
tidy bindings/r/src/bindings.cpp || status=1
exit $status
