// A baseline for the library's compile time: one ordinary product with Eigen alone.

#include <iostream>

#include <Eigen/Core>

int main() {
  const Eigen::MatrixXd data = Eigen::MatrixXd::Random(10000, 4);
  std::cout << data.transpose() * data << "\n";
}
