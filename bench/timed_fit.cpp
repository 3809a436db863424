// Times the C++ call that a fit from Python makes, and prints the seconds and the loss as JSON.
// Usage: maxpca-timed-fit FILE ROWS COLUMNS RANK LEVEL; the file has doubles, column by column.

#include <chrono>
#include <exception>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/text.hpp>

int main(int argc, char** argv) try {
  if (argc != 6)
    throw std::invalid_argument("usage: maxpca-timed-fit FILE ROWS COLUMNS RANK LEVEL");
  Eigen::MatrixXd values(std::stol(argv[2]), std::stol(argv[3]));
  std::ifstream file(argv[1], std::ios::binary);
  if (!file.read(reinterpret_cast<char*>(values.data()), 8 * values.size())) {
    throw std::invalid_argument("the file is too short");
  }
  maxpca::AnalysisOptions options;
  options.threshold = maxpca::Threshold::level(std::stod(argv[5]));

  const auto began = std::chrono::steady_clock::now();
  const double loss = maxpca::analyse(maxpca::Dataset(values), std::stol(argv[4]), options).loss();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
  std::cout << R"({"seconds":)" << taken.count() << R"(,"loss":)" << maxpca::text::exact(loss)
            << "}\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
