# Format, each header by itself, both compilers and standards, and clang-tidy.
sources() { git ls-files --cached --others --exclude-standard -- "$@"; }

sources '*.cpp' '*.hpp' '*.inl' | xargs clang-format --dry-run -Werror
mypy --strict --cache-dir="$SCRATCH/mypy" bench/run.py

flags=(-Iinclude -Itests -Iexamples -Iexamples/cli $(pkg-config --cflags eigen3 | sed 's/-I/-isystem /')
  -Wall -Wextra -Wpedantic -Wconversion -Werror)

for header in $(sources 'include/*.hpp' 'examples/*.hpp'); do
  echo "#include \"$PWD/$header\"" | g++ -std=c++17 "${flags[@]}" -fsyntax-only -x c++ -
done

# Files are checked in a few batches, because each would have the same large headers parsed again.
flags+=(-DMAXPCA_DATA_DIR='""' -DMAXPCA_TESTS_DIR='""' -DMAXPCA_PROGRAM='""' -DMAXPCA_CHROMIUM='""')
batch() {
  echo "#include <maxpca/maxpca.hpp>" >"$SCRATCH/$1.cpp"
  sources "${@:2}" | sed "s|.*|#include \"$PWD/&\"|" >>"$SCRATCH/$1.cpp"
}
batch tests 'tests/*_test.cpp' ':!tests/io' tests/consume/second.cpp
batch io-tests 'tests/io/*_test.cpp'
batch program 'examples/cli/*.cpp'
batch benchmarks 'bench/*_bench.cpp' bench/native_eigen.cpp
g++ -std=c++20 "${flags[@]}" -DMAXPCA_PORTABLE -fsyntax-only "$SCRATCH"/{tests,io-tests}.cpp

for folder in $(mpicxx --showme:incdirs) $(Rscript -e \
  'cat(R.home("include"), sapply(c("Rcpp", "RcppEigen"), function(p) system.file("include", package = p)))'); do
  flags+=(-isystem "$folder")
done
tidy() { clang-tidy --quiet --config-file=.clang-tidy "$1" -- -std=c++17 -DOMPI_SKIP_MPICXX "${@:2}" "${flags[@]}"; }
status=0
for file in "$SCRATCH"/{tests,io-tests,program,benchmarks}.cpp $(sources '*.cpp' ':!*_test.cpp' ':!*_bench.cpp' \
  ':!examples/cli' ':!examples/r' ':!tests/consume/second.cpp' ':!bench/native_eigen.cpp' ':!tests/support'); do
  tidy "$file" || status=1
done
tidy examples/r/src/bindings.cpp -isystem "$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')"
exit $status
