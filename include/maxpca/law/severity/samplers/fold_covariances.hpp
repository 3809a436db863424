#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/rows.hpp>
#include <maxpca/law/severity/law.hpp>

namespace maxpca::detail {

/// The covariances of some variables' scores, as a sum over folds of the record's rows. Weighting
/// the folds at random resamples the record, with no new factorisation for any number of variables.
class FoldCovariances {
 public:
  FoldCovariances(const RestrictedLaw& restricted, Index folds) : restricted_(restricted) {
    const Batches batches(restricted.law().rows());
    std::vector<std::vector<Index>> rows(
        static_cast<std::size_t>(std::min(folds, batches.count())));
    for (Index i = 0; i < restricted.law().rows(); ++i)
      at(rows, batches.of(i) % folds).push_back(i);
    roots_.resize(rows.size());
    variances_.resize(restricted.size(), size_of(rows));
    for (const RestrictedLaw::Group& group : restricted.groups()) {
      const Matrix<double> scores = restricted.scores(group);
      for (Index f = 0; f < size_of(rows); ++f) {
        const Matrix<double> rows_in_fold = select_rows<double>(scores, at(rows, f));
        Matrix<double> root = rows_in_fold.transpose();
        if (root.cols() > root.rows()) {
          Matrix<double> products = product(root, rows_in_fold);
          for (Index j = 0; j < root.rows(); ++j)
            products(j, j) += 1e-9;  // Variables may be equal.
          root = cholesky(products);
        }
        variances_.col(f).segment(group.first, group.size) = root.rowwise().squaredNorm();
        at(roots_, f).emplace_back(root.cast<float>());
      }
    }
  }

  Index folds() const { return size_of(roots_); }

  /// Each variable's variance in each fold. They add up to 1.
  const Matrix<double>& variances() const { return variances_; }

  /// Normals with a fold's covariances, a column for each row.
  Matrix<double> draw(Index fold, Index rows, Random random) const {
    Matrix<double> drawn(restricted_.size(), rows);
    for (Index g = 0; g < size_of(restricted_.groups()); ++g) {
      const Matrix<float>& root = at(at(roots_, fold), g);
      Matrix<float> normals(root.cols(), rows);
      for (float& z : entries(normals)) z = static_cast<float>(draw_normal(random));
      drawn.middleRows(at(restricted_.groups(), g).first, root.rows()) =
          quick_product(root, normals).cast<double>();
    }
    return drawn;
  }

  /// A fold's covariances of all variables with those at some places, which must be in order.
  Matrix<double> links(Index fold, const std::vector<Index>& places) const {
    Matrix<double> found = Matrix<double>::Zero(restricted_.size(), size_of(places));
    for (Index g = 0, next = 0; g < size_of(restricted_.groups()); ++g) {
      const RestrictedLaw::Group& group = at(restricted_.groups(), g);
      std::vector<Index> within;
      for (; next < size_of(places) && at(places, next) < group.first + group.size; ++next) {
        within.push_back(at(places, next) - group.first);
      }
      const Matrix<float>& root = at(at(roots_, fold), g);
      found.block(group.first, next - size_of(within), group.size, size_of(within)) =
          quick_product(root, Matrix<float>(select_rows<float>(root, within).transpose()))
              .cast<double>();
    }
    return found;
  }

 private:
  const RestrictedLaw& restricted_;
  std::vector<std::vector<Matrix<float>>> roots_;  // By fold, and then by group.
  Matrix<double> variances_;
};

}  // namespace maxpca::detail
