#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/margins/detail/rank_shift.hpp>
#include <maxpca/margins/ranks.hpp>

namespace maxpca::detail {

/// What the long records of a table say of the short ones.
///
/// The normal scores of a short record are regressed on an index of the long records that it
/// follows most closely. That gives the law of its score in every row, observed or not. The level
/// that a share of the observed rows passes is then passed in a known share of all rows. This
/// carries the idea of record extension (Bulletin 17C of the US Geological Survey) over to ranks,
/// so it assumes no form for either margin.
class LongRun {
 public:
  /// For each column, the longer ones that may extend it.
  using Candidates = std::vector<std::vector<Index>>;

  /// The data must outlive it.
  LongRun(const View<double>& data, Workers& workers)
      : LongRun(data, candidates_in(data, workers), workers) {}

  LongRun(const View<double>& data, Candidates candidates, Workers& workers)
      : data_(data), candidates_(std::move(candidates)), scores_(candidates_.size()) {
    std::vector<char> is_needed(candidates_.size());
    for (Index k = 0; k < data.cols(); ++k) {
      for (const Index j : at(candidates_, k)) at(is_needed, j) = at(is_needed, k) = 1;
    }
    workers.for_each(data.cols(), [&](Index k) {
      if (at(is_needed, k) != 0) at(scores_, k) = scores_of(data.col(k).data());
    });
  }

  /// Those of column k, where the columns have so many values. In a wide table they are the nearest
  /// columns, and an even spread of the others.
  static std::vector<Index> candidates_of(Index k, const std::vector<Index>& counts) {
    constexpr Index spread = 64;
    constexpr Index neighbours = 16;  // To each side.
    if (at(counts, k) < fewest_shared) return {};
    const Index columns = size_of(counts);
    const Index stride = ceil_div(columns, spread);
    std::vector<Index> found;
    const auto add = [&](Index j) {
      if (is_longer(at(counts, j), at(counts, k))) found.push_back(j);
    };
    for (Index j = 0; j < columns; j += stride) add(j);
    for (Index j = std::max<Index>(0, k - neighbours); j < std::min(columns, k + neighbours + 1);
         ++j) {
      if (j % stride != 0) add(j);
    }
    return found;
  }

  struct Extension {
    RankShift shift;  ///< Empty if the record is not short, or no long one says enough of it.
    /// By how much the long records shrink the variance of the short one's tail.
    double gain = 1;
  };

  Extension extension(Index variable) const {
    const std::vector<double> blend = index_for(variable);
    if (blend.empty()) return {};
    const Scores index = scores_of(blend.data());
    const Line line = regression(at(scores_, variable), index);
    if (!line.is_useful()) return {};
    // Extremes are less closely related than ordinary values: for Gaussian ones by this power.
    constexpr double in_tail = 6;
    const auto known = static_cast<double>(
        std::count_if(index.begin(), index.end(), [](float z) { return !std::isnan(z); }));
    return {shift_by(at(scores_, variable), index, line),
            1 / (1 - std::pow(line.correlation, in_tail) * (1 - line.rows / known))};
  }

 private:
  using Scores = std::vector<float>;  // NaN for a gap.

  static constexpr Index fewest_shared = 15;

  static bool is_longer(Index count, Index other) { return 4 * count >= 5 * other; }

  static Candidates candidates_in(const View<double>& data, Workers& workers) {
    std::vector<Index> counts(static_cast<std::size_t>(data.cols()));
    workers.for_each(data.cols(), [&](Index k) {
      at(counts, k) = count_where(data.col(k), [](double x) { return !std::isnan(x); });
    });
    Candidates found;
    for (Index k = 0; k < data.cols(); ++k) found.push_back(candidates_of(k, counts));
    return found;
  }

  /// Ties take their middle.
  Scores scores_of(const double* values) const {
    std::vector<std::int32_t> places(static_cast<std::size_t>(data_.rows()));
    const auto count = static_cast<double>(rank_column(values, data_.rows(), places.data()));
    std::vector<std::int32_t> ties(places.size() + 1);
    for (const std::int32_t place : places) ++at(ties, place);
    Scores scores;
    scores.reserve(places.size());
    for (const std::int32_t place : places) {
      const double chance = (place + at(ties, place) / 2.0 - 1) / count;
      scores.push_back(static_cast<float>(place == 0 ? gap : normal_level(chance)));
    }
    return scores;
  }

  /// The regression of one score on another, in the rows that have both.
  struct Line {
    double rows = 0;
    double correlation = 0;
    double intercept = 0;
    double slope = 0;
    double noise = 1;

    /// A weaker correlation would add more error than it removes.
    bool is_useful() const {
      return rows >= fewest_shared &&
             std::abs(correlation) >= std::max(0.4, std::tanh(3.5 / std::sqrt(rows - 3)));
    }
  };

  static Line regression(const Scores& own, const Scores& other) {
    double rows = 0;
    double sum_x = 0;
    double sum_y = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const double x = other[i];
      const double y = own[i];
      if (std::isnan(x + y)) continue;
      ++rows;
      sum_x += x;
      sum_y += y;
      xx += x * x;
      xy += x * y;
      yy += y * y;
    }
    xx -= sum_x * sum_x / rows;
    xy -= sum_x * sum_y / rows;
    yy -= sum_y * sum_y / rows;
    if (!(xx > 1e-6 && yy > 1e-6)) return {};
    const double slope = xy / xx;
    return {rows, std::clamp(xy / std::sqrt(xx * yy), -1.0, 1.0), (sum_y - slope * sum_x) / rows,
            slope, std::sqrt(std::max(0.0, yy - slope * xy) / rows)};
  }

  /// A weighted mean of the scores of the closest long records; or nothing.
  std::vector<double> index_for(Index k) const {
    constexpr Index most = 4;
    const std::vector<Index>& candidates = at(candidates_, k);
    Vector<double> weights = Vector<double>::Zero(size_of(candidates));
    std::vector<double> signs;
    for (Index c = 0; c < weights.size(); ++c) {
      const Line line = regression(at(scores_, k), at(scores_, at(candidates, c)));
      const double explained = std::min(line.correlation * line.correlation, 0.999);
      if (line.is_useful()) weights(c) = std::pow(explained / (1 - explained), 2);
      signs.push_back(std::copysign(1.0, line.correlation));
    }
    std::vector<Index> closest = largest_first(weights);
    while (!closest.empty() && (size_of(closest) > most || weights(closest.back()) == 0))
      closest.pop_back();
    std::vector<double> index;
    for (Index i = 0; i < data_.rows() && !closest.empty(); ++i) {
      double sum = 0;
      double weight = 0;
      for (const Index c : closest) {
        const double score = at(at(scores_, at(candidates, c)), i);
        if (std::isnan(score)) continue;
        sum += weights(c) * at(signs, c) * score;
        weight += weights(c);
      }
      // Where only a much looser record ran, the regression would promise too much.
      index.push_back(4 * weight > weights(closest.front()) ? sum / weight : gap);
    }
    return index;
  }

  /// Compares the laws of the score in the observed rows and in all rows, at a lattice of scores.
  static RankShift shift_by(const Scores& own, const Scores& index, const Line& line) {
    constexpr double step = 0.05;
    constexpr Index reach = 120;  // In steps, to each side.
    constexpr Index steps_to_knot = 5;
    struct Rows {
      std::vector<double> by_mean = std::vector<double>(2 * reach + 1);
      double without_index = 0;
      double count = 0;
    } observed, all;
    for (std::size_t i = 0; i < own.size(); ++i) {
      const double mean = (line.intercept + line.slope * index[i]) / step;
      for (Rows* rows : {&all, &observed}) {
        if (std::isnan(own[i]) && (rows == &observed || std::isnan(mean))) continue;
        ++rows->count;
        ++(std::isnan(mean)
               ? rows->without_index
               : at(rows->by_mean, reach + std::clamp<Index>(std::lround(mean), -reach, reach)));
      }
    }
    std::vector<double> tails;
    for (Index steps = -2 * reach; steps <= 2 * reach; ++steps) {
      tails.push_back(
          normal_tail(step * static_cast<double>(steps) / std::max(line.noise, 2 * step)));
    }
    std::vector<double> own_scores;
    std::vector<double> long_run;
    for (Index knot = -reach; knot <= reach; knot += steps_to_knot) {
      const auto chance_in = [&](const Rows& rows) {
        double sum = rows.without_index * normal_tail(step * static_cast<double>(knot));
        for (Index mean = -reach; mean <= reach; ++mean)
          sum += at(rows.by_mean, reach + mean) * at(tails, 2 * reach + knot - mean);
        return sum / rows.count;
      };
      const auto rounded = [](double chance) {
        return std::round(1e3 * normal_level(chance)) / 1e3;
      };
      const double share = chance_in(observed);
      if (std::min(share, 1 - share) * observed.count < 0.2) continue;
      const double within = rounded(share);
      const double overall = rounded(chance_in(all));
      if (!long_run.empty() && (within <= own_scores.back() || overall <= long_run.back()))
        continue;
      own_scores.push_back(within);
      long_run.push_back(overall);
    }
    return {std::move(own_scores), std::move(long_run)};
  }

  const View<double>& data_;
  Candidates candidates_;
  std::vector<Scores> scores_;
};

}  // namespace maxpca::detail
