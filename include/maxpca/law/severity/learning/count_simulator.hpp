#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/curve.hpp>
#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/count_events.hpp>
#include <maxpca/law/detail/pass_kernels.hpp>
#include <maxpca/law/severity/severity.hpp>

namespace maxpca::detail {

/// Tells how often events happen under a dependence. It draws rows in which a chosen variable
/// passes, and weights each by one over the number that pass. Every dependence is tried on the same
/// random numbers, so that their differences are precise.
///
/// Rows come in blocks of 64 that share their chosen variable, and one word holds which of them a
/// variable passes in.
class CountSimulator {
 public:
  /// For the rows at one level, a block a column: the level of Z that each one's severity sets, and
  /// its chosen variable's Z.
  struct Passes {
    FloatArray level;
    FloatArray chosen;
    Index least_needed = 0;  ///< An event that needs fewer variables is not counted.
  };

  /// `correlation` is that of the normal scores.
  CountSimulator(const Matrix<double>& correlation, std::vector<CountEvent> events, Random random)
      : variables_(correlation.rows()),
        blocks_(round_up(std::min<Index>(128, 32 * variables_), variables_)),
        events_(std::move(events)),
        correlation_(correlation) {
    const auto noise = [&](Index columns) {
      Matrix<float> drawn(blocks_ * block, columns);
      for (float& z : entries(drawn)) z = static_cast<float>(draw_normal(random));
      return drawn;
    };
    const Matrix<double> root = cholesky(VarianceShares(Dependence()).correlation(correlation));
    const Matrix<float> independent = noise(variables_);
    Matrix<float> pattern = Matrix<float>::Zero(independent.rows(), variables_);
    for (Index j = 0; j < variables_; ++j) {
      for (Index k = 0; k <= j; ++k)
        pattern.col(j) += static_cast<float>(root(j, k)) * independent.col(k);
    }
    pattern_ = by_blocks(pattern);
    common_ = noise(1);
    own_ = by_blocks(noise(variables_));
    constexpr double golden_ratio = 0.6180339887498949;  // Its multiples spread most evenly.
    log_spread_.resize(blocks_ * block);
    for (Index i = 0; i < log_spread_.size(); ++i)
      log_spread_(i) = std::log(std::fmod(static_cast<double>(i + 1) * golden_ratio, 1));
  }

  /// The part of the rows that depends on the severity and the level alone.
  Passes passes(const Severity& severity, double chance) const {
    constexpr int nodes = 512;
    const double latent = severity.latent_level(chance);
    Vector<double> levels(nodes);
    Vector<double> log_tails(nodes);
    Vector<double> weights(nodes);
    for (int node = 0; node < nodes; ++node) {
      const double v = -5 + 12.0 * node / nodes;
      levels(node) = std::max(-8.0, severity.normal(latent, severity.effect(v)));
      const double tail = normal_tail(levels(node));
      log_tails(node) = std::log(tail);
      weights(node) = normal_density(v) * tail;
    }
    Passes drawn{FloatArray(block, blocks_), FloatArray(block, blocks_)};
    const double share = weights.sum() / static_cast<double>(block * blocks_);
    double covered = weights(0);
    for (Index row = 0, i = 0, node = 0; row < block; ++row) {
      for (Index b = 0; b < blocks_; ++b, ++i) {
        while (covered < (static_cast<double>(i) + 0.5) * share) covered += weights(++node);
        drawn.level(row, b) = static_cast<float>(levels(node));
        drawn.chosen(row, b) = static_cast<float>(level_of(log_tails(node) + log_spread_(i)));
      }
    }
    return drawn;
  }

  /// For each level and each event, its chance over that of one variable. One that was never drawn
  /// gets a small part of a row.
  Vector<double> rates(const VarianceShares& shares, const std::vector<Passes>& levels) const {
    constexpr double never_drawn = 0.02;  // So that its logarithm is finite.
    const auto root = [](double share) { return static_cast<float>(std::sqrt(share)); };
    const Matrix<float> along = shares.correlation(correlation_).cast<float>();
    Vector<double> sums = Vector<double>::Constant(size_of(events_) * size_of(levels), never_drawn);
    Eigen::Array<float, block, Eigen::Dynamic, Eigen::ColMajor> noise(block, variables_);
    std::vector<Run> runs(levels.size());
    for (Index b = 0; b < blocks_; ++b) {
      const Index chosen = b % variables_;
      const Index place = b % run_blocks;
      noise = root(shares.pattern) * Block(&pattern_(0, b * variables_), block, variables_) +
              root(shares.own) * Block(&own_(0, b * variables_), block, variables_);
      noise.colwise() += root(shares.common) * common_.array().segment<block>(b * block);
      for (Index l = 0; l < size_of(levels); ++l) {
        const Passes& level = at(levels, l);
        Run& run = at(runs, l);
        run.set(place, {noise.data(), &along(0, chosen), &level.chosen(0, b), &level.level(0, b),
                        variables_, chosen});
        if (place + 1 < run_blocks && b + 1 < blocks_) continue;
        for (Index e = 0; e < size_of(events_); ++e) {
          if (at(events_, e).needed >= level.least_needed)
            sums(l * size_of(events_) + e) += run.weight_of(at(events_, e), place + 1);
        }
      }
    }
    return sums * static_cast<double>(variables_) / static_cast<double>(block * blocks_);
  }

 private:
  static constexpr Index block = PassBlock::rows;
  static constexpr Index run_blocks = PassWords::blocks;

  /// The passes at one level in some blocks, few enough to stay in the cache.
  class Run {
   public:
    void set(Index place, const PassBlock& rows) {
      std::uint64_t words[most_calibrated];
      Eigen::Array<float, block, 1> counts;
      dispatch(chosen_isa(), [&](auto tag) { pass_words(tag, rows, words, counts.data()); });
      for (Index j = 0; j < rows.variables; ++j) passed_[j].words[place] = words[j];
      Eigen::Map<Eigen::Array<float, block, 1>>{&weights_[place * block]} = counts.inverse();
    }

    /// That of the rows with an event, in the first so many blocks.
    float weight_of(const CountEvent& event, Index blocks) const {
      return dispatch(chosen_isa(), [&](auto tag) {
        const PassWords rows = rows_with(tag, passed_, entries(event.variables), event.needed);
        return sum_where(tag, {rows.words, blocks}, weights_);
      });
    }

   private:
    PassWords passed_[most_calibrated] = {};
    float weights_[run_blocks * block] = {};
  };

  using Block = Eigen::Map<const Eigen::Array<float, block, Eigen::Dynamic, Eigen::ColMajor>>;

  /// The blocks of some rows side by side, so that each is one run of memory.
  static Matrix<float> by_blocks(const Matrix<float>& rows) {
    Matrix<float> blocks(block, rows.size() / block);
    for (Index c = 0; c < blocks.cols(); ++c)
      std::copy_n(&rows(c / rows.cols() * block, c % rows.cols()), block, &blocks(0, c));
    return blocks;
  }

  /// The `normal_level` of a chance that is given by its log, from a table where that is smooth.
  static double level_of(double log_chance) {
    static const Curve table(0.5, 6.1, 1.0 / 256,
                             [](double root) { return normal_level(std::exp(-root * root)); });
    if (log_chance < -36 || log_chance > -0.29) return normal_level(std::exp(log_chance));
    return table(std::sqrt(-log_chance));
  }

  Index variables_;
  Index blocks_;
  std::vector<CountEvent> events_;
  Matrix<double> correlation_;
  Matrix<float> pattern_;  // These two are by blocks,
  Matrix<float> own_;
  Vector<float> common_;       // and these have an entry for each row that is drawn.
  Vector<double> log_spread_;  // The logs of evenly spread uniform numbers.
};

}  // namespace maxpca::detail
