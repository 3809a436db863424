// A second translation unit, which would not link if a function in a header were not inline.

#include <maxpca/simulate/max_linear.hpp>

Eigen::MatrixXd make_data() {
  Eigen::MatrixXd factors(3, 2);
  factors << 1, 0, 0, 1, 0.5, 0.5;
  return maxpca::sample_max_linear(factors, 4000);
}
