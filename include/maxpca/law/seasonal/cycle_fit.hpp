#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/ranked_column.hpp>
#include <maxpca/law/seasonal/annual_cycle.hpp>

namespace maxpca::detail {

/// Fits an AnnualCycle to how often a variable passes some of its levels in each half month, by
/// Fisher's scoring. A level never divides equal values, so the zeros of dry days do no harm.
class CycleFit {
 public:
  /// So many rows of the record are worth one independent row as `clustering` says.
  CycleFit(const RankedColumn& column, const std::vector<int>& days,
           const std::vector<YearPart>& parts, double clustering)
      : parts_(parts), worth_(1 / clustering) {
    choose_levels(column);
    for (Index i = 0; i < column.rows(); ++i) {
      const Index place = at(column.places, i);
      if (place == 0) continue;
      const Index half = half_month_of(at(days, i));
      ++at(rows_, half);
      for (auto level = levels_.begin(); level != levels_.end() && place <= level->places; ++level)
        ++at(level->passes, half);
    }
  }

  /// Nothing if the variable has no level that enough of its values pass, and enough do not.
  std::optional<AnnualCycle> run() {
    constexpr int most_steps = 40;
    constexpr double settled = 0.005;
    if (levels_.empty()) return std::nullopt;
    cycle_.terms[0] = at(levels_, pivot_).latent;
    for (Level& level : levels_) level.latent -= cycle_.terms[0];
    for (int step = 0; step < most_steps && improve() > settled; ++step) {
    }
    // The slopes are followed a little beyond the highest level, but not so far that days cross.
    constexpr double beyond = 0.35;
    const auto on_grid = [](double latent) {
      return AnnualCycle::spacing * std::round(latent / AnnualCycle::spacing);
    };
    cycle_.low = on_grid(std::min(0.0, levels_.front().latent));
    cycle_.high = on_grid(std::max(0.0, levels_.back().latent) + beyond);
    for (double& term : cycle_.terms) term = std::round(1e4 * term) / 1e4;
    return cycle_;
  }

 private:
  struct Level {
    Index places;  ///< A value passes it if its place is at most this.
    double chance;
    double latent;
    std::array<double, half_months> passes = {};
  };

  void choose_levels(const RankedColumn& column) {
    constexpr double chances[] = {0.98, 0.9, 0.75, 0.5, 0.3, 0.15, 0.07, 0.03, 0.01, 0.003};
    constexpr double pivot = 0.15;  // The upper slope begins here.
    constexpr Index fewest = 15;    // Values on either side of a level.
    std::vector<Index> ties(column.places.size() + 1);
    for (const Index place : column.places) ++at(ties, place);
    const Index count = column.rows() - ties[0];
    for (const double chance : chances) {
      // The level lies just above the equal values that it would divide.
      auto next = static_cast<Index>(chance * static_cast<double>(count)) + 1;
      while (at(ties, next) == 0) --next;
      const Index places = next - 1;
      const Index before = levels_.empty() ? count : levels_.back().places;
      if (places < fewest || before - places < fewest) continue;
      const double share = static_cast<double>(places) / static_cast<double>(count);
      if (chance >= pivot) pivot_ = size_of(levels_);
      levels_.push_back({places, share, normal_level(share)});
    }
  }

  /// The standard deviations of the terms before any record is seen. They keep the cycle smooth.
  static double prior(Index term) {
    constexpr double spreads[] = {10, 2, 0.4, 0.15, 0.3, 0.12, 0.25, 0.1};
    return spreads[(term + 1) / 2];
  }

  /// One step. It returns the largest change.
  double improve() {
    constexpr Index terms = AnnualCycle::size;
    constexpr double longest = 0.7;
    const Index size = terms + size_of(levels_);
    Matrix<double> information = Matrix<double>::Zero(size, size);
    Matrix<double> gradient = Matrix<double>::Zero(size, 1);
    for (const YearPart& part : parts_) add(part, information, gradient);
    for (Index t = 0; t < size; ++t) {
      const double precision = t < terms ? 1 / (prior(t) * prior(t)) : 1e-3;
      information(t, t) += precision;
      if (t < terms) gradient(t) -= precision * at(cycle_.terms, t);
      for (Index s = 0; s < t; ++s) information(s, t) = information(t, s);
    }
    const Matrix<double> step = solved(information, gradient);
    double largest = 0;
    for (const double change : entries(step)) largest = std::max(largest, std::abs(change));
    if (!std::isfinite(largest)) return 0;
    const double length = std::min(1.0, longest / largest);
    for (Index t = 0; t < size; ++t)
      (t < terms ? at(cycle_.terms, t) : at(levels_, t - terms).latent) += length * step(t);
    return largest;
  }

  /// Adds a half month to the lower triangle of the information, and to the gradient.
  void add(const YearPart& part, Matrix<double>& information, Matrix<double>& gradient) const {
    constexpr Index terms = AnnualCycle::size;
    constexpr Index first_scale = 1 + AnnualCycle::locations;
    const double rows = at(rows_, part.half_month);
    if (rows == 0) return;
    const DayLaw day = cycle_.on(part.harmonics);
    std::array<double, terms> slopes{1};
    std::copy(part.harmonics.begin(), part.harmonics.end(), slopes.begin() + 1);
    for (Index j = 0; j < size_of(levels_); ++j) {
      const Level& level = at(levels_, j);
      const double slope = j > pivot_ ? day.above : day.below;
      for (Index h = 0; h < AnnualCycle::scales; ++h) {
        const double own = at(slopes, first_scale + h) =
            level.latent * slope * at(part.harmonics, h);
        at(slopes, first_scale + AnnualCycle::scales + h) = j > pivot_ ? own : 0;
      }
      // The levels overlap, so each counts as a fifth. The rare ones matter more, and count more.
      const double weight = worth_ / 5 * std::pow(0.5 / std::min(level.chance, 0.5), 0.75);
      const double score = std::clamp(day.centre + level.latent * slope, -5.0, 5.0);
      const double chance = normal_tail(score);
      const double density = normal_density(score);
      const double rate = weight * density / (chance * (1 - chance));
      const double push = rate * (rows * chance - at(level.passes, part.half_month));
      const double firmness = rate * rows * density;
      const double of_latent = j == pivot_ ? 0 : slope;
      for (Index t = 0; t < terms; ++t) {
        gradient(t) += push * at(slopes, t);
        for (Index s = t; s < terms; ++s)
          information(s, t) += firmness * at(slopes, t) * at(slopes, s);
        information(terms + j, t) += firmness * of_latent * at(slopes, t);
      }
      gradient(terms + j) += push * of_latent;
      information(terms + j, terms + j) += firmness * of_latent * of_latent;
    }
  }

  const std::vector<YearPart>& parts_;
  double worth_;
  std::vector<Level> levels_;  // The commonest first.
  Index pivot_ = 0;            // The one whose latent level is 0.
  std::array<double, half_months> rows_{};
  AnnualCycle cycle_;
};

}  // namespace maxpca::detail
