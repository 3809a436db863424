# clang-tidy on all C++, the tests too. It meets the library's bodies once, through src/.
source .ci/sources.bash

r_headers() { Rscript -e "cat(system.file('include', package = '$1'))"; }
for folder in $(mpicxx --showme:incdirs) "$(Rscript -e 'cat(R.home("include"))')" "$(r_headers Rcpp)" \
  "$(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')"; do
  flags+=(-isystem "$folder")
done
tidy() {
  clang-tidy --quiet --config-file=.clang-tidy "$1" -- -std=c++17 -DOMPI_SKIP_MPICXX "${flags[@]}" "${compiled[@]}" "${@:2}"
}

batch '*.cpp' ':!bindings/r' ':!bindings/python' ':!tests/support' ':!tests/platforms' ':!tests/*_test.cpp' >"$SCRATCH/rest.cpp"
batch 'tests/platforms/*.cpp' 'tests/*_test.cpp' >"$SCRATCH/tests.cpp"
batch bindings/python/module.cpp bindings/r/src/bindings.cpp >"$SCRATCH/bindings.cpp"

status=0
# A main that a batch has renamed seems to lack its return.
for name in rest tests bindings; do tidy "$SCRATCH/$name.cpp" -Wno-return-type || status=1; done
exit $status
