#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/detail/shared_rows.hpp>

namespace maxpca::detail {

/// What each batch of the record's rows adds to the correlations of some scores.
class BatchProducts {
 public:
  /// The most variables for which the batches are kept apart. More are not resampled.
  static constexpr Index widest = 200;

  BatchProducts() = default;

  /// For more than the `widest` variables, from the products of all rows.
  explicit BatchProducts(const Matrix<double>& whole)
      : size_(whole.cols()),
        products_(Eigen::Map<const Matrix<double>>(whole.data(), whole.size(), 1)) {}

  /// `scores` has a column for each of some variables of the record.
  BatchProducts(const Matrix<double>& scores, const JointRecord& record,
                const std::vector<Index>& variables)
      : size_(scores.cols()) {
    if (size_ > widest) {
      *this = BatchProducts(own_products(scores));
      return;
    }
    const SharedRows shared(record, variables);
    for (Index j = 0; j < size_; ++j) {
      const auto [partner, rows] = shared.least(j);
      if (2 * rows >= scores.rows()) continue;
      // Fisher's transformation of a correlation has the variance 1 / (rows − 3).
      const double variance = 1 / std::max(static_cast<double>(rows - 3), least_rows);
      scant_.push_back({j, partner, std::sqrt(variance - 1 / static_cast<double>(scores.rows()))});
    }
    const Batches batches(scores.rows());
    products_.setZero(size_ * size_, batches.count());
    for (Index row = 0; row < scores.rows(); row += batches.run()) {
      const auto run = scores.middleRows(row, std::min(batches.run(), scores.rows() - row));
      Eigen::Map<Matrix<double>>(&products_(0, batches.of(row)), size_, size_) +=
          column_products(run, run);
    }
  }

  bool empty() const { return size_ == 0; }

  Matrix<double> correlation(const CopulaReplicate& replicate) const {
    const Vector<double>& weights = replicate.batch_weights;
    Matrix<double> sums = weights.size() > 0 && size_ <= widest
                              ? times(products_, weights)
                              : Vector<double>(products_.rowwise().sum());
    sums.resize(size_, size_);
    if (replicate.gap_error != 0 && !scant_.empty()) sums = mixed(sums, replicate.gap_error);
    normalise(sums);
    if (replicate.subset_error != 0) shift(sums, replicate.subset_error);
    return sums;
  }

 private:
  static void normalise(Matrix<double>& products) {
    const Vector<double> scales = products.diagonal().cwiseSqrt().cwiseInverse();
    for (Index j = 0; j < products.cols(); ++j) {
      for (Index i = 0; i < products.rows(); ++i)
        products(i, j) = scales(i) * products(i, j) * scales(j);
    }
  }

  /// Moves correlations toward those of their matrix's square, or toward the squares of its
  /// entries. Both are correlations too, and keep 0 and 1 as they are for a pair.
  static void shift(Matrix<double>& correlation, double error) {
    Matrix<double> target = correlation;
    if (error > 0) {
      target = product(correlation, correlation);
      normalise(target);
    }
    for (Index cell = 0; cell < target.size(); ++cell) {
      if (error < 0) target(cell) *= target(cell);
      correlation(cell) += std::abs(error) * (target(cell) - correlation(cell));
    }
  }

  static constexpr double least_rows = 0.5;  // With no rows, nearly any correlation is then drawn.

  /// A variable that shares under half of the rows with another, and the error of their correlation
  /// that resampling misses, since it takes the fills for data.
  struct Scant {
    Index place;
    Index partner;
    double error;
  };

  /// Mixes each such variable with its partner. For a pair that adds the error to Fisher's
  /// transformation, and for any variables it gives products that fit together.
  Matrix<double> mixed(const Matrix<double>& products, double errors) const {
    Matrix<double> mixing = Matrix<double>::Identity(size_, size_);
    for (const Scant& one : scant_)
      mixing(one.partner, one.place) = std::tanh(errors * one.error / 2);
    return column_products(mixing, product(products, mixing));
  }

  Index size_ = 0;
  std::vector<Scant> scant_;
  Matrix<double> products_;  // A column for each batch.
};

}  // namespace maxpca::detail
