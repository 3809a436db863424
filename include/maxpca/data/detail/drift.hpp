#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/order.hpp>
#include <maxpca/detail/types.hpp>

// Tests of whether one variable's law stays the same over time. Its record has no gaps.
namespace maxpca::detail {

inline double mean_of(const double* first, const double* end) {
  return Eigen::Map<const Vector<double>>(first, end - first).mean();
}

inline std::vector<double> centred(std::vector<double> values) {
  const double mean = mean_of(values.data(), values.data() + values.size());
  for (double& value : values) value -= mean;
  return values;
}

/// Σ x_i · x_(i + lag).
inline double lagged_products(const std::vector<double>& values, Index lag = 0) {
  return dot_of(values.data() + lag, values.data(), size_of(values) - lag);
}

/// Each x_(i + lag) − x_i.
inline std::vector<double> differences(const std::vector<double>& values, Index lag) {
  std::vector<double> found(values.begin() + lag, values.end());
  for (std::size_t i = 0; i < found.size(); ++i) found[i] -= values[i];
  return found;
}

inline double mean_square(const std::vector<double>& values) {
  return lagged_products(values) / static_cast<double>(values.size());
}

/// Whether a record moves like a random walk: its steps add up, and nothing draws it back within
/// its length. A slow river can look like that too, but its steps are large, or it rises in a few
/// and falls in many.
inline bool wanders(const std::vector<double>& record) {
  constexpr Index lag = 10;
  // Prices rise in about half of their moves, by a few percent, and one move says little of the
  // next.
  constexpr double least_rises = 0.43;
  constexpr double most_momentum = 0.2;
  constexpr double small_step = 0.06;
  // A random walk's statistic is nearly always below the first. The less a record is like prices,
  // the clearer it must be.
  constexpr double pull_of_prices = 25;
  constexpr double pull_of_large_steps = 8;
  constexpr double pull_of_others = 3;
  const Index count = size_of(record);
  if (count < 10 * lag) return false;
  // Most records end here, since their neighbours are hardly correlated.
  const Eigen::Map<const Eigen::ArrayXd> values(record.data(), count);
  if ((values.tail(count - 1) - values.head(count - 1)).square().sum() >
      (values - values.mean()).square().sum())
    return false;
  const double least = *std::min_element(record.begin(), record.end());
  std::vector<double> levels = record;
  for (double& level : levels) level = least > 0 ? std::log(level) : level;
  const std::vector<double> steps = differences(levels, 1);
  // About n (1 − ρ) for the correlation ρ of neighbours, which is Dickey and Fuller's statistic.
  const double pull = lagged_products(steps) / (2 * mean_square(centred(levels)));
  const double growth = mean_square(differences(levels, lag)) / (lag * mean_square(steps));
  double rises = 0;
  double moves = 0;
  double mean_size = 0;
  for (const double step : steps) {
    rises += step > 0;
    moves += step != 0;
    mean_size += std::abs(step) / static_cast<double>(steps.size());
  }
  const double momentum = lagged_products(centred(steps), 1) / lagged_products(centred(steps));

  const bool like_prices = rises > least_rises * moves && momentum < most_momentum;
  const bool small_steps = least < 0 || (least > 0 && mean_size < small_step);
  const double most_pull = !like_prices  ? pull_of_others
                           : small_steps ? pull_of_prices
                                         : pull_of_large_steps;
  return 10 * moves > static_cast<double>(count) && growth > 0.5 && pull < most_pull;
}

/// For each of some equal blocks of a record, the share of its values that are among the largest.
inline std::vector<double> extreme_shares(const std::vector<double>& record, Index blocks) {
  const Index count = size_of(record);
  const Index top = std::min(count / 2, std::max<Index>(count / 20, 80));
  const auto is_extreme = [level = nth_largest(record, top + 1)](double x) { return x > level; };
  std::vector<double> shares;
  for (Index b = 0; b < blocks; ++b) {
    const auto first = record.begin() + b * count / blocks;
    const auto end = record.begin() + (b + 1) * count / blocks;
    shares.push_back(static_cast<double>(std::count_if(first, end, is_extreme)) /
                     static_cast<double>(end - first));
  }
  return shares;
}

/// About the chance that a fit of one parameter leaves as little of `total` squares as `rest`. Wet
/// years and wild markets come in spells, so correlated blocks count as fewer.
inline double chance_of_fit(const std::vector<double>& rest, double total) {
  const auto blocks = static_cast<double>(rest.size());
  const double left = lagged_products(rest) + 1e-12 * total;
  const double bias = 3 / blocks;  // A fit lowers the correlation by about this.
  const double spells = std::clamp(lagged_products(rest, 1) / left + bias, 0.0, 0.9);
  return std::pow(left / total, std::max(0.0, blocks * (1 - spells) / (1 + spells) - 2) / 2);
}

/// How a record's extremes change.
struct Change {
  double chance = 1;  ///< Of so clear a change in a steady record.
  double place = 0;   ///< As a share of the record.
  bool rises = false;
};

/// Fits a step and a line to the ranks of the blocks' shares of extremes. A change counts only if
/// it about doubles or halves their rate.
inline Change change_in_extremes(const std::vector<double>& record) {
  constexpr double least_factor = 1.8;
  const Index blocks = std::min<Index>(size_of(record), 60);
  const std::vector<double> shares = extreme_shares(record, blocks);
  std::vector<double> rising = shares;
  std::sort(rising.begin(), rising.end());
  std::vector<double> ranks;  // Their mean is 0.
  for (const double share : shares) {
    const auto [first, end] = std::equal_range(rising.begin(), rising.end(), share);
    ranks.push_back(static_cast<double>((first - rising.begin()) - (rising.end() - end)));
  }
  std::vector<double> sums{0};  // Of the first so many ranks.
  std::partial_sum(ranks.begin(), ranks.end(), std::back_inserter(sums));
  const auto gain = [&](Index b) {
    return std::pow(at(sums, b), 2) / static_cast<double>(b * (blocks - b));
  };
  Index before = blocks / 10;
  for (Index b = before; b <= blocks - blocks / 10; ++b) {
    before = gain(b) > gain(before) ? b : before;
  }
  const double early = mean_of(shares.data(), shares.data() + before);
  const double late = mean_of(shares.data() + before, shares.data() + blocks);
  if (std::max(early, late) <= least_factor * std::min(early, late)) return {};

  std::vector<double> line(ranks.size());
  std::iota(line.begin(), line.end(), -static_cast<double>(blocks - 1) / 2);
  const double slope =
      std::inner_product(line.begin(), line.end(), ranks.begin(), 0.0) / lagged_products(line);
  std::vector<double> off_line = ranks;
  for (Index b = 0; b < blocks; ++b) at(off_line, b) -= slope * at(line, b);
  std::vector<double> off_step = centred({ranks.begin(), ranks.begin() + before});
  for (const double rest : centred({ranks.begin() + before, ranks.end()})) off_step.push_back(rest);
  constexpr double places_tried = 5;  // Neighbouring places are nearly the same test.
  const double total = lagged_products(ranks);
  return {std::min(places_tried * chance_of_fit(off_step, total), chance_of_fit(off_line, total)),
          static_cast<double>(before) / static_cast<double>(blocks), late > early};
}

}  // namespace maxpca::detail
