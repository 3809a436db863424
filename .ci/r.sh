# The source package passes R's own check in a folder outside the checkout.
checkout=$PWD
mkdir "$SCRATCH/r"
cd "$SCRATCH/r"
# The package is installed twice, once for its vignette, and with the flags of the other builds.
cat >Makevars <<EOF
CXX17 = $LAUNCHER g++
CXX17STD =
CXX17PICFLAGS = -fPIC
CXX17FLAGS = -O2 -fvisibility=hidden -fno-semantic-interposition -UMAXPCA_WITHOUT_FLOAT
included_bridge_%.o: CXX17FLAGS = -O2 -O1 -fvisibility=hidden -UMAXPCA_WITHOUT_FLOAT
bindings.o: CXX17FLAGS = -O1
EOF
export R_MAKEVARS_USER=$PWD/Makevars _R_CHECK_PKG_SIZES_=false
wait_for_build
R CMD build "$checkout/bindings/r"
# CRAN's checks, without those that need its servers.
export _R_CHECK_CRAN_INCOMING_=false _R_CHECK_SYSTEM_CLOCK_=false
R CMD check --as-cran --no-manual maxpca_*.tar.gz
grep -x 'Status: OK' maxpca.Rcheck/00check.log
