#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/margins/ranks.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/question.hpp>
#include <maxpca/select/intervals.hpp>

namespace maxpca {

struct RiskOptions {
  /// The rows in a year; by default the model's. Levels in years and return periods need it.
  std::optional<double> rows_per_year;

  double confidence = 0.9;                 ///< Of the intervals; at most 0.99.
  std::optional<std::uint64_t> seed = {};  ///< By default the model's.
  int threads = 0;  ///< 0 takes all that the hardware has. They change no figure.
};

/// A figure, and the interval that the record leaves for it. The interval always holds the figure.
struct Figure {
  double value;
  Interval<double> interval;
};

/// One level of a question, both in data units and as the chance of passing it.
struct AnsweredLevel {
  std::string variable;
  Role role;
  double level;
  double probability;
};

/// The question's event with its given levels, lowered until the record holds about twenty of it.
struct Check {
  Index observed;
  double expected;  ///< By the law.
  Index rows;       ///< Those in which all of the question's variables are observed.
};

/// One component's part in an event.
struct Driver {
  Index component;       ///< Counting from 0.
  std::string variable;  ///< Its leading variable.
  double share;          ///< Of the event's probability.
};

struct Answer {
  /// For one row of the data, by the joint law. For a quantile it is the share beyond it.
  double probability = 0;

  /// Of the probability. A quantile has none, and neither has a model without a joint law.
  std::optional<Interval<double>> interval;

  /// The standard error of the computation, as a share of the probability.
  double numerical_error = 0;

  /// In years, if the rows per year are known. A question with given levels has none.
  std::optional<Figure> return_period;

  std::optional<Figure> value_at_risk;       ///< For a quantile.
  std::optional<Figure> expected_shortfall;  ///< For a quantile, unless a tail has no mean.

  std::optional<Check> check;  ///< A model without a joint law has none.

  /// What follows if the dependence at the threshold lasted at all levels: by the fitted
  /// components, and by the unreduced measure. NaN for a sum or with conditions, and where gaps
  /// leave no row.
  double max_stable_probability = detail::gap;
  double unreduced_probability = detail::gap;

  /// Which components bring the event, the largest share first. For a quantile the event is that
  /// the sum passes its value at risk. It is empty if the event cannot happen.
  std::vector<Driver> drivers;

  std::vector<AnsweredLevel> levels;
  std::vector<Note> notes;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
