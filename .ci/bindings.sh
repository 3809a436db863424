# R gets the program's loss, and three MPI processes get the bits of one. It needs ./run build.
data=$SCRATCH/logistic.csv
build/bin/maxpca sample logistic --dimension 8 --beta 0.5 --rows 600 >"$data"
loss_of() { build/bin/maxpca fit "$@" --json | tee "$SCRATCH/fit.json" | sed -E 's/.*"loss":([^,]*),"explained".*/\1/'; }

export R_LIBS=$SCRATCH/r
mkdir "$R_LIBS"
echo 'CXX17FLAGS = -O1' >"$SCRATCH/Makevars" # R's own flags take twice as long.
R_MAKEVARS_USER=$SCRATCH/Makevars R CMD INSTALL --preclean --clean bindings/r
Rscript bindings/r/tests/check.R
Rscript -e "stopifnot(all.equal(maxpca::max_pca(read.csv('$data'), 3)\$loss, $(loss_of "$data" --rank 3), tolerance = 1e-12))"

cmake --install build --prefix "$SCRATCH/prefix"
cmake -S examples/mpi -B "$SCRATCH/mpi" -DCMAKE_PREFIX_PATH="$SCRATCH/prefix"
cmake --build "$SCRATCH/mpi"
[ "$(id -u)" != 0 ] || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
for processes in 1 3; do
  # Shared memory alone, so that the check needs no network.
  mpirun --oversubscribe --mca btl self,vader -n $processes "$SCRATCH/mpi/maxpca-mpi" "$data" 3 7 20 >"$SCRATCH/mpi-$processes.txt"
done
grep interval "$SCRATCH/mpi-3.txt"
cmp "$SCRATCH"/mpi-{1,3}.txt

# An independent implementation in NumPy scores the program's matrices.
[ -n "${MAXPCA_DATA_DIR:-}" ] || exit 0
for name in danube_events swiss_rain_maxima; do
  file=$MAXPCA_DATA_DIR/data/$name.csv
  ours=$(loss_of "$file" --rank 6 --threshold 10)
  "$MAXPCA_DATA_DIR/tools/reference.py" score "$file" 10 "$SCRATCH/fit.json" |
    python3 -c "import json, sys; assert abs(json.load(sys.stdin)['loss'] - $ours) < 1e-8"
done
