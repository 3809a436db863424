#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/detail/rows.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/law/detail/event.hpp>
#include <maxpca/law/detail/group_drivers.hpp>
#include <maxpca/law/detail/importance_function.hpp>

namespace maxpca::detail {

class AnnualCycles;

/// Names a copula that could as well have produced the record. Intervals are made from these. By
/// default it names the fitted copula itself.
struct CopulaReplicate {
  static constexpr Index count = 200;  ///< The replicates behind one interval.

  /// A weight for each of the record's Batches, which resamples it. Empty if they are even.
  Vector<double> batch_weights;
  /// For each independent group, one of `count` equally likely strata of its parameters.
  std::map<Index, Index> strata;
  /// By how many standard errors the variables that share few rows are more closely related.
  double gap_error = 0;
  /// How much more closely the variables are related in their extremes than the law of their whole
  /// group has it, from −1 to 1. For a pair, 1 doubles Fisher's transformation of the correlation,
  /// and −1 squares the correlation.
  double subset_error = 0;

  /// It fixes the errors of the annual cycles.
  std::uint64_t season = 0;

  bool is_fitted() const { return batch_weights.size() == 0 && strata.empty(); }
};

/// The chance of one event, by numerical integration.
class EventIntegral {
 public:
  virtual ~EventIntegral() = default;

  /// By the fitted copula, until the relative standard error is `precision`.
  virtual Estimate precise(double precision, std::uint64_t seed, Workers& workers) const = 0;
  /// By a replicate, for the same event at other levels. It is quick, and may be off by a factor
  /// that is about the same for all similar replicates and levels.
  virtual double rough(const Event& event, const CopulaReplicate& replicate) const = 0;
  /// The chance of the event that it was made for, from as little more work as may be.
  virtual double pilot(const Event& event) const { return rough(event, {}); }
};

/// The chances of some levels in each part of the year.
struct LevelsByPart {
  /// Those that an event counts or needs, in a year that has one part. Other variables get 0.
  static LevelsByPart of(const Event& event) {
    LevelsByPart levels{Matrix<double>(size_of(event.constraints), 1), Vector<double>::Ones(1)};
    for (Index j = 0; j < levels.chances.rows(); ++j) {
      const Constraint& own = at(event.constraints, j);
      levels.chances(j) = own.counted.value_or(own.passes < 1 ? own.passes : 0);
    }
    return levels;
  }

  Matrix<double> chances;  ///< A row for each variable, and a column for each part.
  Vector<double> weights;  ///< The parts' shares of the rows.
};

/// The chance that enough of many levels are passed, from draws that its replicates share.
class CountChance {
 public:
  virtual ~CountChance() = default;

  /// By the fitted copula.
  virtual Estimate estimate() const = 0;

  /// By a replicate, for the same event at other levels, to a few percent.
  virtual double rough(const Event& event, const CopulaReplicate& replicate) const = 0;

  /// The drivers' parts in the chance, in proportion. A precision of 1% or worse leaves them out.
  virtual const std::map<DriverPlace, double>& driver_shares() const = 0;
};

/// Draws rows of some variables so that a rare event among them is common, and weights them to make
/// up for that.
class ImportanceSampler {
 public:
  virtual ~ImportanceSampler() = default;

  /// The rows in each batch.
  virtual Index batch_size() const = 0;
  /// The relative standard error below which more draws are not worth their time.
  virtual double least_error() const { return 0; }
  /// Aims the later draws at where `importance` passes its goal or, with a `rarity`, the value that
  /// it passes with that chance.
  virtual void adapt(const ImportanceFunction& importance, std::optional<double> rarity,
                     Workers& workers) = 0;
  /// A batch may have the same random numbers under every replicate. `event` has the replicate's
  /// levels, and rows outside its bounds may be left out.
  virtual WeightedScores draw(Index batch, const CopulaReplicate& replicate,
                              const Event& event) const = 0;
};

/// Rows of all variables.
struct DrawnRows {
  Matrix<double> scores;  ///< Normal scores, a row for each event and a column for each variable.
  /// What brought each row's most extreme value. It is empty if no group has several drivers.
  std::vector<DriverPlace> drivers = {};
};

/// Some consecutive periods.
struct PeriodRun {
  Index first;
  Index count;
  std::vector<double> factors = {};  ///< On each one's number of rows. Empty if all are 1.

  double factor(Index period) const { return factors.empty() ? 1 : at(factors, period - first); }
};

/// Draws the rows in which some variable passes its level, period by period, and no other rows.
class ExceedanceSampler {
 public:
  struct Sample : DrawnRows {
    std::vector<Index> periods;
    std::vector<int> days;  ///< Of the year, from 1. Empty if the copula has no seasons.

    /// Keeps some of the rows, in the given order.
    void keep(const std::vector<Index>& rows) {
      scores = select_rows<double>(scores, rows);
      periods = items_at(periods, rows);
      if (!drivers.empty()) drivers = items_at(drivers, rows);
      if (!days.empty()) days = items_at(days, rows);
    }
  };

  virtual ~ExceedanceSampler() = default;

  /// Roughly the mean number of such rows in a period.
  virtual double rough_rate() const = 0;
  /// Each period has a random stream of its own, and a Poisson number of rows.
  virtual Sample draw(const PeriodRun& run, std::uint64_t seed) const = 0;
};

/// Draws rows in which all of some levels are passed.
class ConditionalSampler {
 public:
  virtual ~ConditionalSampler() = default;

  /// That all levels are passed in a row, roughly.
  virtual double chance() const = 0;
  /// The share of its proposals that it keeps. If that is tiny, the rows follow the law only
  /// roughly.
  virtual double acceptance() const = 0;
  /// `count` rows from `first` on. Each has a random stream of its own.
  virtual DrawnRows draw(Index first, Index count) const = 0;
};

/// The chance that k or more of all variables pass the levels of one chance, for k = 1, 2, … as far
/// as that can be computed.
struct CountChances {
  Vector<double> fitted;
  Matrix<double> replicates;  ///< A column for each k.
};

/// What a copula says of the causes of extremes.
class Drivers {
 public:
  virtual ~Drivers() = default;

  /// For each independent group.
  virtual const std::vector<GroupDrivers>& groups() const = 0;
  /// The drivers' parts in the chance of the function's event, in proportion.
  virtual std::map<DriverPlace, double> shares(const ImportanceFunction& importance,
                                               std::uint64_t seed, Workers& workers) const = 0;
  /// The share of each of a group's drivers, a row each, in the extremes of some of its variables.
  /// What a column lacks of 1 is local.
  virtual Matrix<double> footprints(Index group, const std::vector<Index>& variables) const = 0;
};

/// How often rarities come together. It knows nothing of data units, dates or files: a level is the
/// chance of passing it, and a value is the normal score that is as rare.
///
/// Questions, intervals, checks and catalogues know a law through these members alone. Any number
/// of threads may call them, and what they return must not outlive the copula.
class Copula {
 public:
  virtual ~Copula() = default;

  /// Variables of different groups are independent, on any one day of the year.
  virtual Index group_of(Index variable) const = 0;

  /// Null if all days of the year are alike.
  virtual const AnnualCycles* seasons() const { return nullptr; }

  /// Null if it has none, as in a model of format 2.
  virtual const Drivers* drivers() const { return nullptr; }

  /// Null where the event is better found by importance sampling. It prepares no more than the
  /// precision needs, though it can be asked for any.
  virtual std::unique_ptr<EventIntegral> integral(const Event& event, double precision,
                                                  Workers& workers) const = 0;

  /// For an event that counts passed levels, or needs all of them, until the relative standard
  /// error is about `precision`. Null where the importance sampler does better.
  virtual std::unique_ptr<CountChance> count_chance(const Event& /*event*/,
                                                    const LevelsByPart& /*levels*/,
                                                    double /*precision*/, std::uint64_t /*seed*/,
                                                    Workers& /*workers*/) const {
    return nullptr;
  }

  /// While the result is held, counts of the same variables share their draws. It changes no
  /// figure.
  virtual std::shared_ptr<void> share_draws() const { return nullptr; }

  /// A sampler of the function's variables. It is later adapted to functions of the same event and
  /// sum, at other levels and margins.
  virtual std::unique_ptr<ImportanceSampler> importance_sampler(
      const ImportanceFunction& importance, std::uint64_t seed) const = 0;

  /// `chances` has for each variable the chance of its level, or 0 if it has none.
  virtual std::unique_ptr<ExceedanceSampler> exceedance_sampler(const Vector<double>& chances,
                                                                double rows_per_period) const = 0;

  /// `chances` has for each variable the chance of its level, or 1 if it has none.
  virtual std::unique_ptr<ConditionalSampler> conditional_sampler(const Vector<double>& chances,
                                                                  std::uint64_t seed) const = 0;

  /// Another copula that could as well have produced the record, with the same groups and drivers.
  /// Null if it has no such doubt.
  virtual std::shared_ptr<const Copula> redrawn(Random /*random*/) const { return nullptr; }

  /// The law of the number of variables that pass, for each of some chances.
  virtual std::vector<CountChances> count_chances(const std::vector<double>& chances,
                                                  const std::vector<CopulaReplicate>& replicates,
                                                  std::uint64_t seed, Workers& workers) const = 0;
};

/// The least normal score that is sure to pass the level of a chance. The tables between a normal
/// and a value err by less than its excess.
inline double passing_score(double chance) {
  constexpr double excess = 1e-4;
  return normal_level(chance) + excess;
}

/// Makes sure that scores which were drawn beyond the levels of some chances pass them.
inline void raise_to_levels(const Vector<double>& chances, Matrix<double>& scores) {
  for (Index k = 0; k < scores.cols(); ++k) {
    if (chances(k) < 1) scores.col(k) = scores.col(k).cwiseMax(passing_score(chances(k)));
  }
}

inline void check_given_count(Index given, Index most) {
  require(given <= most, "a scenario can give levels to at most ", most,
          " variables that depend on each other, got ", given);
}

inline void check_given_chance(double chance) {
  require(chance > 0,
          "the given levels are never passed together, by the fitted tails and the law");
}

}  // namespace maxpca::detail
