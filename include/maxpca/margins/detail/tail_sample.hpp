#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <vector>

#include <maxpca/margins/detail/long_run.hpp>
#include <maxpca/margins/detail/shape_pool.hpp>
#include <maxpca/margins/margin.hpp>

namespace maxpca::detail {

/// The default for a lone tail of so many values.
inline double usual_tail_level(Index values) {
  return std::max(10.0, std::pow(static_cast<double>(values), 0.25));
}

/// The values at one end of a variable's record.
struct TailSample {
  TailSample() = default;

  /// `record` begins with the most extreme value, and is the variable times `own_sign`.
  TailSample(const std::vector<double>& record, double own_sign, std::optional<double> tail_level)
      : sign(own_sign), values(size_of(record)), kind(record) {
    constexpr double of_lone = 0.75;  // Pooling pays for a higher threshold.
    const auto count = static_cast<double>(values);
    const double usual =
        std::max(of_lone * count / usual_tail_level(values), std::min(12.0, count / 2.5));
    threshold = threshold_for(record, static_cast<Index>(tail_level ? count / *tail_level : usual));
    excesses = excesses_over(record, threshold);
  }

  /// Whether it has enough different values to say something of a shape, and they do not pile up at
  /// a limit.
  bool is_regular() const {
    constexpr Index fewest = 8;
    Index different = 1;
    for (std::size_t j = 1; j < excesses.size(); ++j) different += excesses[j] != excesses[j - 1];
    const Index at_end = count_from(excesses, excesses.front());
    return different >= fewest && (at_end < 3 || 10 * at_end <= size_of(excesses)) &&
           std::isfinite(excesses.front());
  }

  /// The excesses that the record would have shown, had its rows been as extreme as those of the
  /// long run. Each moves along a tail of some shape.
  std::vector<double> in_long_run(double shape) const {
    if (extension.shift.empty()) return excesses;
    const ParetoTail law{shape, 1};
    const auto count = static_cast<double>(excesses.size());
    const auto chance = [&](double place) {
      return extension.shift.long_run(place / static_cast<double>(values));
    };
    std::vector<double> moved;
    for (const double excess : excesses) {
      const double place = static_cast<double>(moved.size()) + 0.5;
      moved.push_back(excess * law.excess(std::log(count / place)) /
                      law.excess(std::log(chance(count) / chance(place))));
    }
    std::sort(moved.begin(), moved.end(), std::greater<>());
    return moved;
  }

  Index variable = 0;  ///< Its column in the whole table.
  double sign = 1;
  Index values = 0;
  Kind kind;
  double threshold = 0;
  std::vector<double> excesses;  ///< The largest first.
  LongRun::Extension extension;
};

}  // namespace maxpca::detail
