#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include <maxpca/law/severity/samplers/exceedance_law.hpp>
#include <maxpca/law/severity/samplers/factor_form.hpp>

namespace maxpca::detail {

/// Draws the rows in which some variable passes its level, period by period, and no other rows.
///
/// Each variable proposes rows in which it passes, at its own rate. A row in which several pass
/// could come from each of them, so it is kept only from the first in the law's layout, as in the
/// extremal functions of Dombry, Engelke and Oesting (2016). A proposal ends at the first earlier
/// variable that passes, so all that are given up cost about as much as those that are kept.
class SeverityExceedanceSampler final : public ExceedanceSampler {
 public:
  /// `chances` has for each variable the chance that it passes in a row. Not all are 0.
  SeverityExceedanceSampler(const SeverityLaw& law, const Vector<double>& chances,
                            double rows_per_period)
      : law_(law), rate_(rows_per_period * chances.sum()), choose_(chances) {
    proposers_.resize(static_cast<std::size_t>(chances.size()));
    for (Index g = 0; g < size_of(law_.groups()); ++g) {
      const FactorForm::Group& group = at(law_.groups(), g);
      for (Index j = 0; j < size_of(group.variables); ++j) {
        const double chance = chances(at(group.variables, j));
        latent_.push_back(group.severity.latent_level(chance));
        if (chance == 0) continue;
        const auto known =
            exceedance_laws_.try_emplace({g, chance}, group.dependence, chance).first;
        at(proposers_, at(group.variables, j)) = {g, j, group.loadings.variance(j),
                                                  passing_score(chance), &known->second};
      }
    }
  }

  // The proposers refer to the laws of exceedances.
  SeverityExceedanceSampler(const SeverityExceedanceSampler&) = delete;
  SeverityExceedanceSampler& operator=(const SeverityExceedanceSampler&) = delete;
  ~SeverityExceedanceSampler() override = default;

  /// It tries some proposals.
  double rough_rate() const override {
    constexpr Index enough = 16;
    Random random(0, Stream::catalogue, -2);
    RowFactors row = law_.blank();
    double tries = 0;
    for (Index kept = 0; kept < enough; ++tries) {
      kept += propose(at(proposers_, choose_(random)), row, random) ? 1 : 0;
    }
    return rate_ * enough / tries;
  }

  Sample draw(const PeriodRun& run, std::uint64_t seed) const override {
    Sample sample;
    std::vector<RowFactors> rows;
    std::vector<Index> passed;
    RowFactors row = law_.blank();
    for (Index period = run.first; period < run.first + run.count; ++period) {
      Random random(seed, Stream::catalogue, period);
      for (double time = 0; (time += random.exponential()) < rate_ * run.factor(period);) {
        const Index k = choose_(random);
        if (!propose(at(proposers_, k), row, random)) continue;
        rows.push_back(row);
        passed.push_back(k);
        sample.periods.push_back(period);
      }
    }
    sample.scores.resize(size_of(rows), size_of(proposers_));
    for (Index g = 0; g < size_of(law_.groups()) && !rows.empty(); ++g) {
      law_.score(g, rows, law_.normals(g, rows), sample.scores);
    }
    for (Index i = 0; i < size_of(rows); ++i) {
      double& score = sample.scores(i, at(passed, i));
      score = std::max(score, at(proposers_, at(passed, i)).least_score);
    }
    return sample;
  }

 private:
  struct Proposer {
    Index group;
    Index place;  ///< Within the group.
    double variance;
    double least_score;
    const ExceedanceLaw* law;
  };

  /// Tells whether a group's variables pass their levels, at one severity.
  class LevelTest {
   public:
    LevelTest(const FactorForm::Group& group, const std::vector<double>& latent, double effect)
        : group_(group), latent_(&at(latent, group.first)), effect_(effect) {}

    /// The row must be drawn up to this place.
    bool passes(Index j, const RowFactors& row) {
      if (latent_[j] == HUGE_VAL) return false;
      if (latent_[j] != last_) level_ = group_.severity.normal(last_ = latent_[j], effect_);
      const Index first = group_.first;
      return group_.loadings.normal(j, row.shared.data() + first, row.own(first + j)) > level_;
    }

   private:
    const FactorForm::Group& group_;
    const double* latent_;
    double effect_;
    double last_ = HUGE_VAL;
    double level_ = HUGE_VAL;
  };

  /// Draws a row in which the proposer passes, and says whether it is the first to do so.
  bool propose(const Proposer& proposer, RowFactors& row, Random& random) const {
    if (!is_first_in_group(proposer, row, random)) return false;
    for (Index g = 0; g < proposer.group; ++g) {
      if (!stays_below(g, row, random)) return false;
    }
    const FactorForm::Group& group = at(law_.groups(), proposer.group);
    FactorForm::draw_places(group, proposer.place + 1, group.loadings.size(), row, random);
    for (Index g = proposer.group + 1; g < size_of(law_.groups()); ++g) {
      law_.draw_group(g, row, random);
    }
    return true;
  }

  /// Draws the group up to the proposer.
  bool is_first_in_group(const Proposer& proposer, RowFactors& row, Random& random) const {
    const FactorForm::Group& group = at(law_.groups(), proposer.group);
    const ExceedanceLaw::Draw aim = (*proposer.law)(random);
    row.severities(proposer.group) = aim.severity;
    LevelTest test(group, latent_, aim.effect);
    NormalsGivenOne normals(group.loadings, proposer.place, aim.normal, proposer.variance);
    for (Index j = 0;; ++j) {
      normals.draw(j, &row.shared(group.first), &row.own(group.first), random);
      if (j == proposer.place) return true;
      if (test.passes(j, row)) return false;
    }
  }

  /// Draws a group freely, and says whether none of its variables passes.
  bool stays_below(Index g, RowFactors& row, Random& random) const {
    const FactorForm::Group& group = at(law_.groups(), g);
    law_.draw_severity(g, row, random);
    LevelTest test(group, latent_, group.severity.effect(row.severities(g)));
    for (Index j = 0; j < group.loadings.size(); ++j) {
      FactorForm::draw_places(group, j, j + 1, row, random);
      if (test.passes(j, row)) return false;
    }
    return true;
  }

  FactorForm law_;
  double rate_;  // Of the proposals in a period.
  WeightedChoice choose_;
  std::vector<double> latent_;  // The level at each place.
  std::map<std::pair<Index, double>, ExceedanceLaw> exceedance_laws_;
  std::vector<Proposer> proposers_;
};

}  // namespace maxpca::detail
