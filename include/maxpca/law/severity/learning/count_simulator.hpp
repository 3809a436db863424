#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/count_events.hpp>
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
    pattern_.setZero(independent.rows(), variables_);
    for (Index j = 0; j < variables_; ++j) {
      for (Index k = 0; k <= j; ++k)
        pattern_.col(j) += static_cast<float>(root(j, k)) * independent.col(k);
    }
    common_ = noise(1);
    own_ = noise(variables_);
  }

  /// The part of the rows that depends on the severity and the level alone.
  Passes passes(const Severity& severity, double chance) const {
    constexpr double golden_ratio = 0.6180339887498949;  // Its multiples spread most evenly.
    constexpr int nodes = 512;
    const double latent = severity.latent_level(chance);
    Vector<double> levels(nodes);
    Vector<double> tails(nodes);
    Vector<double> weights(nodes);
    for (int node = 0; node < nodes; ++node) {
      const double v = -5 + 12.0 * node / nodes;
      levels(node) = std::max(-8.0, severity.normal(latent, severity.effect(v)));
      tails(node) = normal_tail(levels(node));
      weights(node) = normal_density(v) * tails(node);
    }
    Passes drawn{FloatArray(block, blocks_), FloatArray(block, blocks_)};
    const double share = weights.sum() / static_cast<double>(block * blocks_);
    double covered = weights(0);
    double spread = 0;
    for (Index i = 0, node = 0; i < block * blocks_; ++i) {
      while (covered < (static_cast<double>(i) + 0.5) * share) covered += weights(++node);
      spread += golden_ratio;
      if (spread > 1) spread -= 1;
      drawn.level(i / blocks_, i % blocks_) = static_cast<float>(levels(node));
      drawn.chosen(i / blocks_, i % blocks_) =
          static_cast<float>(normal_level(tails(node) * spread));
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
    for (Index b = 0; b < blocks_; ++b) {
      const Index chosen = b % variables_;
      noise = root(shares.pattern) * pattern_.middleRows(b * block, block) +
              root(shares.own) * own_.middleRows(b * block, block);
      noise.colwise() += root(shares.common) * common_.array().segment<block>(b * block);
      for (Index l = 0; l < size_of(levels); ++l) {
        const Block step = at(levels, l).chosen.col(b) - noise.col(chosen);
        const Block level = at(levels, l).level.col(b);
        Words passed{};
        Bytes counts{};
        for (Index j = 0; j < variables_; ++j) {
          const Block excess =
              j == chosen ? Block::Ones() : Block(noise.col(j) + along(j, chosen) * step - level);
          Bytes passes;
          for (Index i = 0; i < block; ++i) at(passes, i) = excess(i) > 0;
          for (Index i = 0; i < block; ++i) at(counts, i) += at(passes, i);
          at(passed, j) = as_bits(passes);
        }
        add(passed, counts, &sums(l * size_of(events_)));
      }
    }
    return sums * static_cast<double>(variables_) / static_cast<double>(block * blocks_);
  }

 private:
  static constexpr Index block = 64;
  using Block = Eigen::Array<float, block, 1>;
  using Words = std::array<std::uint64_t, most_calibrated>;
  using Bytes = std::array<std::uint8_t, block>;
  static_assert(most_calibrated < 256, "a byte counts the variables that pass");

  /// Of bytes that are 0 or 1. One product gathers the bits of eight in its top byte.
  static std::uint64_t as_bits(const Bytes& flags) {
    std::uint64_t word = 0;
    for (unsigned first = 0; first < block; first += 8) {
      const std::uint8_t* const flag = flags.data() + first;
      const auto byte = [&](unsigned i) { return std::uint64_t{flag[i]} << 8 * i; };
      const std::uint64_t eight =
          byte(0) | byte(1) | byte(2) | byte(3) | byte(4) | byte(5) | byte(6) | byte(7);
      word |= (eight * 0x0102040810204080U >> 56U) << first;
    }
    return word;
  }

  /// The rows of a block in which an event happens.
  static std::uint64_t rows_with(const CountEvent& event, const Words& passed) {
    std::uint64_t all = ~std::uint64_t{0};
    std::uint64_t one = 0;  // The rows with at least one pass, two, and so on.
    std::uint64_t two = 0;
    std::uint64_t three = 0;
    std::uint64_t four = 0;
    for (const Index j : event.variables) {
      const std::uint64_t word = at(passed, j);
      all &= word;
      four |= three & word;
      three |= two & word;
      two |= one & word;
      one |= word;
    }
    if (event.needed == size_of(event.variables)) return all;
    return event.needed == 2 ? two : event.needed == 3 ? three : four;
  }

  void add(const Words& passed, const Bytes& counts, double* sums) const {
    // For each eight rows, the weight of every subset of them.
    float weights[block / 8][256];
    for (Index i = 0; i < block; ++i) {
      float* const subsets = weights[i / 8];
      const float weight = 1 / static_cast<float>(at(counts, i));
      const Index known = Index{1} << (i % 8);
      subsets[0] = 0;
      Eigen::Map<Eigen::ArrayXf>(subsets + known, known) =
          Eigen::Map<Eigen::ArrayXf>(subsets, known) + weight;
    }
    for (const CountEvent& event : events_) {
      float sum = 0;
      std::uint64_t rows = rows_with(event, passed);
      for (Index eight = 0; rows != 0; ++eight, rows >>= 8U) sum += weights[eight][rows & 255U];
      *sums++ += sum;
    }
  }

  Index variables_;
  Index blocks_;
  std::vector<CountEvent> events_;
  Matrix<double> correlation_;
  Matrix<float> pattern_;  // A row of these three for each row that is drawn.
  Vector<float> common_;
  Matrix<float> own_;
};

}  // namespace maxpca::detail
