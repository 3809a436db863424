#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include <maxpca/conditions/detail/fit.hpp>
#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/detail/rows.hpp>
#include <maxpca/law/detail/plain_rows.hpp>
#include <maxpca/risk/fit_data_model.hpp>

namespace maxpca::detail {

/// The fit to some rows of a sum's variables, which forecasts the rows after them one by one. The
/// sum's extremes are on top.
class RollingFit {
 public:
  /// Whether some rows have enough values to be fitted.
  static bool suits(const Matrix<double>& history) {
    constexpr Index fewest = 100;
    for (Index k = 0; k < history.cols(); ++k) {
      double least = HUGE_VAL;
      for (const double x : entries(history.col(k))) least = std::fmin(least, x);
      if (count_where(history.col(k), [&](double x) { return x > least; }) == 0) return false;
    }
    return size_of(complete_rows<double>(history)) >= fewest;
  }

  RollingFit(const Matrix<double>& history, Vector<double> weights, double quantile,
             const DataModelOptions& options, bool has_volatility)
      : weights_(std::move(weights)), chance_(1 - quantile), has_volatility_(has_volatility) {
    Dataset data(history);
    const Adjustment filter = fit_volatility(data, options.fit.threads);
    garches_ = filter.volatility->variables;
    const Matrix<double> adjusted = filter.adjusted(history);
    const std::vector<Index> complete = complete_rows<double>(history);
    filtered_ = select_rows<double>(adjusted, complete);
    historical_ = level_of(times(select_rows<double>(history, complete), weights_));
    drawn_ = rows_of_law(has_volatility ? adjusted : history, options);
    steady_ = level_of(times(drawn_, weights_));
  }

  /// The next row's value at risk by the model, by filtered historical simulation and by plain.
  std::array<double, 3> forecasts() const {
    double shift = 0;
    Vector<double> scaled(weights_.size());
    for (Index k = 0; k < scaled.size(); ++k) {
      const Affine map = Adjustment::at_variance(at(garches_, k), at(garches_, k).tomorrow);
      shift += weights_(k) * map.shift;
      scaled(k) = weights_(k) * map.factor;
    }
    return {has_volatility_ ? shift + level_of(times(drawn_, scaled)) : steady_,
            shift + level_of(times(filtered_, scaled)), historical_};
  }

  void see(const Vector<double>& row) {
    for (Index k = 0; k < row.size(); ++k) {
      Garch& garch = at(garches_, k);
      garch.tomorrow = garch.next(garch.tomorrow, row(k));
    }
  }

 private:
  /// Ordinary rows of the fitted law, of which about 400 are breaches.
  Matrix<double> rows_of_law(const Matrix<double>& values, const DataModelOptions& options) const {
    const double most = 2e7 / static_cast<double>(values.cols());
    const Margins margins = margins_of(values, options);
    const JointLaw law = joint_law_of(values, options);
    const Index count = std::lround(std::max(std::min(400 / chance_, most), 20 / chance_));
    Matrix<double> rows =
        PlainRows(law.copula(), values.cols()).draw(0, count, options.fit.seed).scores;
    for (Index k = 0; k < rows.cols(); ++k) {
      for (double& cell : entries(rows.col(k))) cell = margins[k].level(normal_tail(cell));
    }
    return rows;
  }

  /// The level that a new one of some sums passes with the chance.
  double level_of(Vector<double> sums) const {
    const double place = std::max(0.0, chance_ * static_cast<double>(sums.size() + 1) - 1);
    const Index above = std::min(static_cast<Index>(place), sums.size() - 2);
    double* const first = sums.data();
    std::nth_element(first, first + above + 1, first + sums.size(), std::greater<>());
    const double higher = *std::min_element(first, first + above + 1);
    return higher + (place - static_cast<double>(above)) * (first[above + 1] - higher);
  }

  Vector<double> weights_;
  double chance_;
  bool has_volatility_;
  std::vector<Garch> garches_;
  Matrix<double> drawn_;
  Matrix<double> filtered_;  // The complete rows, at the usual volatility.
  double steady_ = 0;
  double historical_ = 0;
};

}  // namespace maxpca::detail
