#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/severity/variance_shares.hpp>

namespace maxpca::detail {

/// A group's normals given the severity, as weighted sums of independent standard normals. The
/// variable at place j loads on the first j + 1 shared ones alone, so a row can be drawn variable
/// by variable, and given up early. There are no more weights than the record has cells.
class Loadings {
 public:
  /// `scores` has a column of length 1 for each variable.
  Loadings(const Matrix<double>& scores, const Dependence& dependence) {
    const VarianceShares shares(dependence);
    if (scores.cols() <= scores.rows()) {
      weights_ = cholesky(shares.correlation(own_products(scores))).transpose().cast<float>();
      return;
    }
    Matrix<double> factor(scores.rows() + 1, scores.cols());
    factor.topRows(scores.rows()) = std::sqrt(shares.pattern) * scores;
    factor.row(scores.rows()).setConstant(std::sqrt(shares.common));
    weights_ = triangular(std::move(factor)).cast<float>();
    own_ = static_cast<float>(std::sqrt(shares.own));
  }

  Index size() const { return weights_.cols(); }

  /// The number of shared normals.
  Index depth() const { return weights_.rows(); }

  /// The weight of a shared normal in a variable.
  double weight(Index shared, Index place) const { return weights_(shared, place); }

  /// The weight of the normal that a variable has to itself. It is 0 where the shared ones suffice.
  float own() const { return own_; }

  double variance(Index place) const {
    return weights_.col(place).cast<double>().squaredNorm() + double{own_} * own_;
  }

  /// One variable's normal, from the shared normals up to its place and from its own.
  float normal(Index place, const float* shared, float own) const {
    const Index count = std::min(place + 1, depth());
    return weights_.col(place).head(count).dot(Eigen::Map<const Vector<float>>(shared, count)) +
           own_ * own;
  }

  /// All normals, for a column of shared and of own ones each.
  Matrix<float> normals(const Matrix<float>& shared, const Matrix<float>& own) const {
    const Matrix<float> by_row = shared.transpose();
    Matrix<float> result = own_ * own;
    for (Index first = 0; first < size(); first += panel) {
      const Index count = std::min(panel, size() - first);
      const Index reach = std::min(first + count, depth());
      result.middleRows(first, count) +=
          quick_product(by_row.leftCols(reach), weights_.block(0, first, reach, count)).transpose();
    }
    return result;
  }

 private:
  static constexpr Index panel = 128;

  /// Turns the shared normals so that nothing is left below the diagonal, by Householder's
  /// reflections. Eigen's QR would do the same, but adds seconds to each compilation of a header
  /// that includes this one.
  static Matrix<double> triangular(Matrix<double> factor) {
    constexpr Index block = 32;
    for (Index first = 0; first < factor.rows(); first += block) {
      const Index rows = factor.rows() - first;
      const Index count = std::min(block, rows);
      // The block's reflections together are I − mirrors · stepsᵀ.
      Matrix<double> mirrors = Matrix<double>::Zero(rows, count);
      Matrix<double> steps = mirrors;
      for (Index j = 0; j < count; ++j) {
        auto column = factor.col(first + j).tail(rows);
        column -= times(mirrors, transposed_times(steps, column));
        const double length = std::copysign(column.tail(rows - j).norm(), column(j));
        if (std::abs(length) > 1e-100) {
          mirrors.col(j).tail(rows - j) = column.tail(rows - j);
          mirrors(j, j) += length;
          mirrors.col(j).normalize();
          steps.col(j) =
              2 * (mirrors.col(j) - times(steps, transposed_times(mirrors, mirrors.col(j))));
        }
        column.tail(rows - j).setZero();
        column(j) = -length;
      }
      auto rest = factor.bottomRightCorner(rows, factor.cols() - first - count);
      rest -= product(mirrors, column_products(steps, rest));
    }
    return factor;
  }

  Matrix<float> weights_;  // A column for each variable.
  float own_ = 0;
};

}  // namespace maxpca::detail
