#include <cstdio>

#include <maxpca/fit/fit.hpp>

Eigen::MatrixXd make_data();

int main() {
  const double explained = maxpca::fit(make_data(), 2).explained;
  std::printf("explained %.3f\n", explained);
  return explained > 0.9 ? 0 : 1;
}
