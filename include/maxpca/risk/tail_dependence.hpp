#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <maxpca/interrupt.hpp>
#include <maxpca/risk/components/extreme_rows.hpp>

namespace maxpca {

/// The empirical χ of pairs, in the data and in its reconstruction: of the rows in which one
/// variable is above the threshold, the share in which the other is too. It uses the rows in which
/// both are observed, and is NaN where there is none. Independent variables have 1 / level, not 0.
/// Only the maximum norm keeps all such rows; under another norm both figures are too high.
///
/// This counts rows at the threshold. The function tail_dependence instead gives the limit χ of a
/// max-stable law from its measure, so it is the one for a known law, and this the one for data.
class TailDependence {
 public:
  /// Keeps the measure's extreme rows and the model's reconstruction of them. Neither argument need
  /// outlive it.
  template <typename Scalar>
  TailDependence(const EstimatedMeasure<Scalar>& measure, const Model<Scalar>& model)
      : observed_(measure, detail::all_indices(measure.variables())),
        rebuilt_(observed_.reconstructed(
            model, detail::codes_of_rows(measure, model.template cast<double>()))) {}

  /// The χ of two variables in the data, by their columns from 0.
  double empirical(Index first, Index second) const {
    return observed_.tail_dependence(first, second);
  }
  /// The χ of two variables in the model's reconstruction of the data.
  double reconstructed(Index first, Index second) const {
    return rebuilt_.tail_dependence(first, second);
  }

  /// The χ of every pair in the data, as a d × d matrix.
  Matrix<double> empirical() const { return all_pairs(observed_); }
  /// The χ of every pair in the reconstruction, as a d × d matrix.
  Matrix<double> reconstructed() const { return all_pairs(rebuilt_); }

 private:
  static Matrix<double> all_pairs(const detail::ExtremeRows& rows) {
    Matrix<double> chi(rows.variables(), rows.variables());
    for (Index j = 0; j < chi.rows(); ++j) {
      Interruptible::check();
      for (Index k = 0; k <= j; ++k) chi(j, k) = chi(k, j) = rows.tail_dependence(j, k);
    }
    return chi;
  }

  detail::ExtremeRows observed_;
  detail::ExtremeRows rebuilt_;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
