#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/conditions/covariate.hpp>
#include <maxpca/conditions/detail/slope.hpp>
#include <maxpca/detail/normal.hpp>
#include <maxpca/margins/ranks.hpp>

namespace maxpca::detail {

/// One variable's slope on a covariate, in all of its values and in its most extreme tenth.
struct Slopes {
  Effect effect = Effect::shift;
  double unit = 1;  ///< The slopes are in multiples of this, so that variables can be compared.
  Slope bulk;
  Slope tail;

  Slope difference() const { return {tail.value - bulk.value, tail.errors - bulk.errors}; }
};

/// Finds the slope whose removal leaves the ranks of a variable unrelated to the covariate
/// (Jaeckel, 1972). Ranks need no law for the values, and a heavy tail cannot pull them. For a
/// scale effect the slope is that of the logarithm.
class RankRegression {
 public:
  /// `values` has a row for each of `covariate`, and `sign` puts its extremes on top.
  RankRegression(const double* values, double sign, Effect effect,
                 const std::vector<double>& covariate, const std::vector<int>& days,
                 const TimeRuns& runs)
      : sign_(sign),
        effect_(effect),
        days_(days),
        runs_(runs),
        values_(size_of(covariate)),
        covariate_(size_of(covariate)) {
    Vector<double> finite(values_.size());
    for (Index i = 0; i < values_.size(); ++i) {
      const bool is_zero = effect == Effect::scale && values[i] == 0;
      values_(i) = sign * (is_zero                   ? -far
                           : effect == Effect::scale ? std::log(values[i])
                                                     : values[i]);
      finite(i) = is_zero ? gap : values_(i);
      covariate_(i) = std::isnan(values[i]) ? gap : at(covariate, i);
      count_ += std::isnan(values[i]) ? 0 : 1;
      zeros_ += is_zero ? 1 : 0;
    }
    centred_ = without_season(covariate_, days);
    finite = without_season(std::move(finite), days);
    for (const double value : entries(finite))
      spread_ += std::abs(value) / std::max(1.0, count_ - zeros_);
    constexpr double share_of_spread = 0.3;
    step_ = share_of_spread * spread_ / std::sqrt(centred_.squaredNorm() / count_);
  }

  /// Nothing if the covariate hardly varies in the variable's rows, or the ranks do not follow it.
  std::optional<Slopes> slopes() const {
    constexpr double fewest_values = 10;
    constexpr double fewest_extremes = 20;
    if (count_ - zeros_ < fewest_values || !(step_ > 0 && step_ < far)) return std::nullopt;
    // Zeros do not scale, so where they are common only the larger values tell the slope.
    const double wet = 1 - zeros_ / count_;
    const double bulk_share = wet > 0.95 || sign_ < 0 ? 1 : wet / 2;
    const double tail_share =
        std::min({bulk_share, 0.5, std::max(0.1 * wet, fewest_extremes / count_)});
    const std::optional<Slope> bulk = slope_in(bulk_share);
    if (!bulk) return std::nullopt;
    Slopes found{effect_, effect_ == Effect::shift ? spread_ : 1, *bulk,
                 slope_in(tail_share).value_or(*bulk)};
    for (Slope* slope : {&found.bulk, &found.tail}) {
      slope->value *= sign_ / found.unit;
      slope->errors *= sign_ / found.unit;
    }
    return found;
  }

 private:
  static constexpr double far = 1e300;

  /// The normal scores of the values without a slope, counted from that of the largest `share`.
  Vector<double> scores(double slope, double share) const {
    Vector<double> found = values_ - slope * covariate_;
    std::vector<std::int32_t> places(static_cast<std::size_t>(found.size()));
    rank_column(found.data(), found.size(), places.data());
    const double least = share < 1 ? normal_level(share) : 0;
    for (Index i = 0; i < found.size(); ++i) {
      const double chance = at(places, i) / (count_ + 1);
      found(i) = chance == 0 ? gap : chance < share ? normal_level(chance) - least : 0;
    }
    return without_season(std::move(found), days_);
  }

  std::optional<Slope> slope_in(double share) const {
    const auto balance = [&](double slope) { return centred_.dot(scores(slope, share)); };
    double low = -step_;
    double high = step_;
    double at_low = balance(low);
    double at_high = balance(high);
    for (int round = 0; at_low < 0 || at_high > 0; ++round) {
      constexpr int most_doublings = 8;
      if (round == most_doublings) return std::nullopt;
      if (at_low < 0) at_low = balance(low *= 2);
      if (at_high > 0) at_high = balance(high *= 2);
    }
    if (at_low == at_high) return std::nullopt;
    // By false position, which stays clear of the ends so that both close in.
    const auto root = [&] { return low + (high - low) * at_low / (at_low - at_high); };
    while (high - low > step_ / 20) {
      const double margin = (high - low) / 10;
      const double middle = std::clamp(root(), low + margin, high - margin);
      const double found = balance(middle);
      (found > 0 ? low : high) = middle;
      (found > 0 ? at_low : at_high) = found;
      if (at_low == at_high) return std::nullopt;
    }
    const double slope = root();
    const double fall = (balance(slope - step_) - balance(slope + step_)) / (2 * step_);
    if (!(fall > 0)) return std::nullopt;
    return Slope{slope, runs_.errors(centred_, scores(slope, share)) / fall};
  }

  double sign_;
  Effect effect_;
  const std::vector<int>& days_;
  const TimeRuns& runs_;
  Vector<double> values_;     // Oriented, and as logarithms for a scale effect.
  Vector<double> covariate_;  // With the variable's gaps.
  Vector<double> centred_;
  double count_ = 0;
  double zeros_ = 0;
  double spread_ = 0;  // The mean distance of the values from their season's mean.
  double step_ = 0;    // A slope that moves the values by a part of their spread.
};

}  // namespace maxpca::detail
