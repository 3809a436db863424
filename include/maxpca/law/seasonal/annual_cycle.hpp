#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/conditions/detail/row_times.hpp>
#include <maxpca/detail/normal.hpp>
#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The cosines and sines of one, two and three turns a year.
using Harmonics = std::array<double, 6>;

inline Harmonics harmonics_of(double day) {
  const double cosine = std::cos(2 * pi * day / common_year);
  const double sine = std::sin(2 * pi * day / common_year);
  return {cosine,
          sine,
          2 * cosine * cosine - 1,
          2 * cosine * sine,
          cosine * (4 * cosine * cosine - 3),
          sine * (3 - 4 * sine * sine)};
}

/// A variable's law on one day of the year. Its levels lie on a latent scale that all days share,
/// and a level's normal score on this day is a broken line in that. The line has a slope on each
/// side of 0, and beyond the levels that the record reaches all days have the slope 1.
struct DayLaw {
  double centre = 0;
  double below = 1;
  double above = 1;
  double low = 0;
  double high = 0;

  double score(double latent) const {
    const double within = std::clamp(latent, low, high);
    return centre + within * (within < 0 ? below : above) + (latent - within);
  }

  /// The inverse of `score`.
  double latent(double score) const {
    const double within = std::clamp(score - centre, low * below, high * above);
    return within / (within < 0 ? below : above) + (score - centre - within);
  }
};

/// How a variable's law goes round the year: an ordered probit model, whose location and scales are
/// sums of harmonics. It acts on ranks, so it suits any margin.
struct AnnualCycle {
  /// The ends are multiples of this, so that a table has a node at each bend.
  static constexpr double spacing = 0.125;
  static constexpr Index locations = 6;
  static constexpr Index scales = 4;
  static constexpr Index size = 1 + locations + 2 * scales;

  /// A constant and harmonics for the centre, harmonics for the log of both slopes, and further
  /// ones for that of the upper slope.
  std::array<double, size> terms{};
  double low = 0;
  double high = 0;

  DayLaw on(const Harmonics& day) const {
    double centre = terms[0];
    double both = 0;
    double upper = 0;
    for (Index h = 0; h < locations; ++h) centre += at(terms, 1 + h) * at(day, h);
    for (Index h = 0; h < scales; ++h) {
      both += at(terms, 1 + locations + h) * at(day, h);
      upper += at(terms, 1 + locations + scales + h) * at(day, h);
    }
    return {centre, std::exp(both), std::exp(both + upper), low, high};
  }
};

/// The rows of a record that fall in one half month.
struct YearPart {
  Index half_month;
  Harmonics harmonics;    ///< Of their mean day.
  double share;           ///< Of all rows.
  std::vector<int> days;  ///< One for each of them.
};

/// The half months that some days have, in order.
inline std::vector<YearPart> parts_of_year(const std::vector<int>& days) {
  std::array<std::vector<int>, half_months> dealt;
  for (const int day : days) at(dealt, half_month_of(day)).push_back(day);
  std::vector<YearPart> parts;
  for (Index half = 0; half < half_months; ++half) {
    const auto count = static_cast<double>(at(dealt, half).size());
    if (count == 0) continue;
    double mean = 0;
    for (const int day : at(dealt, half)) mean += day / count;
    parts.push_back({half, harmonics_of(mean), count / static_cast<double>(days.size()),
                     std::move(at(dealt, half))});
  }
  return parts;
}

/// Turns a level's normal score in the whole year into its score in each part of it, and back. The
/// whole year is the mixture of the parts, so the season changes no level's chance in it.
class SeasonalScores {
 public:
  /// For a variable without a season.
  explicit SeasonalScores(const std::vector<YearPart>& parts) : parts_(&parts) {}

  /// It is tabulated from `reach` below the cycle's levels to twice that above them.
  SeasonalScores(const AnnualCycle& cycle, const std::vector<YearPart>& parts, double reach)
      : parts_(&parts), first_(cycle.low - reach) {
    for (const YearPart& part : parts) days_.push_back(cycle.on(part.harmonics));
    const Index nodes = 1 + std::lround((cycle.high + 2 * reach - first_) / AnnualCycle::spacing);
    for (Index node = 0; node < nodes; ++node) {
      const double latent = first_ + static_cast<double>(node) * AnnualCycle::spacing;
      const double side = scores_.empty() || scores_.back() < 0 ? -1 : 1;  // The smaller tail.
      double chance = 0;
      for (Index p = 0; p < size_of(parts); ++p)
        chance += at(parts, p).share * normal_tail(side * at(days_, p).score(latent));
      constexpr double least_rise = 1e-9;
      const double score = side * normal_level(std::clamp(chance, 1e-300, 1 - 1e-16));
      scores_.push_back(scores_.empty() ? score : std::max(score, scores_.back() + least_rise));
    }
  }

  bool has_season() const { return !days_.empty(); }

  /// The score in the whole year of the value that has a score in one part.
  double in_year(Index part, double score) const {
    return has_season() ? in_year(at(days_, part), score) : score;
  }

  double in_year(const DayLaw& day, double score) const {
    const double place = (day.latent(score) - first_) / AnnualCycle::spacing;
    const auto last = static_cast<double>(scores_.size() - 1);
    if (!(place > 0)) return scores_.front() + place * AnnualCycle::spacing;
    if (place >= last) return scores_.back() + (place - last) * AnnualCycle::spacing;
    const auto node = static_cast<std::size_t>(place);
    return scores_[node] +
           (place - static_cast<double>(node)) * (scores_[node + 1] - scores_[node]);
  }

  /// The latent level that has a score in the whole year. The variable must have a season.
  double latent(double score) const {
    const Index next = std::upper_bound(scores_.begin(), scores_.end(), score) - scores_.begin();
    const Index node = std::max<Index>(0, next - 1);
    const double slope = next == 0 || next == size_of(scores_)
                             ? 1
                             : AnnualCycle::spacing / (at(scores_, next) - at(scores_, node));
    return first_ + static_cast<double>(node) * AnnualCycle::spacing +
           slope * (score - at(scores_, node));
  }

  /// For each part, the chance of passing the level that has a chance in the whole year.
  std::vector<double> chances(double chance) const {
    std::vector<double> found(parts_->size(), chance);
    if (!has_season() || chance <= 0 || chance >= 1) return found;
    const double level = latent(normal_level(chance));
    double mean = 0;
    for (Index p = 0; p < size_of(found); ++p)
      mean += at(*parts_, p).share * (at(found, p) = normal_tail(at(days_, p).score(level)));
    // This takes the table's small error out of a rare level.
    const double correction = chance < 0.01 && mean > 0 ? chance / mean : 1;
    for (double& own : found) own = std::min(1.0, own * correction);
    return found;
  }

 private:
  const std::vector<YearPart>* parts_;
  std::vector<DayLaw> days_;
  double first_ = 0;            // The latent level of the first node.
  std::vector<double> scores_;  // In the whole year, at each node.
};

}  // namespace maxpca::detail
