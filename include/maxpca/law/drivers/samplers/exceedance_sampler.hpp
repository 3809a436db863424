#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>
#include <tuple>
#include <vector>

#include <maxpca/law/drivers/samplers/passing_law.hpp>
#include <maxpca/law/drivers/samplers/whole_group.hpp>

namespace maxpca::detail {

/// Draws the rows in which some variable passes its level, period by period, and no other rows. As
/// for the single severity, each variable proposes rows in which it passes, and a row is kept only
/// from the first variable that passes in it.
class DriverExceedanceSampler final : public ExceedanceSampler {
 public:
  /// `chances` has for each variable the chance that it passes in a row. Not all are 0.
  DriverExceedanceSampler(const DriverLaw& law, const Vector<double>& chances,
                          double rows_per_period)
      : groups_(whole_groups(law)),
        rate_(rows_per_period * chances.sum()),
        choose_(chances),
        proposers_(static_cast<std::size_t>(chances.size())),
        levels_(groups_.size()) {
    for (Index g = 0; g < size_of(groups_); ++g) {
      const GroupLaw& group = at(groups_, g).law();
      for (Index j = 0; j < group.size(); ++j) {
        const Index k = at(group.variables(), j);
        at(proposers_, k) = {g, j, passing_score(chances(k))};
      }
      for (Index f = 0; f < size_of(group.forms()); ++f) {
        at(levels_, g).push_back(levels_of(at(groups_, g), f, chances));
      }
    }
  }

  /// It tries some proposals.
  double rough_rate() const override {
    constexpr Index enough = 16;
    Random random(0, Stream::catalogue, -2);
    std::vector<GroupRow> row = blank();
    double tries = 0;
    for (Index kept = 0; kept < enough; ++tries) {
      kept += propose(at(proposers_, choose_(random)), row, random) ? 1 : 0;
    }
    return rate_ * enough / tries;
  }

  Sample draw(const PeriodRun& run, std::uint64_t seed) const override {
    Sample sample;
    std::vector<std::vector<GroupRow>> rows(groups_.size());
    std::vector<Index> passed;
    std::vector<GroupRow> row = blank();
    for (Index period = run.first; period < run.first + run.count; ++period) {
      Random random(seed, Stream::catalogue, period);
      for (double time = 0; (time += random.exponential()) < rate_ * run.factor(period);) {
        const Index k = choose_(random);
        if (!propose(at(proposers_, k), row, random)) continue;
        for (Index g = 0; g < size_of(groups_); ++g) at(rows, g).push_back(at(row, g));
        passed.push_back(k);
        sample.periods.push_back(period);
      }
    }
    sample.scores.resize(size_of(passed), size_of(proposers_));
    sample.drivers.resize(passed.size());
    Vector<double> highest = Vector<double>::Constant(size_of(passed), -HUGE_VAL);
    for (Index g = 0; g < size_of(groups_); ++g) {
      at(groups_, g).score(at(rows, g), at(groups_, g).normals(at(rows, g)), sample, highest);
    }
    for (Index i = 0; i < size_of(passed); ++i) {
      double& score = sample.scores(i, at(passed, i));
      score = std::max(score, at(proposers_, at(passed, i)).least_score);
    }
    return sample;
  }

 private:
  struct Proposer {
    Index group;
    Index place;
    double least_score;
  };

  /// One variable's level in one form.
  struct Level {
    double latent;
    double variance;
    const PassingLaw* law;
  };

  std::vector<Level> levels_of(const WholeGroup& group, Index f, const Vector<double>& chances) {
    const Form& form = at(group.law().forms(), f);
    std::vector<Level> levels;
    for (Index j = 0; j < group.size(); ++j) {
      const double chance = chances(at(group.law().variables(), j));
      Level& level = levels.emplace_back(
          Level{form.latent(j, chance), group.loadings(f).variance(j), nullptr});
      if (chance == 0) continue;
      const void* kind = form.is_single() ? static_cast<const void*>(&form) : &form.response(j);
      level.law = &passing_laws_.try_emplace({kind, chance}, form, j, chance).first->second;
    }
    return levels;
  }

  std::vector<GroupRow> blank() const {
    std::vector<GroupRow> row;
    for (const WholeGroup& group : groups_) row.push_back(group.blank());
    return row;
  }

  /// The row must be drawn up to this place.
  bool passes(Index g, Index j, const GroupRow& row) const {
    const double latent = at(at(at(levels_, g), row.form), j).latent;
    const WholeGroup& group = at(groups_, g);
    return latent < HUGE_VAL &&
           group.loadings(row.form).normal(j, row.shared.data(), at(row.own, j)) >
               group.form(row).normal(j, latent, at(row.severities, j));
  }

  /// Draws a row in which the proposer passes, and says whether it is the first to do so.
  bool propose(const Proposer& proposer, std::vector<GroupRow>& row, Random& random) const {
    if (!is_first_in_group(proposer, at(row, proposer.group), random)) return false;
    for (Index g = 0; g < proposer.group; ++g) {
      if (!stays_below(g, at(row, g), random)) return false;
    }
    const WholeGroup& group = at(groups_, proposer.group);
    group.draw_places(proposer.place + 1, group.size(), at(row, proposer.group), random);
    for (Index g = proposer.group + 1; g < size_of(groups_); ++g) {
      at(groups_, g).draw_freely(at(row, g), random);
    }
    return true;
  }

  bool is_first_in_group(const Proposer& proposer, GroupRow& row, Random& random) const {
    const WholeGroup& group = at(groups_, proposer.group);
    group.draw_form(row, random);
    const Level& level = at(at(at(levels_, proposer.group), row.form), proposer.place);
    const PassingLaw::Draw aim = (*level.law)(random);
    row.set(proposer.place, group.form(row).drivers_given(proposer.place, aim.severity,
                                                          row.drivers.data(), random));
    NormalsGivenOne normals(group.loadings(row.form), proposer.place, aim.normal, level.variance);
    for (Index j = 0;; ++j) {
      normals.draw(j, row.shared.data(), row.own.data(), random);
      if (j == proposer.place) return true;
      group.draw_severity(j, row, random);
      if (passes(proposer.group, j, row)) return false;
    }
  }

  /// Draws a group freely, and says whether none of its variables passes.
  bool stays_below(Index g, GroupRow& row, Random& random) const {
    const WholeGroup& group = at(groups_, g);
    group.draw_form(row, random);
    group.draw_drivers(row, random);
    for (Index j = 0; j < group.size(); ++j) {
      group.draw_places(j, j + 1, row, random);
      if (passes(g, j, row)) return false;
    }
    return true;
  }

  std::deque<WholeGroup> groups_;
  double rate_;  // Of the proposals in a period.
  WeightedChoice choose_;
  std::vector<Proposer> proposers_;
  std::vector<std::vector<std::vector<Level>>> levels_;  // By group, form and place.
  std::map<std::pair<const void*, double>, PassingLaw> passing_laws_;
};

}  // namespace maxpca::detail
