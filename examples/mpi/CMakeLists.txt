# A project of its own, on the installed package: the library itself does not depend on MPI.
cmake_minimum_required(VERSION 3.21)
project(maxpca_mpi LANGUAGES CXX)

find_package(maxpca 0.2 REQUIRED COMPONENTS compiled)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED)

add_executable(maxpca-mpi main.cpp)
target_link_libraries(maxpca-mpi PRIVATE maxpca::compiled MPI::MPI_CXX)
