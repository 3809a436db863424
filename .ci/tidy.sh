# clang-tidy on all C++, the tests too. It meets the library's bodies once, through src/.
source .ci/sources.bash

r_headers() { Rscript -e "cat(system.file('include', package = '$1'))"; }
for folder in $(mpicxx --showme:incdirs) "$(Rscript -e 'cat(R.home("include"))')" "$(r_headers Rcpp)" \
  "$(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')"; do
  flags+=(-isystem "$folder")
done
# tidy BATCH CHECKS [FLAGS]. A main that a batch has renamed seems to lack its return.
tidy() {
  clang-tidy-22 --quiet --config-file=.clang-tidy --checks="$2" "$SCRATCH/$1.cpp" -- -std=c++17 -DOMPI_SKIP_MPICXX \
    "${flags[@]}" "${newer_clang[@]}" "${compiled[@]}" -Wno-return-type "${@:3}"
}

batch '*.cpp' ':!bindings/r' ':!bindings/python' ':!tests/support' ':!tests/platforms' ':!tests/*_test.cpp' >"$SCRATCH/rest.cpp"
batch 'tests/platforms/*.cpp' 'tests/*_test.cpp' >"$SCRATCH/tests.cpp"
batch bindings/python/module.cpp bindings/r/src/bindings.cpp >"$SCRATCH/bindings.cpp"

status=0
tidy rest '' || status=1
# Catch2 takes an assertion apart by a chained comparison. Tests run a shell, and fix their seeds.
tidy tests -bugprone-chained-comparison,-bugprone-command-processor,-bugprone-random-generator-seed || status=1
# R takes each routine as a pointer to a function of another type.
tidy bindings '' -Wno-cast-function-type-mismatch || status=1
exit $status
