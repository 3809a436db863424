#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include <maxpca/detail/once.hpp>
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

/// The options for fitting one part on so many threads, whose progress is its share of the whole.
inline DataModelOptions options_of_part(DataModelOptions options, Index part, Index threads) {
  options.fit.threads = options.estimate.threads = static_cast<int>(threads);
  if (!options.fit.progress) return options;
  options.fit.progress = [whole = options.fit.progress, part](const Progress& own) {
    return whole({(static_cast<double>(part) + own.fraction) / BacktestFold::parts, own.best_loss});
  };
  return options;
}

/// Parts side by side leave no thread idle, since one that has no more to fit begins on the trials.
/// But each part holds a copy of the data, and only the calling thread may report progress.
inline std::vector<BacktestFold::Trial> backtest_trials(const Matrix<double>& values, Index rank,
                                                        const DataModelOptions& options) {
  constexpr Index small = 1 << 22;
  constexpr Index shares = 32;  // Of each part's trials.
  const Index at_once = options.fit.progress || values.size() > small ? 1 : BacktestFold::parts;
  Workers workers(options.fit.threads);
  std::vector<BacktestFold::Trial> trials;
  for (Index first = 0; first < BacktestFold::parts; first += at_once) {
    Once<std::unique_ptr<BacktestFold>> folds[BacktestFold::parts];
    const auto fold = [&](Index part) -> const BacktestFold& {
      return *folds[part]([&] {
        return std::make_unique<BacktestFold>(
            values, part, rank, options_of_part(options, part, ceil_div(workers.size(), at_once)));
      });
    };
    if (at_once == 1) fold(first);
    std::vector<std::vector<BacktestFold::Trial>> found(static_cast<std::size_t>(at_once * shares));
    workers.for_each(at_once + size_of(found), [&](Index task) {
      const Index piece = task - at_once;
      if (piece < 0) {
        fold(first + task);
      } else {
        at(found, piece) = fold(first + piece / shares).trials(piece % shares, shares);
      }
    });
    for (const auto& own : found) trials.insert(trials.end(), own.begin(), own.end());
  }
  return trials;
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
  options.model.side = Side::upper;
  options.model.low.clear();
  const std::vector<BacktestFold::Trial> trials =
      backtest_trials(values, result.rank, options.model);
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
