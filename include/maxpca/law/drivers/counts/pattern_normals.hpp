#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/law/drivers/counts/kernels.hpp>
#include <maxpca/law/drivers/group_law.hpp>
#include <maxpca/law/drivers/learning/noise.hpp>
#include <maxpca/law/severity/samplers/factor_form.hpp>

namespace maxpca::detail {

/// Normals with the record's correlations r among some variables of a group, as each form has them.
/// One product with the record's scores serves all forms, since a form only scales their leading
/// patterns. Each result has a row for each variable, and zeros up to a whole `column_unit`.
class PatternNormals {
 public:
  using ByForm = std::vector<Matrix<float>>;

  /// For variables that have no pattern.
  explicit PatternNormals(Index size) : size_(size), factor_(Matrix<float>::Zero(1, size)) {
    forms_.emplace_back();
  }

  /// For one form, from its correlations.
  explicit PatternNormals(const Matrix<double>& correlation)
      : size_(correlation.rows()), factor_(root_of(correlation)) {
    forms_.emplace_back();
  }

  PatternNormals(const GroupLaw& law, Workers& workers) : size_(law.size()) {
    const JointRecord& record = law.record();
    const Matrix<double>& patterns = law.anchors().patterns();
    const Index columns = size_ + patterns.cols();
    if (size_ <= widest_root && columns < record.front().rows()) {
      Matrix<double> scores = matrix_to_fill<double>(record.front().rows(), columns);
      workers.for_each(
          size_, [&](Index j) { scores.col(j) = scores_of(at(record, at(law.variables(), j))); });
      if (patterns.size() > 0) scores.rightCols(patterns.cols()) = patterns;
      factor_ = root_of(own_products(scores, workers));
    } else {
      factor_.resize(record.front().rows(), columns);
      workers.for_each(columns, [&](Index j) {
        const Vector<double> column =
            j < size_ ? scores_of(at(record, at(law.variables(), j))) : patterns.col(j - size_);
        for (Index i = 0; i < column.size(); ++i) factor_(i, j) = static_cast<float>(column(i));
      });
    }
    if (patterns.size() > 0) loadings_ = products(factor_.rightCols(patterns.cols())).variables;
    for (const Form& form : law.forms()) forms_.push_back(scaling_of(form.gains()));
  }

  /// The number of independent normals behind one draw.
  Index depth() const { return factor_.rows(); }

  ByForm draws(Index count, Random& random) const {
    Matrix<float> independent(depth(), count);
    if (depth() > widest_root + most_patterns) {
      // Each normal is a sum of very many, so those may come from a table, in short runs.
      constexpr Index run = 256;
      for (Index first = 0; first < independent.size(); first += run) {
        const Index size = std::min(run, independent.size() - first);
        std::copy_n(SimulationNoise::normals(size, random), size, &independent(first));
      }
    } else {
      for (float& z : entries(independent)) z = static_cast<float>(draw_quick_normal(random));
    }
    const Products plain = products(independent);
    ByForm found;
    for (const Scaling& form : forms_) found.push_back(scaled(plain, form, 1));
    return found;
  }

  /// The correlations of all variables with those at some places, a column for each of these.
  ByForm correlations(const std::vector<Index>& places) const {
    Matrix<float> chosen(depth(), size_of(places));
    for (Index c = 0; c < chosen.cols(); ++c) chosen.col(c) = factor_.col(at(places, c));
    const Products plain = products(chosen);
    ByForm found;
    for (const Scaling& form : forms_) {
      Matrix<float>& own = found.emplace_back(scaled(plain, form, 2));
      for (Index c = 0; c < own.cols() && form.gains.size() > 0; ++c)
        own.col(c) *= form.scales(at(places, c));
    }
    return found;
  }

  /// One form's covariances of all variables with some weighted sums of them.
  Matrix<float> covariances(Index form, const Matrix<float>& weights) const {
    const Scaling& own = at(forms_, form);
    Matrix<float> terms = weights.topRows(size_);
    if (own.gains.size() > 0) scale_rows(own.scales, terms);
    return scaled(products(quick_product(factor_.leftCols(size_), terms)), own, 2);
  }

 private:
  /// For more variables, a Cholesky factor costs more than it saves against the scores themselves.
  static constexpr Index widest_root = 512;

  /// A form's gains, and what gives each variable the variance 1 again. The single severity has
  /// none.
  struct Scaling {
    Vector<double> gains;
    Vector<float> scales;
  };

  struct Products {
    Matrix<float> variables;
    Matrix<float> patterns;
  };

  static Matrix<float> root_of(const Matrix<double>& correlation) {
    return cholesky(VarianceShares(Dependence()).correlation(correlation))
        .transpose()
        .cast<float>();
  }

  static void scale_rows(const Vector<float>& scales, Matrix<float>& columns) {
    for (Index c = 0; c < columns.cols(); ++c) {
      for (Index j = 0; j < scales.size(); ++j) columns(j, c) *= scales(j);
    }
  }

  Scaling scaling_of(const Vector<double>& gains) const {
    Scaling scaling{gains, Vector<float>(size_)};
    for (Index j = 0; j < size_; ++j) {
      double variance = 1;
      for (Index k = 0; k < gains.size(); ++k)
        variance += (gains(k) * gains(k) - 1) * loadings_(j, k) * loadings_(j, k);
      scaling.scales(j) = static_cast<float>(1 / std::sqrt(std::max(variance, 1e-12)));
    }
    return scaling;
  }

  /// Of each column of the factor with some vectors. A panel of the factor stays in the cache.
  Products products(const Matrix<float>& vectors) const {
    constexpr Index panel = 96;
    const Matrix<float> by_row = vectors.transpose();
    Products found{Matrix<float>::Zero(round_up(size_, column_unit), vectors.cols()),
                   Matrix<float>(factor_.cols() - size_, vectors.cols())};
    for (Index first = 0; first < factor_.cols() && vectors.cols() > 0; first += panel) {
      const Matrix<float> part =
          quick_product(by_row, factor_.middleCols(first, std::min(panel, factor_.cols() - first)));
      for (Index c = 0; c < part.rows(); ++c) {
        for (Index j = first; j < first + part.cols(); ++j)
          (j < size_ ? found.variables(j, c) : found.patterns(j - size_, c)) = part(c, j - first);
      }
    }
    return found;
  }

  /// A draw has each gain once, and a covariance twice.
  Matrix<float> scaled(Products plain, const Scaling& form, int power) const {
    if (form.gains.size() == 0 || plain.patterns.cols() == 0) return std::move(plain.variables);
    for (Index k = 0; k < form.gains.size(); ++k)
      plain.patterns.row(k) *= static_cast<float>(std::pow(form.gains(k), power) - 1);
    plain.variables += quick_product(loadings_, plain.patterns);
    scale_rows(form.scales, plain.variables);
    return std::move(plain.variables);
  }

  Index size_;
  Matrix<float> factor_;  // A column for each variable and then each pattern, whose products are r.
  Matrix<float> loadings_;  // Those of the variables with the patterns.
  std::vector<Scaling> forms_;
};

}  // namespace maxpca::detail
