#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#include <maxpca/fit/model.hpp>
#include <maxpca/risk/detail/similar_rows.hpp>
#include <maxpca/spectral/estimate.hpp>

namespace maxpca::detail {

/// The rows behind a measure's atoms, or their reconstruction, with each variable scaled so that
/// its tail begins at 1.
class ExtremeRows {
 public:
  /// A variable's tail is what lies above the marginal level.
  template <typename Scalar>
  explicit ExtremeRows(const EstimatedMeasure<Scalar>& measure)
      : pareto_(measure.radii.asDiagonal() * measure.atoms().template cast<double>()),
        observed_(measure.mask()),
        tail_shares_(measure.variables()) {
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

  /// The model's version of these rows. A variable's tail takes the same share of them as before,
  /// since a reconstruction need not keep its scale. The model reads gaps as filled from similar
  /// rows. A gap in a leading variable stays one, since its reconstruction is only that fill.
  template <typename Scalar>
  ExtremeRows reconstructed(const Model<Scalar>& model) const {
    ExtremeRows rebuilt = *this;
    rebuilt.pareto_ =
        model.template cast<double>().reconstruct(filled_from_similar(pareto_, observed_));
    rebuilt.observed_.setOnes();
    for (Index l = 0; l < model.rank() && observed_.size() > 0; ++l) {
      rebuilt.observed_.col(model.leading_variable(l)) = observed_.col(model.leading_variable(l));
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

  /// Some variables, scaled to maximum 1, in the rows where all are observed and one is in its
  /// tail.
  Matrix<double> angles(const std::vector<Index>& variables) const {
    Matrix<double> found(pareto_.rows(), size_of(variables));
    Index count = 0;
    for (Index i = 0; i < pareto_.rows(); ++i) {
      double radius = 0;
      bool complete = true;
      for (Index j = 0; j < found.cols(); ++j) {
        const Index k = at(variables, j);
        found(count, j) = pareto_(i, k) / tail_begins_(k);
        radius = std::max(radius, found(count, j));
        complete = complete && observed(i, k);
      }
      if (complete && radius >= 1) found.row(count++) /= radius;
    }
    return found.topRows(count);
  }

 private:
  bool observed(Index i, Index k) const { return observed_.size() == 0 || observed_(i, k); }
  bool in_tail(Index i, Index k) const { return pareto_(i, k) >= tail_begins_(k); }

  /// Values within `rounding` of a tail's last one are tied with it.
  void find_tails(double rounding) {
    tail_begins_.setConstant(variables(), HUGE_VAL);
    for (Index k = 0; k < variables(); ++k) {
      std::vector<double> values;
      for (Index i = 0; i < pareto_.rows(); ++i) {
        if (observed(i, k)) values.push_back(pareto_(i, k));
      }
      const Index count = std::lround(tail_shares_(k) * static_cast<double>(values.size()));
      if (count == 0) continue;
      std::nth_element(values.begin(), values.begin() + count - 1, values.end(), std::greater<>());
      if (at(values, count - 1) > 0) tail_begins_(k) = at(values, count - 1) * (1 - rounding);
    }
  }

  Matrix<double> pareto_;
  Mask observed_;
  Vector<double> tail_shares_;
  Vector<double> tail_begins_;
};

}  // namespace maxpca::detail
