# The wheel, built from the source distribution, passes the tests in a new environment.
wait_for_build
CMAKE_CXX_COMPILER_LAUNCHER=$LAUNCHER CXXFLAGS=-UMAXPCA_WITHOUT_FLOAT ./run wheel "$SCRATCH/dist"
python3 -m venv "$SCRATCH/python"
PATH=$SCRATCH/python/bin:$PATH
export PYTHONPYCACHEPREFIX=$SCRATCH/bytecode # Only what is imported gets compiled.
pip install --quiet --no-compile "$SCRATCH"/dist/*.whl -r bindings/python/tests/requirements.txt
mypy --cache-dir="$SCRATCH/mypy" bindings/python/{maxpca,make_wheel.py} {bench,.ci,docs,packaging/conan,tests/released}/*.py

# The wheel takes NLopt and netCDF from itself.
ldd "$SCRATCH"/python/lib/*/site-packages/maxpca/_core*.so | grep -E 'nlopt|netcdf' >"$SCRATCH/libraries"
[ "$(grep -c maxpca.libs "$SCRATCH/libraries")" = "$(wc -l <"$SCRATCH/libraries")" ]

env -u GLIBC_TUNABLES pytest --quiet -p no:cacheprovider
