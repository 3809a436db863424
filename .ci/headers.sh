# Format, layout and types: each header compiles by itself.
source .ci/sources.bash

sources '*.cpp' '*.hpp' '*.ipp' '*.inl' | xargs clang-format --dry-run -Werror
python3 -m venv "$SCRATCH/linters"
"$SCRATCH/linters/bin/pip" install --quiet ruff==0.17.8
sources '*.py' | xargs "$SCRATCH/linters/bin/ruff" check --no-cache
python3 .ci/layout.py

# Clang compiles each header as a module of its own, which sees only what the header includes. The standard
# headers, Eigen and nlohmann/json are modules too, so that each is parsed once. Without their bodies, the
# headers cannot lean on what those include.
work=$SCRATCH/headers
mkdir "$work"
modules() { awk '{ printf "module m%d { header \"%s\" export * }\n", NR, $0 }'; }
others() {
  git grep -hoP '^#include <\K[a-z_]+(?=>)' -- '*.hpp' | sort -u | sed "s|^|/usr/include/c++/$(g++ -dumpversion)/|"
  printf '%s\n' /usr/include/{eigen3/Eigen/Core,nlohmann/json.hpp}
}
# instantiate.hpp is included many times on purpose, so it cannot be a module.
ours() { sources '*.hpp' ':!tests' ':!bench' ':!*/simd/instantiate.hpp' | sed "s|^|$PWD/|"; }
echo "module others [system] { $(others | modules) }" >"$work/others.modulemap"
echo "module ours { $(ours | modules) }" >"$work/ours.modulemap"
mpi=$(mpicxx --showme:incdirs | sed 's/[^ ]*/-isystem &/g')
clang++-22 -std=c++17 "${flags[@]}" "${newer_clang[@]}" "${compiled[@]}" $mpi -DOMPI_SKIP_MPICXX \
  -fmodules -fno-implicit-module-maps -fmodules-cache-path="$work" -fmodule-map-file="$work/others.modulemap" \
  -Xclang -fmodules-local-submodule-visibility -fmodule-name=ours -Xclang -emit-module \
  -x c++ -c "$work/ours.modulemap" -o "$work/ours.pcm"
