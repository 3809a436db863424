#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/drivers/form.hpp>
#include <maxpca/law/severity/variance_shares.hpp>

namespace maxpca::detail {

/// The normals of a form's free variables, given those of its bounded ones, which come first. Each
/// is its regression on those and a residual. The residuals can be moved along each driver's
/// footprint, along all of them, or along one, as the directions of a Proposal are numbered.
class FreeNormals {
 public:
  /// For few variables, from the correlations of their scores. `rises` says how much each free one
  /// furthers the event.
  static FreeNormals of_correlation(const Form& form, const Matrix<double>& correlation,
                                    const Vector<double>& rises) {
    const Matrix<double> root = cholesky(VarianceShares(form.field()).correlation(correlation));
    const Index free = rises.size();
    const Index bounded = form.size() - free;
    return {form,
            root.topLeftCorner(bounded, bounded),
            root.bottomLeftCorner(free, bounded),
            root.bottomRightCorner(free, free),
            0,
            rises};
  }

  /// For more variables than the record has rows, from the scores themselves. There is then an
  /// independent normal for each row, one for all variables, and one for each.
  static FreeNormals of_scores(const Form& form, const Matrix<double>& scores,
                               const Vector<double>& rises) {
    const VarianceShares shares(form.field());
    const Index free = rises.size();
    const Index bounded = form.size() - free;
    Matrix<double> factor = Matrix<double>::Zero(scores.rows() + 1 + bounded, scores.cols());
    factor.topRows(scores.rows()) = std::sqrt(shares.pattern) * scores;
    factor.row(scores.rows()).setConstant(std::sqrt(shares.common));
    for (Index j = 0; j < bounded; ++j) factor(scores.rows() + 1 + j, j) = std::sqrt(shares.own);
    Matrix<double> residuals = factor.rightCols(free);
    Matrix<double> root(0, 0);
    Matrix<double> slopes(free, 0);
    if (bounded > 0) {
      const Matrix<double> first = factor.leftCols(bounded);
      const Matrix<double> among = column_products(first, first);
      const Matrix<double> regression = solved(among, column_products(first, residuals));
      residuals -= product(first, regression);
      root = cholesky(among);
      slopes = column_products(regression, root);
    }
    return {form, std::move(root), std::move(slopes), residuals.transpose(), std::sqrt(shares.own),
            rises};
  }

  Index size() const { return loadings_.rows(); }
  /// The number of independent normals that the residuals share.
  Index depth() const { return loadings_.cols(); }
  bool has_own() const { return own_ > 0; }
  /// The lower Cholesky factor of the bounded variables' correlations.
  const Matrix<double>& bounded_root() const { return bounded_root_; }

  /// Moves the independent normals of one row so that its residuals move by some deviations.
  void move(Index direction, double deviations, float* shared, float* own) const {
    const Index areas = areas_.cols();
    const double step = deviations / deviations_(direction);
    if (direction < areas) {
      for (Index c = 0; c < depth(); ++c)
        shared[c] += static_cast<float>(step * inner_(c, direction));
      for (Index j = 0; j < size() && has_own(); ++j) {
        own[j] += static_cast<float>(step * own_ * areas_(j, direction));
      }
      return;
    }
    const Index j = direction - areas;
    const auto signed_step = static_cast<float>(signs_(j) * step);
    for (Index c = 0; c < depth(); ++c) shared[c] += signed_step * loadings_(j, c);
    if (has_own()) own[j] += signed_step * static_cast<float>(own_);
  }

  /// The residuals, for a column of shared and of own normals each.
  Matrix<double> residuals(const Matrix<float>& shared, const Matrix<float>& own) const {
    Matrix<double> found = quick_product(loadings_, shared).cast<double>();
    for (Index cell = 0; cell < found.size() && has_own(); ++cell) found(cell) += own_ * own(cell);
    return found;
  }

  /// How many deviations they lie along each direction.
  Matrix<double> along(const Matrix<double>& residuals) const {
    const Index areas = areas_.cols();
    Matrix<double> found(areas + size(), residuals.cols());
    found.topRows(areas) = column_products(areas_, residuals);
    for (Index i = 0; i < found.cols(); ++i) {
      for (Index j = 0; j < size(); ++j) found(areas + j, i) = signs_(j) * residuals(j, i);
      for (Index d = 0; d < found.rows(); ++d) found(d, i) /= deviations_(d);
    }
    return found;
  }

  /// Adds the regression on the bounded variables' innovations to one row's residuals.
  void add_regression(const double* innovations, double* normals) const {
    for (Index b = 0; b < slopes_.cols(); ++b) {
      for (Index j = 0; j < size(); ++j) normals[j] += slopes_(j, b) * innovations[b];
    }
  }

 private:
  FreeNormals(const Form& form, Matrix<double> bounded_root, Matrix<double> slopes,
              const Matrix<double>& loadings, double own, const Vector<double>& rises)
      : bounded_root_(std::move(bounded_root)),
        slopes_(std::move(slopes)),
        loadings_(loadings.cast<float>()),
        own_(own),
        signs_(rises.size()),
        areas_(rises.size(), form.drivers() + 1),
        deviations_(areas_.cols() + rises.size()) {
    if (size() == 0) return;
    constexpr double least = 1e-3;  // So a driver without any of these variables has a direction.
    const Index bounded = form.size() - size();
    const bool moves = count_where(rises, [](double rise) { return rise != 0; }) > 0;
    for (Index j = 0; j < size(); ++j) {
      signs_(j) = rises(j) < 0 ? -1 : 1;
      for (Index l = 0; l <= form.drivers(); ++l) {
        const double reach = l < form.drivers() ? form.shares()(l, bounded + j) : 1;
        areas_(j, l) = (moves ? rises(j) : 1) * (least + std::sqrt(reach));
      }
      deviations_(areas_.cols() + j) = std::hypot(loadings.row(j).norm(), own);
    }
    inner_ = column_products(loadings, areas_);
    for (Index l = 0; l < areas_.cols(); ++l) {
      deviations_(l) = std::hypot(inner_.col(l).norm(), own * areas_.col(l).norm());
    }
  }

  Matrix<double> bounded_root_;
  Matrix<double> slopes_;  // This and the next have a row for each free variable.
  Matrix<float> loadings_;
  double own_;
  Vector<double> signs_;
  Matrix<double> areas_;  // The weights of the residuals in each direction that has several,
  Matrix<double> inner_;  // and those of the shared normals.
  Vector<double> deviations_;
};

}  // namespace maxpca::detail
