# Format and types: each header compiles by itself, and all as C++20 with the portable kernels.
source .ci/sources.bash

sources '*.cpp' '*.hpp' '*.inl' | xargs clang-format --dry-run -Werror
python3 -m venv "$SCRATCH/linters"
"$SCRATCH/linters/bin/pip" install --quiet ruff==0.17.8
sources '*.py' | xargs "$SCRATCH/linters/bin/ruff" check --no-cache
mypy --strict --cache-dir="$SCRATCH/mypy" bench/run.py

for header in $(sources 'include/*.hpp' 'cli/*.hpp' 'examples/*.hpp'); do
  echo "#include \"$PWD/$header\"" | clang++ -std=c++17 "${flags[@]}" -fsyntax-only -x c++ -
done
batch 'tests/*_test.cpp' ':!tests/io' | g++ -std=c++20 "${flags[@]}" -DMAXPCA_PORTABLE -fsyntax-only -x c++ -
