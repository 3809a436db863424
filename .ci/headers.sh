# Format, layout and types: each header compiles by itself.
source .ci/sources.bash

sources '*.cpp' '*.hpp' '*.ipp' '*.inl' | xargs clang-format --dry-run -Werror
python3 -m venv "$SCRATCH/linters"
"$SCRATCH/linters/bin/pip" install --quiet ruff==0.17.8
sources '*.py' | xargs "$SCRATCH/linters/bin/ruff" check --no-cache
python3 .ci/layout.py

# Precompiling checks a header but leaves its templates uninstantiated, which halves the time. The
# tests instantiate them. Without their bodies, the headers cannot lean on what those include.
mpi=$(mpicxx --showme:incdirs | sed 's/[^ ]*/-isystem &/g')
python3 .ci/each_header.py "$SCRATCH/headers" $(sources '*.hpp' ':!tests' ':!bench') -- \
  clang++ -std=c++17 "${flags[@]}" "${compiled[@]}" $mpi -DOMPI_SKIP_MPICXX -fno-pch-instantiate-templates
rm -r "$SCRATCH/headers"
