# What the steps that read the sources share.
sources() { git ls-files --cached --others --exclude-standard -- "$@"; }

# Many files as one, since each would have the same large headers parsed again.
batch() {
  local count=0
  for file in $(sources "$@"); do
    count=$((count + 1))
    for entry in main LLVMFuzzerTestOneInput; do
      printf '#undef %s\n#define %s entry_%s\n' $entry $entry $count
    done
    echo "#include \"$PWD/$file\""
  done
}

flags=(-I. -Iinclude -Itests -Iexamples -Icli -Ibindings/bridge $(pkg-config --cflags eigen3 | sed 's/-I/-isystem /')
  -DMAXPCA_WITH_{ZLIB,NETCDF} -Wall -Wextra -Wpedantic -Wconversion -Werror -DMAXPCA_{DATA_DIR,TESTS_DIR,PROGRAM,CHROMIUM}='""')
# Clang 22 blames the caller for what libstdc++ 12 has deprecated inside std::stable_sort, and for the
# __COUNTER__ in the macros of Catch2 and Google Benchmark.
newer_clang=(-Wno-deprecated-declarations -Wno-c2y-extensions)
compiled=(-DMAXPCA_COMPILED{,_JSON})
