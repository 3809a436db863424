#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/margins/detail/margin_parts.hpp>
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

inline Index count_from(const std::vector<double>& record, double level) {
  return std::upper_bound(record.begin(), record.end(), level, std::greater<>()) - record.begin();
}

/// The first value below the largest `count` ones and their ties, or else the least.
inline double threshold_for(const std::vector<double>& record, Index count) {
  const double last = at(record, std::clamp<Index>(count, 1, size_of(record)) - 1);
  return at(record, std::min(count_from(record, last), size_of(record) - 1));
}

inline std::vector<double> excesses_over(const std::vector<double>& record, double threshold) {
  std::vector<double> excesses(record.begin(), record.begin() + count_above(record, threshold));
  for (double& excess : excesses) excess -= threshold;
  return excesses;
}

/// The tail of the top 1 / `tail_level` of a record, by maximum likelihood.
inline FittedTail lone_tail(const std::vector<double>& record, double tail_level) {
  require(tail_level >= 1, "the tail level must be at least 1, got ", tail_level);
  const double threshold =
      threshold_for(record, static_cast<Index>(static_cast<double>(record.size()) / tail_level));
  return {threshold, fit_pareto_tail(excesses_over(record, threshold))};
}

}  // namespace detail

/// One variable's distribution: its record, and a generalised Pareto tail above a threshold. Those
/// of Margins also have a tail at the opposite end.
class Margin {
 public:
  /// Fits the tail to the values above the Pareto level `tail_level`, which is the top
  /// 1 / tail_level of the record. The record is in any order and has no gaps.
  Margin(std::vector<double> record, double tail_level) : record_(sorted(std::move(record))) {
    parts_.tail = detail::lone_tail(record_, tail_level);
    assemble();
  }

  /// Takes a tail that is already known. Throws std::invalid_argument unless the threshold lies
  /// within the record, and the tail reaches its largest value.
  Margin(std::vector<double> record, double threshold, const ParetoTail& tail)
      : Margin(std::move(record), detail::MarginParts{{threshold, tail}}) {}

  /// Puts a margin together from all of its parts. This is for the library's own use.
  Margin(std::vector<double> record, detail::MarginParts parts)
      : record_(sorted(std::move(record))), parts_(std::move(parts)) {
    check_tail(parts_.tail, record_.back(), record_.front());
    if (parts_.opposite) check_tail(*parts_.opposite, -record_.front(), -record_.back());
    assemble();
  }

  /// The observed values, the largest first.
  const std::vector<double>& record() const { return record_; }
  /// The value at which the fitted tail begins, in the record's units.
  double threshold() const { return parts_.tail.threshold; }
  /// The law of the excesses over threshold().
  const ParetoTail& tail() const { return parts_.tail.law; }
  /// Whether it also reaches below its record. It does not if the least values are too few, or pile
  /// up as the zeros of dry days do.
  bool has_opposite_tail() const { return lower_.has_value(); }

  /// What it was put together from. The type is internal, and for the library's own use.
  const detail::MarginParts& parts() const { return parts_; }
  /// Its tail with the chance of reaching it. This is for the library's own use.
  const detail::TailPiece& upper() const { return upper_; }
  /// The same for the negated variable. This is for the library's own use.
  const std::optional<detail::TailPiece>& lower() const { return lower_; }
  /// The curve through the user's own levels. This is for the library's own use.
  const detail::KnownCurve& known() const { return known_; }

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

  /// P(X > level): from the fitted tails beyond their thresholds, and from the record between
  /// them. A fallback tail (see TailFit) is too rough to overrule the record, so it is used only
  /// beyond the largest value.
  double exceedance_probability(double level) const {
    if (known_.covers_level(level)) return known_.chance(level);
    if (is_fitted() ? level > upper_.threshold : level >= record_.front()) {
      return is_capped() ? 0 : upper_.chance(level);
    }
    if (lower_ && -level > lower_->threshold) return 1 - lower_->chance(-level);
    return recorded_chance(level);
  }

  /// The level that is passed with a given probability: the inverse of exceedance_probability. A
  /// probability of 1 gives the record's least value.
  double level(double probability) const {
    detail::require(probability > 0, "a level's probability must be above 0, got ", probability);
    if (known_.covers_chance(probability)) return known_.level(probability);
    if (probability < upper_.share) {
      return is_capped() ? record_.front() : upper_.level(probability);
    }
    if (lower_ && probability < 1 && 1 - probability < lower_->share) {
      return -lower_->level(1 - probability);
    }
    return recorded_level(probability);
  }

  /// P(X > level) by the record alone. For a short record beside long ones, it allows for how
  /// extreme those were at the time.
  double recorded_chance(double level) const {
    return parts_.shift.long_run(detail::share_above(record_, level));
  }

  /// The recorded value that is passed with a given probability: the inverse of recorded_chance.
  double recorded_level(double probability) const {
    return value_at(static_cast<Index>(parts_.shift.own(std::min(probability, 1.0)) * count()) + 1);
  }

 private:
  static std::vector<double> sorted(std::vector<double> record) {
    for (const double value : record) {
      detail::require(std::isfinite(value), "a record must be finite, got ", value);
    }
    if (!std::is_sorted(record.begin(), record.end(), std::greater<>()))
      detail::sort_largest_first(record);
    detail::require(!record.empty() && record.front() != record.back(),
                    "a record must have two different values");
    return record;
  }

  static void check_tail(const detail::FittedTail& tail, double least, double largest) {
    detail::require(tail.threshold >= least && tail.threshold < largest,
                    "the tail's threshold must lie within the record, got ", tail.threshold);
    const ParetoTail& law = tail.law;
    detail::require(std::isfinite(law.shape) && std::isfinite(law.scale) && law.scale > 0 &&
                        std::isfinite(law.hazard(largest - tail.threshold)),
                    "the tail must have a positive scale, and reach the record's largest value");
  }

  void assemble() {
    const double largest = record_.front();
    detail::require(parts_.bound >= largest, "the bound must not lie within the record");
    upper_ = {threshold(), recorded_chance(threshold()), tail(), parts_.bound};
    if (!is_fitted()) {
      upper_.threshold = largest;
      upper_.share = parts_.shift.long_run(1 / count());
      upper_.law.scale += tail().shape * (largest - threshold());
    }
    if (const auto& opposite = parts_.opposite) {
      detail::require(-opposite->threshold <= threshold(), "the two tails must not overlap");
      const double rest = static_cast<double>(count_from(-opposite->threshold)) / count();
      // What is never negative in the record, as a flow is not, stays so.
      lower_ = {opposite->threshold, 1 - parts_.shift.long_run(rest), opposite->law,
                record_.back() >= 0 ? 0 : HUGE_VAL};
    }
    if (!parts_.known.empty()) known_ = curve_through(parts_.known);
  }

  /// The curve leaves the record at the tail's threshold, or at a commoner level if the first of
  /// the points is too close to that.
  detail::KnownCurve curve_through(std::vector<detail::CurvePoint> points) const {
    const detail::CurvePoint first = points.front();
    detail::CurvePoint start{upper_.share, upper_.threshold};
    while (start.chance < 1 && (start.chance < 2 * first.chance || start.level >= first.level)) {
      start.chance = std::min(1.0, 1.5 * start.chance);
      start.level = recorded_level(start.chance);
    }
    points.insert(points.begin(), start);
    for (std::size_t p = 1; p < points.size(); ++p) {
      detail::require(points[p].chance > 0 && points[p].chance < points[p - 1].chance &&
                          points[p].level > points[p - 1].level && points[p].level < parts_.bound,
                      "the known levels must grow rarer and more extreme, from within the record "
                      "up to the bound");
    }
    return {points, is_fitted() ? tail().shape : 0, parts_.bound};
  }

  Index size() const { return detail::size_of(record_); }
  double count() const { return static_cast<double>(size()); }
  double value_at(Index place) const { return detail::at(record_, std::min(place, size()) - 1); }
  double hazard(double value) const { return tail().hazard(value - threshold()); }

  bool is_fitted() const { return tail().fit == TailFit::likelihood; }

  /// Values that pile up at the very end, such as days without rain among minima, mark a limit.
  bool is_capped() const {
    return !is_fitted() && (count_from(record_.front()) >= 3 || parts_.bound == record_.front());
  }

  Index count_above(double value) const { return detail::count_above(record_, value); }
  Index count_from(double value) const { return detail::count_from(record_, value); }

  /// A value's place in the record, 1 for the largest, as a continuous function.
  double place_of(double value) const {
    const Index above = count_above(value);
    if (above == size() || (value == record_.back() && detail::is_idle_tie(above + 1, size())))
      return count();
    if (above == 0) return std::max(1e-6, std::exp(hazard(record_.front()) - hazard(value)));
    const double higher = value_at(above);
    const double lower = value_at(above + 1);
    const auto ties = static_cast<double>(above - count_above(higher));
    return static_cast<double>(above + 1) - ties * (value - lower) / (higher - lower);
  }

  double value_of(double place) const {
    if (place < 1 && is_capped()) return record_.front();
    if (place < 1) {
      return std::min(parts_.bound,
                      threshold() + tail().excess(hazard(record_.front()) - std::log(place)));
    }
    if (place >= count()) return record_.back();
    const double higher = value_at(static_cast<Index>(place));
    const auto first = static_cast<double>(count_above(higher) + 1);
    const Index next = count_from(higher) + 1;
    return higher +
           (value_at(next) - higher) * (place - first) / (static_cast<double>(next) - first);
  }

  std::vector<double> record_;
  detail::MarginParts parts_;
  detail::TailPiece upper_;
  std::optional<detail::TailPiece> lower_;
  detail::KnownCurve known_;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
