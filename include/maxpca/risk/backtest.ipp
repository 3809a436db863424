#pragma once

#include <algorithm>

#include <maxpca/risk/backtest.hpp>
#include <maxpca/risk/checks/backtest_fold.hpp>
#include <maxpca/risk/checks/record_check.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

inline constexpr BacktestScore BacktestPart::*backtest_methods[] = {
    &BacktestPart::law, &BacktestPart::max_stable, &BacktestPart::gaussian};

inline double forecast_ratio(double expected, Index observed) {
  return observed > 0 ? expected / static_cast<double>(observed) : gap;
}

inline BacktestPart scores_of_kind(EventKind kind, const std::vector<BacktestFold::Trial>& trials) {
  // The floor keeps one event that a method called impossible from deciding its score.
  constexpr double least_forecast = 0.003;
  BacktestPart part{kind};
  for (const BacktestFold::Trial& trial : trials) {
    if (trial.kind != kind) continue;
    ++part.events;
    part.observed += static_cast<Index>(trial.count);
    for (Index method = 0; method < 3; ++method) {
      BacktestScore& score = part.*backtest_methods[method];
      const double z = surprise(trial.count, std::max(trial.forecasts[method], least_forecast));
      score.deviance += (z * z - score.deviance) / static_cast<double>(part.events);
      score.expected += trial.forecasts[method];
      score.ratio = forecast_ratio(score.expected, part.observed);
    }
  }
  return part;
}

MAXPCA_INLINE BacktestResult backtest_of(Matrix<double> values, BacktestOptions options) {
  constexpr Index enough_events = 100;  // Their count is then known to a tenth.
  check_data<double>(values, options.model.estimate.missing);
  drop_rows(values, options.model);
  check_at_least(values.cols(), 2, "the number of variables in a backtest");
  check_at_least(values.rows(), 2 * BacktestFold::parts * BacktestFold::run,
                 "the number of rows in a backtest");
  BacktestResult result;
  result.rank = options.rank.value_or(std::min<Index>(6, values.cols() / 2));
  check_rank(result.rank, values.cols());
  Sides(options.model.side, options.model.low).turn(values);
  // Parts side by side leave no thread idle, but each holds a copy of the data, and only the
  // calling thread may report progress.
  constexpr Index small = 1 << 22;
  Workers workers(options.model.fit.progress || values.size() > small ? 1
                                                                      : options.model.fit.threads);
  std::vector<std::vector<BacktestFold::Trial>> by_part(BacktestFold::parts);
  workers.for_each(BacktestFold::parts, [&](Index part) {
    DataModelOptions for_part = options.model;
    if (workers.size() > 1)
      for_part.fit.threads = for_part.estimate.threads =
          static_cast<int>(ceil_div(workers.size(), BacktestFold::parts));
    for_part.side = Side::upper;
    for_part.low.clear();
    if (options.model.fit.progress) {
      for_part.fit.progress = [&](const Progress& own) {
        const double done = (static_cast<double>(part) + own.fraction) / BacktestFold::parts;
        return options.model.fit.progress({done, own.best_loss});
      };
    }
    const BacktestFold fold(values, part, result.rank, for_part);
    Workers own(for_part.fit.threads);
    at(by_part, part) = fold.trials({options.model.fit.seed, Stream::backtest, part}, own);
  });
  std::vector<BacktestFold::Trial> trials;
  for (const std::vector<BacktestFold::Trial>& own : by_part)
    trials.insert(trials.end(), own.begin(), own.end());
  require(!trials.empty(), "the gaps leave no event that a backtest could count");
  for (const EventKind kind :
       {EventKind::near_sites, EventKind::far_sites, EventKind::any, EventKind::many}) {
    const BacktestPart part = scores_of_kind(kind, trials);
    if (part.events > 0) result.kinds.push_back(part);
    result.events += part.events;
    result.observed += part.observed;
  }
  BacktestScore* const totals[] = {&result.law, &result.max_stable, &result.gaussian};
  for (Index method = 0; method < 3; ++method) {
    for (const BacktestPart& part : result.kinds) {
      const BacktestScore& own = part.*backtest_methods[method];
      totals[method]->deviance += own.deviance / static_cast<double>(result.kinds.size());
      totals[method]->expected += own.expected;
    }
    totals[method]->ratio = forecast_ratio(totals[method]->expected, result.observed);
  }
  if (result.observed < enough_events) {
    result.notes.push_back({NoteKind::no_check, "the events happened only " +
                                                    text::counted(result.observed, "time") +
                                                    " in all, so the scores say little"});
  }
  return result;
}

}  // namespace maxpca::detail
