#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/backtest_kinds.hpp>
#include <maxpca/risk/fit_data_model.hpp>

namespace maxpca {

/// How well one method's forecasts matched what happened in rows that it had not seen.
struct BacktestScore {
  /// The mean Poisson deviance. Less is better; chance alone gives about 0.5.
  double deviance = 0;
  double expected = 0;  ///< The sum of the forecasts.
  double ratio = 0;     ///< `expected` over the observed count. Above 1, the method overstates.
};

/// The scores for one kind of event.
struct BacktestPart {
  EventKind kind = EventKind::near_sites;  ///< The kind of all of its events.
  Index events = 0;                        ///< The forecasts that each method made.
  Index observed = 0;                      ///< How often those events happened, in all.
  BacktestScore law = {};                  ///< The score of the joint law.
  BacktestScore max_stable = {};           ///< The score of the max-stable law of the components.
  BacktestScore gaussian = {};             ///< The score of a Gaussian copula.
};

/// How the joint law and two simpler methods forecast joint extremes out of sample. Each deviance
/// is the mean of those of the kinds of event.
struct BacktestResult {
  Index rank = 0;            ///< The rank of the max-stable model.
  Index events = 0;          ///< The forecasts that each method made.
  Index observed = 0;        ///< How often those events happened, in all.
  BacktestScore law;         ///< The score of the joint law, by which ask() answers.
  BacktestScore max_stable;  ///< The score of the max-stable law of the components.
  BacktestScore gaussian;    ///< A Gaussian copula of the normal scores, which is common practice.
  std::vector<Note> notes;   ///< They warn if the events were too few to judge by.
  std::vector<BacktestPart> kinds = {};  ///< Those of which any event could be forecast.
};

/// How backtest() fits each part of the data.
struct BacktestOptions {
  /// The rank of the max-stable model. By default it is half of the variables, and at most 6.
  std::optional<Index> rank;

  /// The options of each fit. Their seed also chooses the events.
  DataModelOptions model;
};

namespace detail {

MAXPCA_INLINE BacktestResult backtest_of(Matrix<double> values, BacktestOptions options);

}  // namespace detail

/// Tries the joint law out of sample. The rows are dealt into four parts, twenty at a time. Each
/// part in turn is fitted, and asked for events of each EventKind, at levels that a variable
/// passes three times or once in that part. The events are then counted in the other three parts.
/// Levels are marginal chances, so it judges the dependence alone.
template <typename Derived>
BacktestResult backtest(const Eigen::DenseBase<Derived>& data,
                        const BacktestOptions& options = {}) {
  return detail::backtest_of(detail::view(data).template cast<double>(), options);
}

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/backtest.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
