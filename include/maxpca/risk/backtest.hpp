#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/note.hpp>
#include <maxpca/risk/detail/chance.hpp>
#include <maxpca/risk/detail/max_stable.hpp>
#include <maxpca/risk/detail/record_check.hpp>
#include <maxpca/text.hpp>

namespace maxpca {

/// How well one method's forecasts matched what happened in rows that it had not seen.
struct BacktestScore {
  /// The mean Poisson deviance. Less is better; chance alone gives about 0.5.
  double deviance = 0;
  double expected = 0;  ///< The sum of the forecasts.
  double ratio = 0;     ///< `expected` over the observed count. Above 1, the method overstates.
};

/// How the joint law and two simpler methods forecast joint extremes out of sample.
struct BacktestResult {
  Index rank = 0;            ///< The rank of the max-stable model.
  Index events = 0;          ///< The forecasts that each method made.
  Index observed = 0;        ///< How often those events happened, in all.
  BacktestScore law;         ///< The score of the joint law, by which ask() answers.
  BacktestScore max_stable;  ///< The score of the max-stable law of the components.
  BacktestScore gaussian;    ///< A Gaussian copula of the normal scores, which is common practice.
  std::vector<Note> notes;   ///< They warn if the events were too few to judge by.
};

/// How backtest() fits each part of the data.
struct BacktestOptions {
  /// The rank of the max-stable model. By default it is half of the variables, and at most 6.
  std::optional<Index> rank;

  /// The options of each fit. Their seed also chooses the events.
  DataModelOptions model;
};

namespace detail {

/// One quarter of the rows, fitted, and the other rows to try it on.
class BacktestFold {
 public:
  static constexpr Index parts = 4;
  static constexpr Index run = 20;

  BacktestFold(const Matrix<double>& data, Index part, Index rank, const DataModelOptions& options)
      : BacktestFold(rows_of(data, part, true), rows_of(data, part, false), rank, options) {}

  /// For each event a row: its count, and the forecasts of the law, the max-stable model and the
  /// Gaussian copula. An event that one of them cannot forecast is left out.
  std::vector<Eigen::Vector4d> trials(Random random, Workers& workers) const {
    const Matrix<double> scores = scores_of(fitted_.law->record(), all_indices(later_.cols()));
    const std::vector<Probe> probes = typical_probes(scores, 10, random);
    const MaxStableFigures figures(fitted_);
    DataModel gaussian = fitted_;
    gaussian.law = gaussian_law(fitted_.law->record(), fitted_.seed);
    std::vector<Eigen::Vector4d> found(2 * probes.size());
    workers.for_each(size_of(found), [&](Index t) {
      const Probe& probe = at(probes, t / 2);
      const double chance = (t % 2 == 0 ? 3 : 1) / static_cast<double>(scores.rows());
      Query query;
      query.needed = probe.needed;
      for (const Index k : probe.variables) {
        query.limits.push_back({k, Role::event, 0, chance, false});
      }
      const auto by = [&](const DataModel& model) {
        return EventChance(model, query, model.seed, workers, 0.01).estimate().value;
      };
      const auto [count, rows] = counted(probe, chance);
      at(found, t) << count, rows * by(fitted_), rows * figures.reduced(query), rows * by(gaussian);
      if (rows == 0) at(found, t)(0) = gap;
    });
    found.erase(std::remove_if(found.begin(), found.end(),
                               [](const Eigen::Vector4d& trial) { return trial.hasNaN(); }),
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
        later_(columns_of(unseen) * fitted_.margins.sign()) {
    // Each value becomes the share of its column that is at least as large.
    Workers(options.fit.threads).for_each(later_.cols(), [&](Index k) {
      later_.col(k) = -later_.col(k);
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

  static Matrix<double> rows_of(const Matrix<double>& data, Index part, bool inside) {
    std::vector<Index> rows;
    for (Index i = 0; i < data.rows(); ++i) {
      if ((i / run % parts == part) == inside) rows.push_back(i);
    }
    return select_rows<double>(data, rows);
  }

  static std::vector<Index> varying(const Matrix<double>& data) {
    std::vector<Index> found;
    for (Index k = 0; k < data.cols(); ++k) {
      const auto column = data.col(k).array();
      if (column.isNaN().select(HUGE_VAL, column).minCoeff() <
          column.isNaN().select(-HUGE_VAL, column).maxCoeff()) {
        found.push_back(k);
      }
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

  static JointLaw gaussian_law(JointRecord record, std::uint64_t seed) {
    const std::vector<Index> variables = all_indices(size_of(record));
    for (RankedColumn& column : record) column.fills.clear();
    fill_gaps(record, variables, seed);
    return {std::move(record), {gaussian_group(variables)}};
  }

  /// How often an event happened in the other rows, and how many of them have all its variables.
  std::pair<double, double> counted(const Probe& probe, double chance) const {
    const double level = chance + 0.5 / static_cast<double>(later_.rows());
    Eigen::ArrayXd passes = Eigen::ArrayXd::Zero(later_.rows());
    for (const Index k : probe.variables) {
      passes += later_.col(k).array().isNaN().select(
          gap, (later_.col(k).array() <= level).cast<double>());
    }
    return {(passes >= static_cast<double>(probe.needed)).count(), (!passes.isNaN()).count()};
  }

  std::vector<Index> kept_;
  DataModel fitted_;
  Matrix<double> later_;
};

}  // namespace detail

/// Tries the joint law out of sample. The rows are dealt into four parts, twenty at a time. Each
/// part in turn is fitted, and asked for events of 2 to 8 variables at levels that a variable
/// passes three times or once in that part. The events are then counted in the other three parts.
/// Levels are marginal chances, so it judges the dependence alone.
template <typename Derived>
BacktestResult backtest(const Eigen::DenseBase<Derived>& data,
                        const BacktestOptions& options = {}) {
  using detail::BacktestFold;
  Matrix<double> values = detail::view(data).template cast<double>();
  detail::check_data<double>(values, options.model.estimate.missing);
  if (options.model.estimate.missing == Missing::drop_rows) {
    values = detail::select_rows<double>(values, detail::rows_to_keep<double>(values));
  }
  detail::check_at_least(values.cols(), 2, "the number of variables in a backtest");
  detail::check_at_least(values.rows(), 2 * BacktestFold::parts * BacktestFold::run,
                         "the number of rows in a backtest");
  BacktestResult result;
  result.rank = options.rank.value_or(std::min<Index>(6, values.cols() / 2));
  detail::check_rank(result.rank, values.cols());
  detail::Workers workers(options.model.fit.threads);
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
    for (const Eigen::Vector4d& trial :
         fold.trials({options.model.fit.seed, detail::Stream::backtest, part}, workers)) {
      ++result.events;
      result.observed += static_cast<Index>(trial(0));
      for (Index method = 0; method < 3; ++method) {
        // The floor keeps one event that a method called impossible from deciding its score.
        const double z = detail::surprise(trial(0), std::max(trial(method + 1), 0.003));
        scores[method]->deviance += z * z;
        scores[method]->expected += trial(method + 1);
      }
    }
  }
  detail::require(result.events > 0, "the gaps leave no event that a backtest could count");
  for (BacktestScore* score : scores) {
    score->deviance /= static_cast<double>(result.events);
    score->ratio =
        result.observed > 0 ? score->expected / static_cast<double>(result.observed) : detail::gap;
  }
  if (result.observed < 100) {
    result.notes.push_back({NoteKind::no_check, "the events happened only " +
                                                    text::counted(result.observed, "time") +
                                                    " in all, so the scores say little"});
  }
  return result;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
