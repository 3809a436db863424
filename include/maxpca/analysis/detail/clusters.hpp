#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <maxpca/data/dataset.hpp>
#include <maxpca/spectral/estimate.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// A length of time as the option `window` takes it: days, or else hours.
inline std::string window_text(double seconds) {
  if (seconds >= 2 * seconds_in_day) return text::fixed(seconds / seconds_in_day, 0);
  return text::fixed(std::ceil(seconds / 3600), 0) + "h";
}

/// Warns if the most extreme rows of a dated series follow each other far more often than chance
/// has them do. The suggested window reaches as far to each side as most of that excess.
inline void note_clusters(Dataset& data, const EstimatedMeasure<double>& measure) {
  // The excess must be large enough to shorten a return period, and far beyond chance.
  constexpr double least_excess = 0.2;
  constexpr double deviations = 4;
  constexpr double most_days = 15;  // To each side. Dependence that reaches further is the season.
  const Index count = std::min(measure.size(), data.rows() / 10);
  if (data.times.empty() || count < 10) return;
  std::vector<bool> extreme(static_cast<std::size_t>(data.rows()));
  for (Index i = 0; i < count; ++i) at(extreme, at(measure.source_rows, i)) = true;
  const double by_chance = static_cast<double>(count) / static_cast<double>(data.rows());
  const auto excess = [&](Index lag) {
    Index followed = 0;
    for (Index row = lag; row < data.rows(); ++row) {
      followed += at(extreme, row - lag) && at(extreme, row);
    }
    return static_cast<double>(followed) / static_cast<double>(count) - by_chance;
  };
  const double next = excess(1);
  if (next < std::max(least_excess, deviations * std::sqrt(by_chance / static_cast<double>(count))))
    return;

  const auto step = static_cast<double>(usual_step(data.times.seconds));
  const double furthest = std::max(2.0, std::min(most_days * seconds_in_day / step, 500.0));
  Index reach = 2;
  while (static_cast<double>(reach) < furthest && excess(reach) > next / 3) ++reach;
  data.notes.push_back(
      {NoteKind::clustered,
       "the extreme rows cluster in time: " + text::fixed(100 * (next + by_chance), 0) +
           "% of the largest are followed by another, so one event counts several times; give " +
           mention(Option::window, window_text(static_cast<double>(2 * reach + 1) * step)) +
           ", or as long as an event lasts"});
}

}  // namespace maxpca::detail
