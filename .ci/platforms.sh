# Builds that differ from ours: an older Clang with the headers alone, the portable kernels, and the oldest
# Eigen in its other storage order; mixed flags; and GCC's C++20 for Windows.
source .ci/sources.bash
work=$SCRATCH/platforms
mkdir -p "$work/libraries"

oldest_eigen=$(Rscript -e 'cat(system.file("include", package = "RcppEigen"))')
clang++ -std=c++17 -isystem "$oldest_eigen" "${flags[@]}" -UMAXPCA_WITH_NETCDF -DMAXPCA_PORTABLE \
  -DEIGEN_DEFAULT_TO_ROW_MAJOR -c tests/platforms/study.cpp -o "$work/study.o"
# A definition that is not inline would fail to link in a program of two files.
nm --demangle "$work/study.o" | sed -n '/ [BDRT] maxpca::/p' | diff /dev/null -
clang++ "$work/study.o" -lnlopt -lz -pthread -o "$work/study"
(cd "$work" && ./study)

# compile NAME CODE [FLAGS]: a file that includes the least of the library.
compile() { g++ -std=c++17 "${flags[@]}" "${@:3}" -include maxpca/detail/types.hpp -c -x c++ - -o "$work/$1.o" <<<"$2"; }
if [ "$(uname -m)" = x86_64 ]; then
  compile main 'int main() {}'
  for other in -mavx2 '-mavx512f -mfma' -DMAXPCA_PORTABLE; do
    compile other '' $other
    (g++ "$work"/{main,other}.o -o "$work/mixed" 2>&1 || true) | grep maxpca_needs_
  done
  compile main 'int main() {}' -DEIGEN_MAX_ALIGN_BYTES=64
  compile other '' -DEIGEN_MAX_ALIGN_BYTES=64 -mavx2
  g++ "$work"/{main,other}.o -o "$work/mixed"
fi

# Debian has no NLopt for MinGW, so nothing could be linked, and the compiler stops before it makes code.
ln -s /usr/include/{CLI,nlohmann,nlopt.h} "$work/libraries"
{
  printf '#include <%s>\n' windows.h maxpca/maxpca.hpp
  batch 'cli/*.cpp'
} >"$work/windows.cpp"
x86_64-w64-mingw32-g++-posix -std=c++20 "${flags[@]}" -UMAXPCA_WITH_{ZLIB,NETCDF} -isystem "$work/libraries" \
  -fsyntax-only "$work/windows.cpp"
