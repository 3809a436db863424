// A baseline for the library's compile time: ordinary PCA with Eigen alone.

#include <iostream>

#include <Eigen/Dense>

int main() {
  const Eigen::MatrixXd data = Eigen::MatrixXd::Random(10000, 4);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> pca(data.transpose() * data);
  std::cout << pca.eigenvectors() << "\n";
}
