#pragma once

// Both samplers draw residuals that pass the lowest levels of any half month, give each a day, and
// keep it if it passes that day's levels.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include <maxpca/detail/rows.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/law/seasonal/seasonal_event.hpp>

namespace maxpca::detail {

/// A level for each variable, as its scores in each half month.
class SeasonalLevels {
 public:
  /// `chances` are those of the whole year.
  SeasonalLevels(const AnnualCycles& seasons, Vector<double> chances)
      : variables_(seasons, all_indices(chances.size())),
        chances_(std::move(chances)),
        scores_(chances_.size(), size_of(seasons.parts())) {
    for (Index k = 0; k < chances_.size(); ++k) {
      const std::vector<double> in_parts = variables_[k].chances(chances_(k));
      for (Index p = 0; p < scores_.cols(); ++p) scores_(k, p) = normal_level(at(in_parts, p));
    }
  }

  const AnnualCycles& seasons() const { return variables_.seasons(); }
  const Vector<double>& chances() const { return chances_; }
  double score(Index variable, Index part) const { return scores_(variable, part); }

  /// Each variable's greatest chance in some parts.
  Vector<double> envelope(const std::vector<Index>& parts) const {
    Vector<double> greatest = Vector<double>::Zero(chances_.size());
    for (Index k = 0; k < greatest.size(); ++k) {
      for (const Index p : parts) greatest(k) = std::max(greatest(k), normal_tail(scores_(k, p)));
    }
    return greatest;
  }

  /// Turns residuals into scores in the whole year, where each row lies in one of the parts. A
  /// residual that passes its level gives a score that does.
  void to_year(const std::vector<Index>& parts, Matrix<double>& scores) const {
    for (Index k = 0; k < scores.cols(); ++k) {
      const double passing = passing_score(chances_(k));
      for (Index i = 0; i < scores.rows(); ++i) {
        const double in_year = variables_[k].in_year(at(parts, i), scores(i, k));
        scores(i, k) =
            scores(i, k) > scores_(k, at(parts, i)) ? std::max(in_year, passing) : in_year;
      }
    }
  }

  int draw_day(Index part, Random& random) const {
    const std::vector<int>& days = at(seasons().parts(), part).days;
    return at(days, random.below(size_of(days)));
  }

 private:
  SeasonalVariables variables_;
  Vector<double> chances_;
  Matrix<double> scores_;
};

class SeasonalExceedanceSampler final : public ExceedanceSampler {
 public:
  SeasonalExceedanceSampler(const AnnualCycles& seasons, const Copula& residuals,
                            const Vector<double>& chances, double rows_per_period)
      : levels_(seasons, chances), choose_(seasons.weights()) {
    const Vector<double> envelope = levels_.envelope(seasons.chosen());
    require(envelope.sum() > 0, "no level can be passed in these months, so there is no event");
    inner_ = residuals.exceedance_sampler(envelope, rows_per_period);
    for (const Index p : seasons.chosen())
      kept_ += at(seasons.weights(), p) * levels_.envelope({p}).sum() / envelope.sum();
  }

  double rough_rate() const override { return kept_ * inner_->rough_rate(); }

  Sample draw(const PeriodRun& run, std::uint64_t seed) const override {
    Sample drawn = inner_->draw(run, seed);
    std::vector<Index> parts;
    Random random(seed, Stream::season);
    for (Index i = 0; i < size_of(drawn.periods); ++i) {
      if (i == 0 || at(drawn.periods, i) != at(drawn.periods, i - 1))
        random = {seed, Stream::season, at(drawn.periods, i)};
      drawn.days.push_back(levels_.draw_day(parts.emplace_back(choose_(random)), random));
    }
    std::vector<char> passes(parts.size());
    for (Index k = 0; k < drawn.scores.cols(); ++k) {
      for (Index i = 0; i < size_of(parts); ++i) {
        if (drawn.scores(i, k) > levels_.score(k, at(parts, i))) at(passes, i) = 1;
      }
    }
    std::vector<Index> kept;
    for (Index i = 0; i < size_of(parts); ++i) {
      if (at(passes, i) != 0) kept.push_back(i);
    }
    drawn.keep(kept);
    levels_.to_year(items_at(parts, kept), drawn.scores);
    return drawn;
  }

 private:
  SeasonalLevels levels_;
  WeightedChoice choose_;
  std::unique_ptr<ExceedanceSampler> inner_;
  double kept_ = 0;  // The share of the residuals' rows, roughly.
};

/// Levels that peak in different seasons are rarely passed on one day, so each run of half months
/// has a sampler of its own, as far as memory allows.
class SeasonalConditionalSampler final : public ConditionalSampler {
 public:
  SeasonalConditionalSampler(const AnnualCycles& seasons, const Copula& residuals,
                             const Vector<double>& chances, std::uint64_t seed)
      : levels_(seasons, chances), seed_(seed) {
    constexpr Index most_variables = 4000;  // In all samplers together.
    const Index runs = std::clamp<Index>(most_variables / chances.size(), 1, half_months / 2);
    for (std::vector<Index>& parts : runs_of_parts(seasons, runs)) {
      const Vector<double> envelope = levels_.envelope(parts);
      if (envelope.minCoeff() < least_chance) continue;
      const std::vector<double> weights = items_at(seasons.weights(), parts);
      Run& run = runs_.emplace_back(Run{std::move(parts), WeightedChoice(weights),
                                        residuals.conditional_sampler(envelope, seed)});
      for (const double weight : weights) run.chance += weight * run.sampler->chance();
      chances_.push_back(run.chance);
    }
    check_given_chance(std::accumulate(chances_.begin(), chances_.end(), 0.0));
    constexpr Index pilots = 200;
    for (Index row = 1; row <= pilots; ++row) tries_ += propose(-row).tries / pilots;
  }

  double chance() const override {
    return std::accumulate(chances_.begin(), chances_.end(), 0.0) / tries_;
  }

  double acceptance() const override {
    const auto likeliest = std::max_element(chances_.begin(), chances_.end()) - chances_.begin();
    return std::min(at(runs_, likeliest).sampler->acceptance(), 1 / tries_);
  }

  DrawnRows draw(Index first, Index count) const override {
    DrawnRows drawn{Matrix<double>(count, levels_.chances().size())};
    std::vector<Index> parts;
    for (Index i = 0; i < count; ++i) {
      const Proposal proposal = propose(first + i);
      drawn.scores.row(i) = proposal.row.scores;
      if (!proposal.row.drivers.empty()) drawn.drivers.push_back(proposal.row.drivers.front());
      parts.push_back(proposal.part);
    }
    levels_.to_year(parts, drawn.scores);
    raise_to_levels(levels_.chances(), drawn.scores);
    return drawn;
  }

 private:
  struct Run {
    std::vector<Index> parts;
    WeightedChoice choose;
    std::unique_ptr<ConditionalSampler> sampler;
    double chance = 0;
  };

  struct Proposal {
    DrawnRows row;
    Index part;
    double tries;
  };

  Proposal propose(Index number) const {
    constexpr Index most_tries = 2048;  // The last is taken as it is, and `acceptance` then warns.
    constexpr Index first_number = Index{1} << 30;
    Random random(seed_, Stream::season, number);
    const WeightedChoice choose(chances_);
    for (Index tries = 1;; ++tries) {
      const Run& run = at(runs_, choose(random));
      const Index part = at(run.parts, run.choose(random));
      DrawnRows row = run.sampler->draw(first_number + number * most_tries + tries, 1);
      bool passes = true;
      for (Index k = 0; k < row.scores.cols(); ++k)
        passes = passes && row.scores(0, k) > levels_.score(k, part);
      if (passes || tries == most_tries) return {std::move(row), part, static_cast<double>(tries)};
    }
  }

  SeasonalLevels levels_;
  std::uint64_t seed_;
  std::vector<Run> runs_;
  std::vector<double> chances_;  // That a row lies in each run, and passes its lowest levels.
  double tries_ = 0;             // For a row, on average.
};

}  // namespace maxpca::detail
