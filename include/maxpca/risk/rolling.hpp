#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca {

/// What a rolling backtest forecasts, and how often it fits.
struct RollingOptions {
  std::vector<NamedWeight> sum;  ///< The terms of the sum.
  double quantile = 0.99;        ///< The share at which its value at risk is forecast.

  /// Each fit has this many of the latest rows. By default it has half of all, and at most 2,500.
  std::optional<Index> history = {};
  Index refit = 250;  ///< The rows that are forecast before the next fit.
};

/// How often one method's value at risk was passed. A chance below 0.05 speaks against it.
struct Breaches {
  Index count = 0;  ///< The rows in which the sum passed it.

  /// The chance of a count so far from the expected one, if the method were right (Kupiec, 1995).
  double count_chance = 1;

  /// The chance that breaches would follow each other so unevenly if they were independent
  /// (Christoffersen, 1998).
  double independence_chance = 1;
};

/// How forecasts of a sum's value at risk fared, each made from earlier rows alone.
struct RollingResult {
  std::vector<Index> rows;            ///< Those that were forecast, counting from 0.
  std::vector<double> sums;           ///< The sum in each of them.
  std::vector<double> value_at_risk;  ///< The model's forecast for each of them.
  double expected = 0;                ///< The breaches that a right method would have.

  Breaches law;         ///< Of the model.
  Breaches filtered;    ///< Of filtered historical simulation, which rescales past rows to today's
                        ///< volatility.
  Breaches historical;  ///< Of plain historical simulation, which takes past sums as they were.

  std::vector<Note> notes;  ///< They warn of too few breaches to judge by, and of a failed test.
};

namespace detail {

struct JointModel;

/// The rows of `values` are in order of time. `named` resolves the sum's terms.
MAXPCA_INLINE RollingResult rolling_backtest_of(const Matrix<double>& values,
                                                const JointModel& named,
                                                const RollingOptions& rolling,
                                                const DataModelOptions& options,
                                                bool has_volatility);

}  // namespace detail

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/rolling.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
