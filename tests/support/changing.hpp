#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>

#include "support/laws.hpp"
#include "support/series.hpp"

// Records whose law changes with time, and their exact answers.
namespace support {

/// The cosine of a row's place in the year, for daily rows from 1 January.
inline double annual_wave(Index row) {
  return std::cos(2 * std::acos(-1.0) * static_cast<double>(row) / 365.25);
}

/// Four independent Gumbel gauges whose locations follow the year. The last is out of phase.
struct SharedSeason {
  static constexpr double amplitude = 1.5;

  static double location(Index gauge, Index row) {
    return (gauge == 3 ? -amplitude : amplitude) * annual_wave(row);
  }

  static maxpca::Dataset sample(Index years, std::uint64_t seed) {
    maxpca::detail::Random random = random_stream(seed);
    MatrixXd values(years * 1461 / 4, 4);
    for (Index cell = 0; cell < values.size(); ++cell)
      values(cell) =
          location(cell / values.rows(), cell % values.rows()) - std::log(random.exponential());
    return dated(values, {1981, 1, 1});
  }

  /// That some gauges all pass a level, on a day from `first` to `last` of the year, counting from
  /// 0.
  static double chance(const std::vector<Index>& gauges, double level, Index first = 0,
                       Index last = 364) {
    double sum = 0;
    for (Index day = first; day <= last; ++day) {
      double all = 1;
      for (const Index gauge : gauges) all *= -std::expm1(-std::exp(location(gauge, day) - level));
      sum += all;
    }
    return sum / static_cast<double>(last - first + 1);
  }

  static double level(double years) {
    return plain_inverse([](double x) { return chance({0}, x); }, 1 / (365.25 * years));
  }
};

/// Summers at correlated normal sites, which warm with a covariate.
struct WarmingSites {
  static constexpr int first_year = 1961;
  static constexpr int last_year = 2020;
  static constexpr double slope = 2;
  static constexpr double deviation = 2.5;
  static constexpr double correlation = 0.6;

  static double warming(std::int64_t year) {
    return std::pow(static_cast<double>(year - 1950) / 70, 2);
  }

  static maxpca::Covariate covariate() {
    maxpca::Covariate found{"warming", {}, {}};
    for (int year = 1950; year <= 2050; ++year) {
      found.times.push_back(std::to_string(year));
      found.values.push_back(warming(year));
    }
    return found;
  }

  static maxpca::Dataset sample(Index sites, std::uint64_t seed) {
    const auto is_summer = [](std::int64_t day) {
      const int month = maxpca::date_of(day).month;
      return month >= 6 && month <= 8;
    };
    constexpr Index rows = Index{92} * (last_year - first_year + 1);
    maxpca::Dataset data =
        dated(elliptical_sample(rows, sites, correlation, 0, seed), {first_year, 1, 1}, is_summer);
    for (Index cell = 0; cell < data.values.size(); ++cell)
      data.values(cell) =
          25 + slope * warming(data.times.date(cell % rows).year) + deviation * data.values(cell);
    return data;
  }

  /// That all sites pass a level on a day of a year.
  static double chance(int sites, double level, int year) {
    return gaussian_count_tail(sites, sites, correlation,
                               (level - 25 - slope * warming(year)) / deviation);
  }
};

/// Three assets with GARCH volatility, and Student shocks that have 4 degrees of freedom.
class TurbulentMarket {
 public:
  static constexpr double correlation = 0.5;

  TurbulentMarket(Index rows, std::uint64_t seed)
      : returns_(elliptical_sample(rows, 3, correlation, 4, seed) / std::sqrt(2.0)),
        volatilities_(rows + 1, 3) {
    volatilities_.row(0).setConstant(0.01);
    for (Index k = 0; k < 3; ++k) {
      for (Index i = 0; i < rows; ++i) {
        const double value = returns_(i, k) *= volatilities_(i, k);
        volatilities_(i + 1, k) =
            std::sqrt(2e-6 + 0.08 * value * value + 0.9 * std::pow(volatilities_(i, k), 2));
      }
    }
  }

  /// A long and short book.
  static std::vector<maxpca::NamedWeight> book() { return {{"V1", 1}, {"V2", 1}, {"V3", -1}}; }

  maxpca::Dataset first(Index rows) const {
    return dated(returns_.topRows(rows), {2005, 1, 3}, is_weekday);
  }

  /// The book's return that a row falls below once in a hundred times.
  double value_at_risk(Index row) const {
    constexpr double student_quantile = 3.746947;
    const double a = volatilities_(row, 0);
    const double b = volatilities_(row, 1);
    const double c = -volatilities_(row, 2);
    return -student_quantile *
           std::sqrt((a * a + b * b + c * c + 2 * correlation * (a * b + a * c + b * c)) / 2);
  }

  /// Among the rows from `from` on, the one that a share of them is calmer than.
  Index row_at(double share, Index from) const {
    const std::vector<Index> order = maxpca::detail::sorted_indices(
        returns_.rows() - from,
        [&](Index a, Index b) { return value_at_risk(from + a) > value_at_risk(from + b); });
    return from + order[static_cast<std::size_t>(share * static_cast<double>(order.size()))];
  }

 private:
  MatrixXd returns_;
  MatrixXd volatilities_;
};

/// The quickest fit of the components, for tests of what does not depend on them.
inline maxpca::AnalysisOptions quick_options() {
  maxpca::AnalysisOptions options;
  options.rank = 1;
  options.starts = 1;
  options.hops = 0;
  return options;
}

inline maxpca::RiskOptions under(const maxpca::Conditions& at,
                                 std::optional<maxpca::Conditions> versus = {}) {
  maxpca::RiskOptions options;
  options.at = at;
  options.versus = std::move(versus);
  return options;
}

}  // namespace support
