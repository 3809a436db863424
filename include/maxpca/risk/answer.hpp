#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/conditions/conditions.hpp>
#include <maxpca/data/prepare.hpp>
#include <maxpca/margins/ranks.hpp>
#include <maxpca/margins/side.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/question.hpp>
#include <maxpca/select/intervals.hpp>

namespace maxpca {

/// How questions about risk are answered.
struct RiskOptions {
  /// The rows in a year; by default the model's. Levels in years and return periods need it.
  std::optional<double> rows_per_year;

  double confidence = 0.9;                 ///< The intervals' coverage, above 0 and at most 0.99.
  std::optional<std::uint64_t> seed = {};  ///< It fixes the random draws; by default the model's.
  int threads = 0;  ///< 0 takes all that the hardware has. The count changes no result.

  /// The conditions that the figures are for, if the model has a covariate or volatility. By
  /// default they are the latest.
  std::optional<Conditions> at = {};

  /// Other conditions, under which an answer's event is also computed; see Answer::versus.
  std::optional<Conditions> versus = {};

  /// Counts only what happens in these months. A chance is then that in a row of those months. A
  /// question's level in years or as a chance stays that of the whole year, while a return level is
  /// that of those months.
  std::optional<Season> months = {};

  /// Whether an answer gets its intervals, which take most of its time. Without them,
  /// Answer::interval is empty, and the ends of each Figure of the law are NaN.
  bool interval = true;
};

/// A figure, and the interval that the record leaves for it. The interval always holds the figure.
struct Figure {
  double value;               ///< The estimate, by the fitted law.
  Interval<double> interval;  ///< It holds the truth with the confidence that was asked for.
};

/// One level of a question, both in data units and as the chance of passing it.
struct AnsweredLevel {
  /// The variable's name; a `*` in the question gives an entry for each variable.
  std::string variable;
  Role role;                ///< The part that it plays in the question.
  double level;             ///< It is in data units, however the question gave it.
  double probability;       ///< The chance that this variable alone passes it in one row.
  Side side = Side::upper;  ///< Whether to pass it is to rise above it, or to fall below it.

  /// With RiskOptions::versus, by how much it lies above the level that is as rare there.
  std::optional<Figure> change = {};
};

/// A test of the law against the record. The levels of the question's event, and its given levels,
/// are lowered until the record holds about twenty such rows, which are then counted.
struct Check {
  Index observed;   ///< The rows of the record that have the lowered event.
  double expected;  ///< The number of such rows that the law expects.
  Index rows;       ///< The rows in which all of the question's variables are observed.
};

/// The part of one of the law's drivers in an event. In a model of version 0.2 or earlier, the law
/// has no drivers of its own, and the components stand in for them.
struct Driver {
  /// The component that it resembles most, counting from 0. For the local part it is the component
  /// that acts most on the question's variables.
  Index component;
  /// Its leading variable, or `local` for the extremes that no shared driver brings.
  std::string variable;
  double share;  ///< Its share of the event's probability, from 0 to 1.
};

/// An answer's event under other conditions. Its levels are the same in data units, and for a
/// quantile it is that the sum passes the answer's value at risk.
struct Versus {
  std::string conditions;                    ///< In a few words.
  Figure probability = {};                   ///< The event's chance in a row under them.
  std::optional<Figure> return_period = {};  ///< In years, where the answer has one.

  /// For a quantile, by how much the answer's value at risk lies above that under them.
  std::optional<Figure> value_at_risk_change = {};
};

/// One term's part in the expected shortfall of a sum.
struct Contribution {
  std::string variable;  ///< Its name.
  double contribution;   ///< The term's mean in the rows beyond the value at risk.
};

/// The figures that answer a Question, with their intervals, their check and their warnings.
struct Answer {
  /// The chance of the event in one row of the data, by the joint law. For a quantile it is the
  /// share of the rows beyond it, and with Question::within_year the chance in one year.
  double probability = 0;

  /// The interval of the probability. A quantile has none, and neither has a model without a joint
  /// law.
  std::optional<Interval<double>> interval;

  /// The standard error of the computation, as a share of the probability.
  double numerical_error = 0;

  /// The mean wait for the event in years, if the rows per year are known. A question with given
  /// levels has none.
  std::optional<Figure> return_period;

  std::optional<Figure> value_at_risk;  ///< For a quantile, the level of the sum in data units.
  /// For a quantile, the mean of the sum beyond its value at risk. It is empty if a tail has no
  /// mean.
  std::optional<Figure> expected_shortfall;

  /// How the law compares with the record. A model without a joint law has none.
  std::optional<Check> check;

  /// The probability by the fitted components, if the dependence at the threshold lasted at all
  /// levels. It is NaN for a sum or with conditions, and where gaps leave no row.
  double max_stable_probability = detail::gap;
  /// As `max_stable_probability`, but by the data's own measure in place of the components. The two
  /// differ by what the reduction to components loses.
  double unreduced_probability = detail::gap;

  /// Which drivers bring the event, the largest share first. For a quantile the event is that
  /// the sum passes its value at risk. It is empty if the event cannot happen.
  std::vector<Driver> drivers;

  std::vector<AnsweredLevel> levels;  ///< The question's levels, in data units and as chances.
  std::vector<Note> notes;            ///< What qualifies the figures. Show at least the warnings.

  /// The conditions and months that the figures are for, in a few words; empty if there are none.
  std::string conditions = {};

  /// With RiskOptions::versus, how many times as likely the event is as under those conditions. It
  /// is infinite if it cannot happen there.
  std::optional<Figure> probability_ratio = {};
  std::optional<Versus> versus = {};  ///< The figures under those conditions.

  /// For a quantile, each term's part in the expected shortfall, to which they add up. The most
  /// harmful comes first.
  std::vector<Contribution> contributions = {};
  /// With Question::life, the chance that the event happens at least once in so many years.
  std::optional<Figure> life_probability = {};
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
