#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/fit/fit.hpp>
#include <maxpca/spectral/measure.hpp>

namespace maxpca {

/// The rank that the losses of a path suggest, if any, and why; see suggest_rank().
struct RankSuggestion {
  std::optional<Index> rank;  ///< Empty where the losses show no clear elbow.
  /// That rank's drop in the loss over the largest later drop. Without a rank, it is the largest
  /// such ratio that was seen.
  double ratio = 0;
  std::string reason;  ///< A sentence for the user.
};

namespace detail {

/// `losses` holds ranks first_rank, first_rank + 1, …; `total` is the loss at rank 0. The first
/// rank can be the elbow only if the loss of the one `below` it is known.
inline RankSuggestion find_elbow(const std::vector<double>& losses, Index first_rank, double total,
                                 Index variables, std::optional<double> below = {}) {
  constexpr double clear = 2.5;
  constexpr double one_suffices = 0.1;  // Rank 1 has no elbow, so it must leave as little as this.
                                        // Gains below this share of one variable are estimation
                                        // noise, whose ratios mean nothing.
  constexpr double noise = 0.04;
  const double negligible = noise * total / static_cast<double>(variables);
  const auto tenths = [](double value) { return std::round(10 * value) / 10; };

  RankSuggestion best;
  Index sharpest = 0;
  double later_gain = negligible;
  for (Index step = size_of(losses) - 1; step >= (below ? 0 : 1); --step) {
    const Index rank = first_rank + step;
    const double gain = (step == 0 ? *below : at(losses, step - 1)) - at(losses, step);
    // Beyond the last rank fitted, all that is known is that no gain exceeds the loss that is left.
    const bool last = step == size_of(losses) - 1;
    const double ratio = gain / (last ? std::max(negligible, losses.back()) : later_gain);
    if (rank < variables && ratio > best.ratio) {
      best.ratio = ratio;
      sharpest = rank;
    }
    later_gain = std::max(later_gain, gain);
  }

  if (best.ratio >= clear) {
    best.rank = sharpest;
    best.reason = join({"component ", sharpest, " lowers the loss ", tenths(best.ratio),
                        " times as much as any later one"});
  } else if (first_rank == 1 && losses.front() <= one_suffices * total) {
    best.rank = 1;
    best.ratio = (total - losses.front()) / later_gain;
    best.reason = join({"one component explains ", tenths(100 * (1 - losses.front() / total)),
                        "%, and no later one stands out"});
  } else if (losses.size() < 3) {
    best.reason = "an elbow needs at least three ranks to show";
  } else {
    best.reason =
        join({"no component after the first lowers the loss more than ", tenths(best.ratio),
              " times as much as a later one, and a clear elbow has ", clear});
  }
  return best;
}

}  // namespace detail

/// Finds the elbow of a path: the rank whose drop in the loss is the largest multiple of every
/// later drop, if that is at least 2.5. The first component gains most on any dependent data, so
/// rank 1 is suggested only if it explains 90% and there is no other elbow.
///
/// To know the first drop of a path that begins above rank 1, it fits the rank below with
/// `options`.
template <typename Scalar>
RankSuggestion suggest_rank(const SpectralMeasure<Scalar>& measure,
                            const std::vector<FitResult<Scalar>>& path, FitOptions options = {}) {
  detail::require(!path.empty(), "the path must have at least one fit");
  const Index first_rank = path.front().model.rank();
  std::vector<double> losses;
  for (const FitResult<Scalar>& fitted : path) {
    detail::require(fitted.model.rank() == first_rank + detail::size_of(losses) &&
                        fitted.model.variables() == measure.variables(),
                    "the path must hold fits of the measure at consecutive ranks");
    losses.push_back(static_cast<double>(fitted.loss));
  }
  std::optional<double> below;
  if (first_rank > 1) {
    options.codes = path.front().model.codes();
    options.initial.reset();
    options.progress = {};  // A fit that was stopped would feign a large drop.
    below = static_cast<double>(fit(measure, first_rank - 1, options).loss);
  }
  return detail::find_elbow(losses, first_rank, static_cast<double>(measure.scales().sum()),
                            measure.variables(), below);
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
