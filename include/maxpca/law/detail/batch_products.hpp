#pragma once

#include <algorithm>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/record.hpp>

namespace maxpca::detail {

/// What each batch of the record's rows adds to the correlations of some scores.
class BatchProducts {
 public:
  /// The most variables for which the products are formed.
  static constexpr Index widest = 200;

  BatchProducts() = default;

  explicit BatchProducts(const Matrix<double>& scores) : size_(scores.cols()) {
    const Batches batches(scores.rows());
    products_.setZero(size_ * size_, batches.count());
    for (Index row = 0; row < scores.rows(); row += batches.run()) {
      const auto run = scores.middleRows(row, std::min(batches.run(), scores.rows() - row));
      Eigen::Map<Matrix<double>>(&products_(0, batches.of(row)), size_, size_) +=
          column_products(run, run);
    }
  }

  bool empty() const { return size_ == 0; }

  /// With a weight for each batch, or with none for even ones.
  Matrix<double> correlation(const Vector<double>& weights) const {
    Matrix<double> sums =
        weights.size() > 0 ? times(products_, weights) : Vector<double>(products_.rowwise().sum());
    sums.resize(size_, size_);
    const Vector<double> scales = sums.diagonal().cwiseSqrt().cwiseInverse();
    for (Index j = 0; j < size_; ++j) {
      for (Index i = 0; i < size_; ++i) sums(i, j) = scales(i) * sums(i, j) * scales(j);
    }
    return sums;
  }

 private:
  Index size_ = 0;
  Matrix<double> products_;  // A column for each batch.
};

}  // namespace maxpca::detail
