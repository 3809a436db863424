#include <Eigen/Core>

#include "products.hpp"

namespace {

template <typename Scalar>
void multiply(Shape shape, const Scalar* left, const Scalar* right, Scalar* result) {
  using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
  Matrix::Map(result, shape.rows, shape.columns).noalias() =
      Matrix::Map(left, shape.rows, shape.terms) * Matrix::Map(right, shape.terms, shape.columns);
}

}  // namespace

void native_product(Shape shape, const double* left, const double* right, double* result) {
  multiply(shape, left, right, result);
}

void native_product(Shape shape, const float* left, const float* right, float* result) {
  multiply(shape, left, right, result);
}
