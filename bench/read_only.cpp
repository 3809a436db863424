// A program that only reads a dataset.

#include <cstdio>

#include <maxpca/io/read_dataset.hpp>

int main() { std::printf("%td rows\n", maxpca::io::read_dataset("floods.csv").rows()); }
