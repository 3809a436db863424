# Three MPI processes get the bits of one.
wait_for_build
data=$SCRATCH/logistic.csv
build/bin/maxpca sample logistic --dimension 8 --beta 0.5 --rows 600 >"$data"
cmake --install build --prefix "$SCRATCH/prefix"
cmake -S examples/mpi -B "$SCRATCH/mpi" -DCMAKE_PREFIX_PATH="$SCRATCH/prefix"
cmake --build "$SCRATCH/mpi"
[ "$(id -u)" != 0 ] || export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
# Shared memory alone, so that the check needs no network.
spread() { mpirun --oversubscribe --mca btl self,vader "$@" 2>&1; }
job=("$SCRATCH/mpi/maxpca-mpi" "$data")
for processes in 1 3; do spread -n $processes "${job[@]}" 3 4 8 >"$SCRATCH/mpi-$processes.txt"; done
grep interval "$SCRATCH/mpi-3.txt"
cmp "$SCRATCH"/mpi-{1,3}.txt

# Processes with different kernels notice it.
grep -qw avx2 /proc/cpuinfo || exit 0
spread -n 1 "${job[@]}" 1 2 2 : -n 1 env MAXPCA_ISA=portable "${job[@]}" 1 2 2 >"$SCRATCH/mpi-mixed.txt"
grep 'round differently' "$SCRATCH/mpi-mixed.txt"
