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
                     for_part(options, part), {options.fit.seed, Stream::backtest, part}) {}

  /// An event's count, and the forecasts of the law, the max-stable model and the Gaussian copula.
  struct Trial {
    EventKind kind;
    double count;
    double forecasts[3];
  };

  // Its figures refer to its fit.
  BacktestFold(const BacktestFold&) = delete;
  BacktestFold& operator=(const BacktestFold&) = delete;

  /// One of some even shares of its trials. Each event is tried at two levels, unless one of the
  /// methods cannot forecast it.
  std::vector<Trial> trials(Index share, Index shares) const {
    const Index count = 2 * size_of(events_);
    std::vector<Trial> found;
    for (Index t = share * count / shares; t < (share + 1) * count / shares; ++t) {
      const Trial own = trial(at(events_, t / 2), t % 2 == 0 ? 3 : 1);
      if (!std::isnan(own.count + own.forecasts[0] + own.forecasts[1] + own.forecasts[2]))
        found.push_back(own);
    }
    return found;
  }

 private:
  /// A variable that is constant or empty among the fitted rows is left out.
  BacktestFold(const Matrix<double>& seen, const Matrix<double>& unseen, Index rank,
               const DataModelOptions& options, Random random)
      : kept_(varying(seen)),
        fitted_(
            fit_data_model(columns_of(seen), numbered(), std::min(rank, size_of(kept_)), options)),
        gaussian_(fitted_),
        figures_(fitted_),
        events_(
            backtest_events(scores_of(fitted_.law->record(), all_indices(size_of(kept_))), random)),
        later_(columns_of(unseen)) {
    gaussian_.law = gaussian_law(fitted_.law->record(), fitted_.seed);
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

  /// At the levels that so many of the fitted rows pass.
  Trial trial(const BacktestEvent& event, double passes) const {
    constexpr double precision = 2 * rough_precision;  // A count of ten errs five times as much.
    const double chance = passes / static_cast<double>(fitted_.law->rows());
    const Query query = query_by_chance(event.variables, chance, event.needed);
    const auto by = [&](const DataModel& model) {
      return EventChance(model, query, model.seed, Workers::alone(), precision).estimate().value;
    };
    const auto [count, rows] = counted(event, chance);
    return {event.kind,
            rows > 0 ? count : gap,
            {rows * by(fitted_), rows * figures_.reduced(query), rows * by(gaussian_)}};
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
  DataModel gaussian_;
  MaxStableFigures figures_;
  std::vector<BacktestEvent> events_;
  Matrix<double> later_;
};

}  // namespace maxpca::detail
