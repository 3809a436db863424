#pragma once

#include <algorithm>

#include <maxpca/risk/backtest.hpp>
#include <maxpca/risk/checks/backtest_fold.hpp>
#include <maxpca/risk/checks/record_check.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

MAXPCA_INLINE BacktestResult backtest_of(Matrix<double> values, const BacktestOptions& options) {
  // The floor keeps one event that a method called impossible from deciding its score.
  constexpr double least_forecast = 0.003;
  constexpr Index enough_events = 100;  // Their count is then known to a tenth.
  check_data<double>(values, options.model.estimate.missing);
  if (options.model.estimate.missing == Missing::drop_rows) {
    values = select_rows<double>(values, rows_to_keep<double>(values));
  }
  check_at_least(values.cols(), 2, "the number of variables in a backtest");
  check_at_least(values.rows(), 2 * BacktestFold::parts * BacktestFold::run,
                 "the number of rows in a backtest");
  BacktestResult result;
  result.rank = options.rank.value_or(std::min<Index>(6, values.cols() / 2));
  check_rank(result.rank, values.cols());
  Workers workers(options.model.fit.threads);
  BacktestScore* const scores[] = {&result.law, &result.max_stable, &result.gaussian};
  for (Index part = 0; part < BacktestFold::parts; ++part) {
    DataModelOptions for_part = options.model;
    if (options.model.fit.progress) {
      for_part.fit.progress = [&](const Progress& own) {
        const double done = (static_cast<double>(part) + own.fraction) / BacktestFold::parts;
        return options.model.fit.progress({done, own.best_loss});
      };
    }
    const BacktestFold fold(values, part, result.rank, for_part);
    for (const BacktestFold::Trial& trial :
         fold.trials({options.model.fit.seed, Stream::backtest, part}, workers)) {
      ++result.events;
      result.observed += static_cast<Index>(trial.count);
      for (Index method = 0; method < 3; ++method) {
        const double z = surprise(trial.count, std::max(trial.forecasts[method], least_forecast));
        scores[method]->deviance += z * z;
        scores[method]->expected += trial.forecasts[method];
      }
    }
  }
  require(result.events > 0, "the gaps leave no event that a backtest could count");
  for (BacktestScore* score : scores) {
    score->deviance /= static_cast<double>(result.events);
    score->ratio =
        result.observed > 0 ? score->expected / static_cast<double>(result.observed) : gap;
  }
  if (result.observed < enough_events) {
    result.notes.push_back({NoteKind::no_check, "the events happened only " +
                                                    text::counted(result.observed, "time") +
                                                    " in all, so the scores say little"});
  }
  return result;
}

}  // namespace maxpca::detail
