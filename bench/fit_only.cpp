// The least that a user compiles: a fit of a matrix.

#include <iostream>

#include <maxpca/maxpca.hpp>

int main() {
  Eigen::MatrixXd drivers(4, 2);  // Four gauges, fed by two kinds of storm.
  drivers << 1, 0, 0, 1, 0.7, 0.3, 0.2, 0.8;
  const Eigen::MatrixXd data = maxpca::sample_max_linear(drivers, 10000);  // A row a day.

  const auto result = maxpca::fit(data, 2);
  std::cout << "explained " << result.explained << "\n" << result.model.decoder() << "\n";
}
