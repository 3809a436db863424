# The source package passes R's own check in a folder outside the checkout.
checkout=$PWD
mkdir "$SCRATCH/r"
cd "$SCRATCH/r"
# The package is installed twice, once for its vignette. R's own flags would take twice as long.
printf 'CXX17 = ccache g++\nCXX17FLAGS = -O1\n' >Makevars
export R_MAKEVARS_USER=$PWD/Makevars _R_CHECK_PKG_SIZES_=false
R CMD build "$checkout/bindings/r"
wait_for_build
R CMD check --no-manual maxpca_*.tar.gz
grep -x 'Status: OK' maxpca.Rcheck/00check.log
