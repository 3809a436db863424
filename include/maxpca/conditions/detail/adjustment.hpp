#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/conditions/covariate.hpp>
#include <maxpca/conditions/detail/garch.hpp>
#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The map x ↦ shift + factor · x, for a positive factor.
struct Affine {
  double shift = 0;
  double factor = 1;

  double operator()(double x) const { return shift + factor * x; }
  double inverse(double x) const { return (x - shift) / factor; }
};

/// A covariate's effect on one variable, for each of its units.
struct VariableEffect {
  Effect effect = Effect::shift;
  double slope = 0;  ///< For a scale effect, that of the logarithm.
  double error = 0;  ///< It is 0 if the record tells no slope.

  /// What a change of the covariate does to the values.
  Affine after(double change) const {
    return effect == Effect::shift ? Affine{slope * change, 1}
                                   : Affine{0, std::exp(slope * change)};
  }
};

struct CovariateEffects {
  Covariate covariate;
  std::vector<double> rows;    ///< Its value in each row of the record.
  std::int64_t last_year = 0;  ///< Of the record.
  double latest = 0;           ///< Its value in that year.
  std::vector<VariableEffect> effects = {};
  double alike = 0;  ///< The mean correlation between the errors of two effects.
};

struct Volatility {
  std::vector<Garch> variables;
  /// The time of the last row that the forecasts have seen, in seconds and as it is written. Rows
  /// without times have neither.
  std::optional<std::int64_t> last_second = {};
  std::string last_time = {};
};

/// Takes a covariate or volatility out of a record. The adjusted values are those that the rows
/// would have had in the record's last year, or at the record's usual volatility. It has one of the
/// two.
struct Adjustment {
  std::optional<CovariateEffects> covariate;
  std::optional<Volatility> volatility;

  /// For each of some consecutive values of a variable, the map from its adjusted value to itself.
  /// `in_rows` has their covariate, and `variance` is that of the first.
  std::vector<Affine> maps(Index variable, const double* values, Index rows,
                           const std::vector<double>& in_rows, double variance = 1) const {
    std::vector<Affine> found;
    found.reserve(static_cast<std::size_t>(rows));
    for (Index i = 0; i < rows; ++i) {
      if (covariate) {
        found.push_back(at(covariate->effects, variable).after(at(in_rows, i) - covariate->latest));
        continue;
      }
      const Garch& garch = at(volatility->variables, variable);
      found.push_back(at_variance(garch, variance));
      variance = garch.next(variance, values[i]);
    }
    return found;
  }

  /// Adjusts one variable's values in all rows of the record, in place.
  void adjust(Index variable, double* values, Index rows) const {
    const std::vector<double> none;
    const std::vector<Affine> all =
        maps(variable, values, rows, covariate ? covariate->rows : none);
    for (Index i = 0; i < rows; ++i) values[i] = at(all, i).inverse(values[i]);
  }

  Matrix<double> adjusted(Matrix<double> values) const {
    for (Index k = 0; k < values.cols(); ++k) adjust(k, values.col(k).data(), values.rows());
    return values;
  }

  static Affine at_variance(const Garch& garch, double variance) {
    const double factor = std::sqrt(variance);
    return {garch.mean * (1 - factor), factor};
  }
};

}  // namespace maxpca::detail
