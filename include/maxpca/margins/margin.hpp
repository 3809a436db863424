#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include <maxpca/margins/ranks.hpp>
#include <maxpca/margins/tail.hpp>

namespace maxpca {
namespace detail {

/// How many values of a record, which begins with the largest, are above a level.
inline Index count_above(const std::vector<double>& record, double level) {
  return std::lower_bound(record.begin(), record.end(), level, std::greater<>()) - record.begin();
}

inline double share_above(const std::vector<double>& record, double level) {
  return static_cast<double>(count_above(record, level)) / static_cast<double>(record.size());
}

}  // namespace detail

/// One variable's distribution: its record, and a generalised Pareto tail above a threshold.
class Margin {
 public:
  /// Fits the tail to the values above the Pareto level `tail_level`, which is the top
  /// 1 / tail_level of the record. The record is in any order and has no gaps.
  Margin(std::vector<double> record, double tail_level) : record_(sorted(std::move(record))) {
    detail::require(tail_level >= 1, "the tail level must be at least 1, got ", tail_level);
    const double last = value_at(std::max<Index>(1, static_cast<Index>(count() / tail_level)));
    threshold_ = value_at(std::min(count_from(last) + 1, size()));
    std::vector<double> excesses(record_.begin(), record_.begin() + count_above(threshold_));
    for (double& excess : excesses) excess -= threshold_;
    tail_ = fit_pareto_tail(std::move(excesses));
    tail_share_ = detail::share_above(record_, threshold_);
  }

  /// Takes a tail that is already known. Throws std::invalid_argument unless the threshold lies
  /// within the record, and the tail reaches its largest value.
  Margin(std::vector<double> record, double threshold, const ParetoTail& tail)
      : record_(sorted(std::move(record))), threshold_(threshold), tail_(tail) {
    detail::require(threshold >= record_.back() && threshold < record_.front(),
                    "the tail's threshold must lie within the record, got ", threshold);
    detail::require(std::isfinite(tail.shape) && std::isfinite(tail.scale) && tail.scale > 0 &&
                        std::isfinite(hazard(record_.front())),
                    "the tail must have a positive scale, and reach the record's largest value");
    tail_share_ = detail::share_above(record_, threshold_);
  }

  /// The observed values, the largest first.
  const std::vector<double>& record() const { return record_; }
  /// The value at which the fitted tail begins, in the record's units.
  double threshold() const { return threshold_; }
  /// The law of the excesses over threshold().
  const ParetoTail& tail() const { return tail_; }

  /// A value on a standard scale. A value of the record gets what its rank gave it, and one between
  /// two is interpolated. Below the record it counts as the lowest rank. Above it, the tail goes on
  /// from the largest value, up to a million times that value's standard level.
  double to_standard(double value, Scale scale) const {
    return detail::standard_value(place_of(value), count(), scale);
  }

  /// The inverse of to_standard(). Whatever is below the record's lowest level gives its least
  /// value. `precision` is the relative rounding error of `standard`: a value that is within a few
  /// such errors of a rank gives exactly the recorded value of that rank.
  double to_data(double standard, Scale scale,
                 double precision = std::numeric_limits<double>::epsilon()) const {
    const double place = detail::place_of(standard, count(), scale);
    const double nearest = std::round(place);
    return value_of(std::abs(place - nearest) <= 8 * precision * place ? nearest : place);
  }

  /// P(X > level): from the fitted tail above its threshold, and the record's share below it. A
  /// fallback tail (see TailFit) is too rough to overrule the record, so it is used only beyond the
  /// largest value.
  double exceedance_probability(double level) const {
    if (is_fitted() && level > threshold_) return tail_share_ * std::exp(-hazard(level));
    if (level < record_.front()) return detail::share_above(record_, level);
    return is_capped() ? 0 : std::exp(hazard(record_.front()) - hazard(level)) / count();
  }

  /// The level that is passed with a given probability: the inverse of exceedance_probability.
  double level(double probability) const {
    detail::require(probability > 0, "a level's probability must be above 0, got ", probability);
    if (is_fitted() && probability < tail_share_) {
      return threshold_ + tail_.excess(std::log(tail_share_ / probability));
    }
    const double place = std::min(probability, 1.0) * count();
    return place < 1 ? value_of(place) : value_at(static_cast<Index>(place) + 1);
  }

 private:
  static std::vector<double> sorted(std::vector<double> record) {
    for (const double value : record) {
      detail::require(std::isfinite(value), "a record must be finite, got ", value);
    }
    if (!std::is_sorted(record.begin(), record.end(), std::greater<>()))
      detail::sort_largest_first(record, [](double value) { return value; });
    detail::require(!record.empty() && record.front() != record.back(),
                    "a record must have two different values");
    return record;
  }

  Index size() const { return detail::size_of(record_); }
  double count() const { return static_cast<double>(size()); }
  double value_at(Index place) const { return detail::at(record_, std::min(place, size()) - 1); }
  double hazard(double value) const { return tail_.hazard(value - threshold_); }

  bool is_fitted() const { return tail_.fit == TailFit::likelihood; }

  /// Values that pile up at the very end, such as days without rain among minima, mark a limit.
  bool is_capped() const { return !is_fitted() && count_from(record_.front()) >= 3; }

  Index count_above(double value) const { return detail::count_above(record_, value); }

  Index count_from(double value) const {
    return std::upper_bound(record_.begin(), record_.end(), value, std::greater<>()) -
           record_.begin();
  }

  /// A value's place in the record, 1 for the largest, as a continuous function.
  double place_of(double value) const {
    const Index above = count_above(value);
    if (above == size()) return count();
    if (above == 0) return std::max(1e-6, std::exp(hazard(record_.front()) - hazard(value)));
    const double higher = value_at(above);
    const double lower = value_at(above + 1);
    const auto ties = static_cast<double>(above - count_above(higher));
    return static_cast<double>(above + 1) - ties * (value - lower) / (higher - lower);
  }

  double value_of(double place) const {
    if (place < 1 && is_capped()) return record_.front();
    if (place < 1) return threshold_ + tail_.excess(hazard(record_.front()) - std::log(place));
    if (place >= count()) return record_.back();
    const double higher = value_at(static_cast<Index>(place));
    const auto first = static_cast<double>(count_above(higher) + 1);
    const Index next = count_from(higher) + 1;
    return higher +
           (value_at(next) - higher) * (place - first) / (static_cast<double>(next) - first);
  }

  std::vector<double> record_;
  double threshold_ = 0;
  ParetoTail tail_;
  double tail_share_ = 0;  // Of the record, above the threshold.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
