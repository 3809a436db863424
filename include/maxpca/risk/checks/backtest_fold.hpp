#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/checks/backtest_events.hpp>
#include <maxpca/risk/components/max_stable.hpp>
#include <maxpca/risk/fit_data_model.hpp>

namespace maxpca::detail {

/// One quarter of the rows, fitted, and the other rows to try it on. Their extremes are on top.
class BacktestFold {
 public:
  static constexpr Index parts = 4;
  static constexpr Index run = 20;  ///< Rows are dealt in runs, so that a storm stays in one part.

  BacktestFold(const Matrix<double>& data, Index part, Index rank, const DataModelOptions& options)
      : BacktestFold(rows_of(data, part, true), rows_of(data, part, false), rank,
                     for_part(options, part)) {}

  /// An event's count, and the forecasts of the law, the max-stable model and the Gaussian copula.
  struct Trial {
    EventKind kind;
    double count;
    double forecasts[3];
  };

  /// An event that one of the methods cannot forecast is left out.
  std::vector<Trial> trials(Random random, Workers& workers) const {
    const Matrix<double> scores = scores_of(fitted_.law->record(), all_indices(later_.cols()));
    const std::vector<BacktestEvent> events = backtest_events(scores, random);
    const MaxStableFigures figures(fitted_);
    DataModel gaussian = fitted_;
    gaussian.law = gaussian_law(fitted_.law->record(), fitted_.seed);
    std::vector<Trial> found(2 * events.size());
    workers.for_each(size_of(found), [&](Index t) {
      const BacktestEvent& event = at(events, t / 2);
      const double chance = (t % 2 == 0 ? 3 : 1) / static_cast<double>(scores.rows());
      const Query query = query_by_chance(event.variables, chance, event.needed);
      const auto by = [&](const DataModel& model) {
        constexpr double precision =
            2 * rough_precision;  // A count of ten errs five times as much.
        return EventChance(model, query, model.seed, workers, precision).estimate().value;
      };
      const auto [count, rows] = counted(event, chance);
      at(found, t) = {event.kind,
                      rows > 0 ? count : gap,
                      {rows * by(fitted_), rows * figures.reduced(query), rows * by(gaussian)}};
    });
    found.erase(std::remove_if(found.begin(), found.end(),
                               [](const Trial& trial) {
                                 return std::isnan(trial.count + trial.forecasts[0] +
                                                   trial.forecasts[1] + trial.forecasts[2]);
                               }),
                found.end());
    return found;
  }

 private:
  /// A variable that is constant or empty among the fitted rows is left out.
  BacktestFold(const Matrix<double>& seen, const Matrix<double>& unseen, Index rank,
               const DataModelOptions& options)
      : kept_(varying(seen)),
        fitted_(
            fit_data_model(columns_of(seen), numbered(), std::min(rank, size_of(kept_)), options)),
        later_(columns_of(unseen)) {
    // Each value becomes the share of its column that is at least as large.
    Workers(options.fit.threads).for_each(later_.cols(), [&](Index k) {
      for (double& value : entries(later_.col(k))) value = -value;
      std::vector<std::int32_t> places(static_cast<std::size_t>(later_.rows()));
      const Index count = rank_column(later_.col(k).data(), later_.rows(), places.data());
      for (Index i = 0; i < later_.rows(); ++i) {
        if (at(places, i) > 0) {
          later_(i, k) =
              static_cast<double>(count + 1 - at(places, i)) / static_cast<double>(count + 1);
        }
      }
    });
  }

  static std::vector<Index> places_of(Index count, Index part, bool inside) {
    std::vector<Index> rows;
    for (Index i = 0; i < count; ++i) {
      if ((i / run % parts == part) == inside) rows.push_back(i);
    }
    return rows;
  }

  static Matrix<double> rows_of(const Matrix<double>& data, Index part, bool inside) {
    return select_rows<double>(data, places_of(data.rows(), part, inside));
  }

  static DataModelOptions for_part(DataModelOptions options, Index part) {
    std::vector<int>& days = options.days_of_year;
    days = items_at(days, places_of(size_of(days), part, true));
    return options;
  }

  static std::vector<Index> varying(const Matrix<double>& data) {
    std::vector<Index> found;
    for (Index k = 0; k < data.cols(); ++k) {
      double least = HUGE_VAL;
      double largest = -HUGE_VAL;
      for (const double value : entries(data.col(k))) {
        least = std::fmin(least, value);
        largest = std::fmax(largest, value);
      }
      if (least < largest) found.push_back(k);
    }
    require(found.size() >= 2,
            "a backtest needs two variables that vary in each quarter of the rows");
    return found;
  }

  Matrix<double> columns_of(const Matrix<double>& data) const {
    Matrix<double> columns(data.rows(), size_of(kept_));
    for (Index j = 0; j < columns.cols(); ++j) columns.col(j) = data.col(at(kept_, j));
    return columns;
  }

  std::vector<std::string> numbered() const {
    std::vector<std::string> names;
    for (const Index k : kept_) names.push_back(std::to_string(k));
    return names;
  }

  /// How often an event happened in the other rows, and how many of them have all its variables.
  std::pair<double, double> counted(const CountEvent& event, double chance) const {
    const double level = chance + 0.5 / static_cast<double>(later_.rows());
    double count = 0;
    double complete = 0;
    for (Index i = 0; i < later_.rows(); ++i) {
      Index passes = 0;
      bool has_gap = false;
      for (const Index k : event.variables) {
        passes += later_(i, k) <= level ? 1 : 0;
        has_gap = has_gap || std::isnan(later_(i, k));
      }
      count += !has_gap && passes >= event.needed ? 1 : 0;
      complete += has_gap ? 0 : 1;
    }
    return {count, complete};
  }

  std::vector<Index> kept_;
  DataModel fitted_;
  Matrix<double> later_;
};

}  // namespace maxpca::detail
