#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/margins/margin.hpp>

namespace maxpca::detail {

/// Of a tail's share, shape and scale, and of the effect of its conditions, as normal scores.
using MarginErrors = std::array<double, 4>;

/// A margin as it was fitted, or as it might as well have been.
class MarginReplicate {
 public:
  explicit MarginReplicate(const Margin& fitted) : fitted_(&fitted) {}

  /// With a tail that was drawn for some errors. Those also move the record's shares and the
  /// opposite tail. The user's own levels have no error.
  MarginReplicate(const Margin& fitted, const MarginErrors& errors, double threshold,
                  const ParetoTail& tail)
      : fitted_(&fitted), effect_error_(fitted.parts().effect ? errors[3] : 0) {
    const MarginParts& parts = fitted.parts();
    const std::vector<double>& record = fitted.record();
    if (parts.known.empty()) {
      turn_ = errors[0] * (parts.tail.errors ? parts.tail.errors->share : 1) / 2 /
              std::sqrt(record.size());
      upper_ = {threshold, turned(fitted.recorded_chance(threshold), turn_), tail, parts.bound};
    }
    if (!(lower_ = fitted.lower())) return;
    constexpr double least_share = 1e-9;
    lower_->share = std::max(least_share, 1 - turned(1 - lower_->share, turn_));
    if (parts.opposite->errors) lower_->law = drawn(*parts.opposite, -record.back(), errors);
  }

  /// The same for a margin whose tail was pooled.
  MarginReplicate(const Margin& fitted, const MarginErrors& errors)
      : MarginReplicate(fitted, errors, fitted.threshold(),
                        drawn(fitted.parts().tail, fitted.record().front(), errors)) {}

  double chance(double level) const {
    if (effect_error_ != 0) level = fitted_->parts().effect->moved(level, -effect_error_);
    if (upper_ && level > upper_->threshold) return upper_->chance(level);
    if (lower_ && -level > lower_->threshold) return 1 - lower_->chance(-level);
    return upper_ ? turned(fitted_->recorded_chance(level), turn_)
                  : fitted_->exceedance_probability(level);
  }

  double level(double chance) const {
    const double own = unmoved_level(chance);
    return effect_error_ != 0 ? fitted_->parts().effect->moved(own, effect_error_) : own;
  }

  /// That of the tail which a term with some weight calls on. A tail with an end counts as uniform.
  double shape(double weight = 1) const {
    if (weight < 0) {
      const std::optional<TailPiece>& piece = lower_ ? lower_ : fitted_->lower();
      return piece && piece->bound == HUGE_VAL ? piece->law.shape : -1;
    }
    if (fitted_->parts().bound < HUGE_VAL) return -1;
    return upper_                     ? upper_->law.shape
           : fitted_->known().empty() ? fitted_->tail().shape
                                      : fitted_->known().shape();
  }

 private:
  double unmoved_level(double chance) const {
    if (upper_ && chance < upper_->share) return upper_->level(chance);
    if (lower_ && chance < 1 && 1 - chance < lower_->share) return -lower_->level(1 - chance);
    return upper_ ? std::min(upper_->threshold, fitted_->recorded_level(turned(chance, -turn_)))
                  : fitted_->level(chance);
  }

  /// Moves a share on the arcsine scale, where its errors are even.
  static double turned(double share, double turn) {
    return std::pow(std::sin(std::clamp(std::asin(std::sqrt(share)) + turn, 1e-4, pi / 2)), 2);
  }

  static ParetoTail drawn(const FittedTail& tail, double largest, const MarginErrors& errors) {
    const TailErrors& own = *tail.errors;
    const TailPoint pivot{TailErrors::pivot,
                          tail.law.excess(TailErrors::pivot) * std::exp(own.size * errors[2])};
    // The error of a shape grows with 1 + shape, so it is even in the log of that.
    const double base = std::max(1 + tail.law.shape, 1.0);
    const double shape = tail.law.shape + base * std::expm1(own.shape * errors[1] / base);
    return reaching(tail_through(shape, pivot), largest - tail.threshold);
  }

  const Margin* fitted_;
  double effect_error_ = 0;
  double turn_ = 0;
  std::optional<TailPiece> upper_;
  std::optional<TailPiece> lower_;
};

}  // namespace maxpca::detail
