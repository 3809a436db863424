// Writes a noisy planted model's sample, and prints its true decoder and that model's loss as JSON.
// Usage: maxpca-planted ROWS VARIABLES RANK LEVEL FILE.csv [DIGITS]
// The values have four decimals, or so many significant digits.

#include <cmath>
#include <exception>
#include <fstream>
#include <iostream>
#include <string>

#include <maxpca/fit/loss.hpp>
#include <maxpca/io/tables/csv_writer.hpp>
#include <maxpca/spectral/estimate.hpp>
#include <maxpca/text.hpp>

#include "support/models.hpp"

int main(int argc, char** argv) try {
  if (argc != 6 && argc != 7)
    throw std::invalid_argument("usage: maxpca-planted ROWS VARIABLES RANK LEVEL FILE [DIGITS]");
  const Eigen::MatrixXd decoder =
      support::planted_decoder(std::stol(argv[2]), std::stol(argv[3]), 1);
  maxpca::io::Table table;
  table.values = support::planted_sample(decoder, std::stol(argv[1]), 0.05, 1);
  for (double& value : table.values.reshaped()) {
    value = argc == 7 ? std::stod(maxpca::text::significant(value, std::stoi(argv[6])))
                      : std::round(1e4 * value) / 1e4;
  }
  for (Eigen::Index k = 0; k < decoder.rows(); ++k) table.names.push_back("v" + std::to_string(k));
  std::ofstream file(argv[5], std::ios::binary);
  maxpca::io::write_csv(file, table);

  const auto measure =
      maxpca::estimate_spectral_measure(table.values, maxpca::Threshold::level(std::stod(argv[4])));
  const Eigen::IOFormat rows(Eigen::StreamPrecision, Eigen::DontAlignCols, ",", ",", "[", "]", "[",
                             "]");
  std::cout << R"({"loss":)"
            << maxpca::reconstruction_error(measure, support::planted_model(decoder))
            << R"(,"decoder":)" << decoder.format(rows) << "}\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
