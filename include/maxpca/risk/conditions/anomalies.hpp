#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/conditions/detail/fit.hpp>
#include <maxpca/conditions/detail/row_times.hpp>
#include <maxpca/data/detail/rows.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/law/seasonal/residuals.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

/// Turns dated rows into anomalies, and back. A value's anomaly is the value that is as rare in the
/// whole record as it is itself for its day and its conditions. The model and the rows must outlive
/// it.
class Anomalies {
 public:
  Anomalies(const DataModel& fitted, const Dataset& rows)
      : fitted_(fitted),
        rows_(rows),
        seasons_(fitted.law->copula().seasons()),
        days_(RowTimes(rows).days) {
    if (seasons_ != nullptr && days_.empty()) {
      refuse_data(rows,
                  rows.time_fault.value_or(
                      "the model's components are those of anomalies, so new data need dates"));
    }
    if (fitted.adjusted && fitted.adjusted->adjustment.covariate)
      covariate_ = covariate_in_rows(fitted.adjusted->adjustment.covariate->covariate, rows);
  }

  /// Those of the rows.
  Matrix<double> of_rows() const { return converted(rows_.values, true); }

  /// The values that some anomalies stand for, in the same rows.
  Matrix<double> restored(Matrix<double> anomalies) const {
    return converted(std::move(anomalies), false);
  }

 private:
  Matrix<double> converted(Matrix<double> values, bool to_anomalies) const {
    constexpr double rarest = 1e-12;
    for (Index k = 0; k < values.cols(); ++k) {
      const double sign = fitted_.margins.sign(k);
      const Margin& plain = fitted_.margins[k];
      const Margin& steady = fitted_.adjusted ? fitted_.adjusted->margins[k] : plain;
      const Margin& from = to_anomalies ? steady : plain;
      const Margin& to = to_anomalies ? plain : steady;
      const std::vector<Affine> maps =
          fitted_.adjusted ? fitted_.adjusted->adjustment.maps(k, rows_.values.col(k).data(),
                                                               values.rows(), covariate_)
                           : std::vector<Affine>(static_cast<std::size_t>(values.rows()));
      std::optional<DailyScores> daily;
      if (seasons_ != nullptr && seasons_->has_season(k))
        daily.emplace(*at(seasons_->cycles(), k),
                      observed_days(at(fitted_.law->record(), k), seasons_->days()));
      for (Index i = 0; i < values.rows(); ++i) {
        if (std::isnan(values(i, k))) continue;
        const double value =
            sign * (to_anomalies ? at(maps, i).inverse(values(i, k)) : values(i, k));
        double score =
            normal_level(std::clamp(from.exceedance_probability(value), rarest, 1 - rarest));
        if (daily)
          score = to_anomalies ? daily->on_day(at(days_, i), score)
                               : daily->in_year(at(days_, i), score);
        // A dry day is no anomaly in any season.
        const bool is_least = value == from.record().back() && !from.has_opposite_tail();
        const double moved =
            sign * (is_least ? to.record().back()
                             : to.level(std::clamp(normal_tail(score), rarest, 1 - rarest)));
        values(i, k) = to_anomalies ? moved : at(maps, i)(moved);
      }
    }
    return values;
  }

  const DataModel& fitted_;
  const Dataset& rows_;
  const AnnualCycles* seasons_;
  std::vector<int> days_;
  std::vector<double> covariate_;
};

}  // namespace maxpca::detail
