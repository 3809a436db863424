#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/fit/result.hpp>
#include <maxpca/select/match.hpp>

namespace maxpca {

/// The fit to one resample.
struct Replicate {
  double loss;                   ///< Its reconstruction error on the resample's own measure.
  double explained;              ///< The share of the error that its components remove.
  MatchedComponents components;  ///< They are in the order of the fit to the data.
};

/// A confidence interval for a number or, entry by entry, for a matrix.
template <typename Value>
struct Interval {
  Value lower;  ///< The lower end, which belongs to the interval.
  Value upper;  ///< The upper end, which belongs to the interval.
};

/// The intervals that a bootstrap gives for a fit, with the components in the fit's order.
///
/// The entries of the matrices have percentile intervals. The noise of ranks raises a sample's
/// loss, and a resample's again, so the loss and the share explained have intervals that are
/// mirrored in the estimate, which undoes that bias.
struct BootstrapResult {
  Index replicates;                  ///< The number of resamples that were finished and used.
  Interval<double> loss;             ///< The mirrored interval of FitResult::loss.
  Interval<double> explained;        ///< The mirrored interval of FitResult::explained.
  Interval<Matrix<double>> decoder;  ///< The percentile interval of each entry of B, d × p.
  Interval<Matrix<double>> encoder;  ///< The percentile interval of each entry of W, p × d.
  Matrix<double> leading_share;      ///< p × d: how often each variable leads each component.
};

namespace detail {

inline void check_confidence(double confidence) {
  require(confidence > 0 && confidence < 1, "the confidence must be between 0 and 1, got ",
          confidence);
}

/// The central interval of value(replicate), with quantiles interpolated at (n + 1) · probability.
template <typename Value>
Interval<double> percentile_interval(const std::vector<Replicate>& replicates, double confidence,
                                     Value value) {
  std::vector<double> values;
  values.reserve(replicates.size());
  for (const Replicate& replicate : replicates) values.push_back(value(replicate));
  std::sort(values.begin(), values.end());
  const auto quantile = [&](double probability) {
    const auto count = static_cast<double>(values.size());
    const double place = std::clamp((count + 1) * probability - 1, 0.0, count - 1);
    const double below = at(values, static_cast<Index>(place));
    const double above = at(values, static_cast<Index>(std::ceil(place)));
    return below + (place - std::floor(place)) * (above - below);
  };
  return {quantile((1 - confidence) / 2), quantile((1 + confidence) / 2)};
}

/// The interval of an error that noise inflates. A resample adds as much noise again as the sample
/// has, so the replicates' percentiles are mirrored in the estimate. Noise adds to an error
/// somewhere between plainly and in squares, and the interval holds both mirror images, and the
/// estimate.
inline Interval<double> mirrored(Interval<double> spread, double estimate) {
  const double lower =
      std::sqrt(std::max(0.0, 2 * estimate * estimate - spread.upper * spread.upper));
  return {std::min(lower, estimate), std::max(2 * estimate - spread.lower, estimate)};
}

inline Interval<Matrix<double>> entry_intervals(const std::vector<Replicate>& replicates,
                                                double confidence,
                                                Matrix<double> MatchedComponents::*matrix) {
  const Matrix<double>& shape = replicates.front().components.*matrix;
  Interval<Matrix<double>> result{shape, shape};
  for (Index cell = 0; cell < shape.size(); ++cell) {
    const Interval<double> interval = percentile_interval(
        replicates, confidence, [&](const Replicate& r) { return (r.components.*matrix)(cell); });
    result.lower(cell) = interval.lower;
    result.upper(cell) = interval.upper;
  }
  return result;
}

}  // namespace detail

/// The intervals that replicates give for `fitted`, the fit to the data itself.
template <typename Scalar>
BootstrapResult summarize_bootstrap(const FitResult<Scalar>& fitted,
                                    const std::vector<Replicate>& replicates,
                                    double confidence = 0.9) {
  using namespace detail;
  check_confidence(confidence);
  check_at_least(size_of(replicates), 1, "the number of finished replicates");
  const Index rank = fitted.model.rank();
  const Index variables = fitted.model.variables();
  Matrix<double> leading = Matrix<double>::Zero(rank, variables);
  for (const Replicate& replicate : replicates) {
    const MatchedComponents& found = replicate.components;
    require(found.encoder.rows() == rank && found.encoder.cols() == variables &&
                found.decoder.rows() == variables && found.decoder.cols() == rank &&
                size_of(found.leading_variables) == rank,
            "all replicates must have the fit's shape");
    for (Index l = 0; l < rank; ++l) {
      check_variable(at(found.leading_variables, l), variables);
      leading(l, at(found.leading_variables, l)) += 1;
    }
  }
  const Interval<double> loss =
      percentile_interval(replicates, confidence, [](const Replicate& r) { return r.loss; });
  const Interval<double> left =
      mirrored(percentile_interval(replicates, confidence,
                                   [](const Replicate& r) { return 1 - r.explained; }),
               1 - fitted.explained);
  return {size_of(replicates),
          mirrored(loss, fitted.loss),
          {std::min<double>(std::max(0.0, 1 - left.upper), fitted.explained),
           std::max<double>(1 - left.lower, fitted.explained)},
          entry_intervals(replicates, confidence, &MatchedComponents::decoder),
          entry_intervals(replicates, confidence, &MatchedComponents::encoder),
          leading / static_cast<double>(replicates.size())};
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
