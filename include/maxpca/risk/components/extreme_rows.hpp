#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include <maxpca/detail/huge_pages.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/fit/model.hpp>
#include <maxpca/risk/components/similar_rows.hpp>
#include <maxpca/spectral/estimate.hpp>

namespace maxpca::detail {

/// The codes of the rows behind a measure's atoms. The encoder reads gaps as filled from similar
/// rows.
template <typename Scalar>
Matrix<double> codes_of_rows(const EstimatedMeasure<Scalar>& measure, const Model<double>& model) {
  if (measure.has_gaps() && model.codes() == Codes::encoder) {
    return model.encode(filled_from_similar(
        scaled_rows(measure.atoms().template cast<double>(), measure.radii), measure.mask()));
  }
  return scaled_rows(model.encode(measure.atoms().template cast<double>(), measure.mask()),
                     measure.radii);
}

/// Some variables in the rows behind a measure's atoms, or their reconstruction, each scaled so
/// that its tail begins at 1. They are numbered by their place among those given.
class ExtremeRows {
 public:
  /// A variable's tail is what lies above the marginal level.
  template <typename Scalar>
  ExtremeRows(const EstimatedMeasure<Scalar>& measure, std::vector<Index> chosen)
      : chosen_(std::move(chosen)),
        pareto_(matrix_to_fill<double>(measure.size(), size_of(chosen_))),
        observed_(measure.has_gaps() ? measure.size() : 0, size_of(chosen_)),
        tail_shares_(size_of(chosen_)) {
    for (Index j = 0; j < variables(); ++j) {
      pareto_.col(j) =
          measure.radii.cwiseProduct(measure.atoms().col(at(chosen_, j)).template cast<double>());
      if (measure.has_gaps()) observed_.col(j) = measure.mask().col(at(chosen_, j));
    }
    // A value that equals the level may have been rounded up on its way through the atom.
    const double level =
        measure.marginal_level() * (1 + 4.0 * std::numeric_limits<Scalar>::epsilon());
    for (Index k = 0; k < pareto_.cols(); ++k) {
      double above = 0;
      double seen = 0;
      for (Index i = 0; i < pareto_.rows(); ++i) {
        above += pareto_(i, k) > level;
        seen += observed(i, k);
      }
      tail_shares_(k) = above / std::max(seen, 1.0);
    }
    find_tails(8.0 * std::numeric_limits<Scalar>::epsilon());
  }

  /// The model's version of these rows, from their codes. A variable's tail takes the same share of
  /// them as before, since a reconstruction need not keep its scale. A gap in a leading variable
  /// stays one, since its reconstruction is only a fill.
  template <typename Scalar>
  ExtremeRows reconstructed(const Model<Scalar>& model, const Matrix<double>& codes) const {
    ExtremeRows rebuilt(
        *this, map_rows<double>(
                   select_rows<Scalar>(model.decoder(), chosen_).template cast<double>(), codes));
    rebuilt.observed_.setOnes();
    for (Index l = 0; l < model.rank() && observed_.size() > 0; ++l) {
      const Index j =
          std::find(chosen_.begin(), chosen_.end(), model.leading_variable(l)) - chosen_.begin();
      if (j < variables()) rebuilt.observed_.col(j) = observed_.col(j);
    }
    rebuilt.find_tails(8.0 * std::numeric_limits<Scalar>::epsilon());
    return rebuilt;
  }

  Index variables() const { return pareto_.cols(); }
  bool has_tail(Index k) const { return tail_begins_(k) < HUGE_VAL; }

  /// Of the rows with one of two variables in its tail, the share with both; NaN if there is none.
  double tail_dependence(Index j, Index k) const {
    check_variable(j, variables());
    check_variable(k, variables());
    double either = 0;
    double both = 0;
    for (Index i = 0; i < pareto_.rows(); ++i) {
      if (!observed(i, j) || !observed(i, k)) continue;
      either += in_tail(i, j) + in_tail(i, k);
      both += in_tail(i, j) && in_tail(i, k);
    }
    return either > 0 ? 2 * both / either : gap;
  }

  /// The rows in which all variables are observed and one is in its tail, scaled to maximum 1.
  Matrix<double> angles() const {
    Vector<double> radii = Vector<double>::Zero(pareto_.rows());  // NaN for a row with a gap.
    for (Index k = 0; k < variables(); ++k) {
      for (Index i = 0; i < radii.size(); ++i)
        radii(i) = observed(i, k) ? std::max(radii(i), pareto_(i, k) / tail_begins_(k)) : gap;
    }
    std::vector<Index> rows;
    for (Index i = 0; i < radii.size(); ++i) {
      if (radii(i) >= 1) rows.push_back(i);
    }
    Matrix<double> found = matrix_to_fill<double>(size_of(rows), variables());
    for (Index k = 0; k < variables(); ++k) {
      for (Index i = 0; i < found.rows(); ++i)
        found(i, k) = pareto_(at(rows, i), k) / tail_begins_(k) / radii(at(rows, i));
    }
    return found;
  }

 private:
  ExtremeRows(const ExtremeRows& like, Matrix<double> pareto)
      : chosen_(like.chosen_),
        pareto_(std::move(pareto)),
        observed_(like.observed_),
        tail_shares_(like.tail_shares_) {}

  bool observed(Index i, Index k) const { return observed_.size() == 0 || observed_(i, k); }
  bool in_tail(Index i, Index k) const { return pareto_(i, k) >= tail_begins_(k); }

  /// Values within `rounding` of a tail's last one are tied with it.
  void find_tails(double rounding) {
    tail_begins_.setConstant(variables(), HUGE_VAL);
    std::vector<double> values;
    for (Index k = 0; k < variables(); ++k) {
      values.clear();
      for (Index i = 0; i < pareto_.rows(); ++i) {
        if (observed(i, k)) values.push_back(pareto_(i, k));
      }
      const Index count = std::lround(tail_shares_(k) * static_cast<double>(values.size()));
      if (count == 0) continue;
      const double last = nth_largest(values, count);
      if (last > 0) tail_begins_(k) = last * (1 - rounding);
    }
  }

  std::vector<Index> chosen_;
  Matrix<double> pareto_;
  Mask observed_;
  Vector<double> tail_shares_;
  Vector<double> tail_begins_;
};

}  // namespace maxpca::detail
