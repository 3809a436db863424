#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/types.hpp>

// Tests of whether one variable's law stays the same over time. Its record has no gaps.
namespace maxpca::detail {

/// Whether a record moves like a random walk: its steps add up, and nothing draws it back within
/// its length. A slow river can look like that too, but its steps are large, or it rises in a few
/// and falls in many.
inline bool wanders(const std::vector<double>& record) {
  constexpr Index lag = 10;
  const Index count = size_of(record);
  if (count < 10 * lag) return false;
  const Eigen::Map<const Eigen::ArrayXd> values(record.data(), count);
  // Most records end here, since their neighbours are hardly correlated.
  if ((values.tail(count - 1) - values.head(count - 1)).square().sum() >
      (values - values.mean()).square().sum()) {
    return false;
  }
  const double least = values.minCoeff();
  const Eigen::ArrayXd levels = least > 0 ? values.log().eval() : values.eval();
  const Eigen::ArrayXd steps = levels.tail(count - 1) - levels.head(count - 1);
  // About n (1 − ρ) for the correlation ρ of neighbours, which is Dickey and Fuller's statistic.
  const double pull = steps.square().sum() / (2 * (levels - levels.mean()).square().mean());
  const double growth = (levels.tail(count - lag) - levels.head(count - lag)).square().mean() /
                        (lag * steps.square().mean());
  const auto rises = static_cast<double>((steps > 0).count());
  const auto moves = static_cast<double>((steps != 0).count());
  const Eigen::ArrayXd centred = steps - steps.mean();
  const double momentum =
      (centred.tail(count - 2) * centred.head(count - 2)).sum() / centred.square().sum();
  const bool like_prices = rises > 0.43 * moves && momentum < 0.2;
  const bool small_steps = least < 0 || (least > 0 && steps.abs().mean() < 0.06);
  const double most_pull = !like_prices ? 3 : small_steps ? 25 : 8;
  return 10 * moves > static_cast<double>(count) && growth > 0.5 && pull < most_pull;
}

/// For each of some equal blocks of a record, the share of its values that are among the largest.
inline Eigen::ArrayXd extreme_shares(const std::vector<double>& record, Index blocks) {
  const Index count = size_of(record);
  const Index top = std::min(count / 2, std::max<Index>(count / 20, 80));
  std::vector<double> sorted = record;
  std::nth_element(sorted.begin(), sorted.end() - top - 1, sorted.end());
  const Eigen::Map<const Eigen::ArrayXd> values(record.data(), count);
  Eigen::ArrayXd shares(blocks);
  for (Index b = 0; b < blocks; ++b) {
    const Index first = b * count / blocks;
    shares(b) =
        (values.segment(first, (b + 1) * count / blocks - first) > at(sorted, count - top - 1))
            .cast<double>()
            .mean();
  }
  return shares;
}

/// About the chance that a fit of one parameter leaves as little of `total` squares as `rest`. Wet
/// years and wild markets come in spells, so correlated blocks count as fewer.
inline double chance_of_fit(const Eigen::ArrayXd& rest, double total) {
  const auto blocks = static_cast<double>(rest.size());
  const double left = rest.square().sum() + 1e-12 * total;
  const double lagged = (rest.head(rest.size() - 1) * rest.tail(rest.size() - 1)).sum();
  const double spells =
      std::clamp(lagged / left + 3 / blocks, 0.0, 0.9);  // A fit biases it by about that.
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
  const Index blocks = std::min<Index>(size_of(record), 60);
  const Eigen::ArrayXd shares = extreme_shares(record, blocks);
  const Eigen::ArrayXd ranks = shares.unaryExpr(
      [&](double x) { return static_cast<double>((shares < x).count() - (shares > x).count()); });
  const auto gain = [&](Index b) {
    return std::pow(ranks.head(b).sum(), 2) / static_cast<double>(b * (blocks - b));
  };
  Index before = blocks / 10;
  for (Index b = before; b <= blocks - blocks / 10; ++b) {
    before = gain(b) > gain(before) ? b : before;
  }
  const double early = shares.head(before).mean();
  const double late = shares.tail(blocks - before).mean();
  if (std::max(early, late) <= 1.8 * std::min(early, late)) return {};

  const Eigen::ArrayXd line = Eigen::ArrayXd::LinSpaced(blocks, -1, 1);
  const Eigen::ArrayXd off_line = ranks - line * (ranks * line).sum() / line.square().sum();
  Eigen::ArrayXd off_step = ranks;
  off_step.head(before) -= ranks.head(before).mean();
  off_step.tail(blocks - before) -= ranks.tail(blocks - before).mean();
  constexpr double places_tried = 5;  // Neighbouring places are nearly the same test.
  const double total = ranks.square().sum();
  return {std::min(places_tried * chance_of_fit(off_step, total), chance_of_fit(off_line, total)),
          static_cast<double>(before) / static_cast<double>(blocks), late > early};
}

}  // namespace maxpca::detail
