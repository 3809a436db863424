#pragma once

// Experiments on margins whose true levels are known, for the tests and the benchmarks.

#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/risk/level_table.hpp>

#include "support/catalogues.hpp"

namespace support {

/// The level that a generalised Pareto variable of unit scale passes with a chance.
inline double pareto_level(double shape, double chance) {
  return (std::pow(chance, -shape) - 1) / shape;
}

/// A generalised Pareto column for each shape, joined by a Gaussian copula.
inline MatrixXd pareto_sample(Index rows, const std::vector<double>& shapes, double correlation,
                              std::uint64_t seed) {
  MatrixXd sample =
      elliptical_sample(rows, static_cast<Index>(shapes.size()), correlation, 0, seed);
  for (Index cell = 0; cell < sample.size(); ++cell) {
    sample(cell) = pareto_level(shapes[static_cast<std::size_t>(cell / rows)],
                                plain_normal_tail(sample(cell)));
  }
  return sample;
}

/// Student's law with four degrees of freedom has its levels in closed form.
inline double student4_level(double chance) {
  const double root = std::sqrt(4 * chance * (1 - chance));
  return 2 * std::sqrt(std::cos(std::acos(root) / 3) / root - 1);
}

inline double root_mean_square(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += value * value;
  return std::sqrt(sum / static_cast<double>(values.size()));
}

inline maxpca::Margins margins_of(const MatrixXd& data, bool lone = false) {
  maxpca::MarginOptions options;
  options.missing = maxpca::Missing::mask;
  options.lone_tails = lone;
  return maxpca::Margins(data, options);
}

/// A model that treats its variables as independent, which has no bearing on their levels.
inline maxpca::DataModel model_of_levels(const MatrixXd& data, bool lone = false) {
  std::vector<maxpca::LawGroup> groups;
  for (Index k = 0; k < data.cols(); ++k) groups.push_back({{k}, {}, {{}}});
  maxpca::DataModel fitted = model_with_law(data, groups);
  if (lone) fitted.margins = margins_of(data, true);
  return fitted;
}

inline constexpr double rare_chance = 2e-4;

/// Three heavy tails and twelve light ones.
inline std::vector<double> two_kinds() {
  std::vector<double> shapes(15, -0.2);
  std::fill_n(shapes.begin(), 3, 0.35);
  return shapes;
}

/// The median of the rare level over its truth, among the variables of one shape.
inline double median_level_ratio(const std::vector<double>& shapes, double shape,
                                 std::uint64_t samples, bool lone = false) {
  std::vector<double> ratios;
  for (std::uint64_t seed = 1; seed <= samples; ++seed) {
    const maxpca::Margins margins = margins_of(pareto_sample(3000, shapes, 0.3, seed), lone);
    for (Index k = 0; k < margins.variables(); ++k) {
      if (shapes[static_cast<std::size_t>(k)] != shape) continue;
      ratios.push_back(margins[k].level(rare_chance) / pareto_level(shape, rare_chance));
    }
  }
  return median(ratios);
}

/// The root mean square of the share by which the rare level of one of four close gauges moves,
/// when its record is cut to each fifth in turn.
inline double move_of_cut_record(double shape, std::uint64_t samples, bool lone = false) {
  constexpr Index rows = 3000;
  constexpr Index kept = rows / 5;
  std::vector<double> moves;
  for (std::uint64_t seed = 1; seed <= samples; ++seed) {
    const MatrixXd data = pareto_sample(rows, std::vector(4, shape), 0.96, seed);
    const double whole = margins_of(data, lone)[0].level(rare_chance);
    for (Index first = 0; first < rows; first += kept) {
      MatrixXd cut = data;
      cut.col(0).head(first).fill(NAN);
      cut.col(0).tail(rows - first - kept).fill(NAN);
      moves.push_back(margins_of(cut, lone)[0].level(rare_chance) / whole - 1);
    }
  }
  return root_mean_square(moves);
}

struct Coverage {
  double held;   ///< The share of the intervals that hold the truth.
  double width;  ///< Their median length, over the truth.
};

inline Coverage level_coverage(const std::vector<double>& shapes, double correlation,
                               std::uint64_t samples, bool lone = false) {
  double held = 0;
  std::vector<double> widths;
  for (std::uint64_t seed = 1; seed <= samples; ++seed) {
    const auto fitted = model_of_levels(pareto_sample(3000, shapes, correlation, seed), lone);
    const auto table = maxpca::level_table(fitted, {1 / (rare_chance * *fitted.rows_per_year)});
    for (Index k = 0; k < table.levels.cols(); ++k) {
      const double truth = pareto_level(shapes[static_cast<std::size_t>(k)], rare_chance);
      held += table.low(0, k) <= truth && truth <= table.high(0, k) ? 1 : 0;
      widths.push_back((table.high(0, k) - table.low(0, k)) / truth);
    }
  }
  return {held / static_cast<double>(widths.size()), median(widths)};
}

/// The share of some samples in which any tail is said to misfit.
inline double share_of_alarms(std::uint64_t samples,
                              const std::function<MatrixXd(std::uint64_t)>& sample) {
  double alarms = 0;
  for (std::uint64_t seed = 1; seed <= samples; ++seed) {
    const maxpca::Margins margins = margins_of(sample(seed));
    bool any = false;
    for (Index k = 0; k < margins.variables(); ++k) {
      const auto& parts = margins[k].parts();
      any = any || parts.tail.misfit || (parts.opposite && parts.opposite->misfit);
    }
    alarms += any ? 1 : 0;
  }
  return alarms / static_cast<double>(samples);
}

/// The 99.999% value at risk of a short position over its truth, in a model of five falling shares.
inline double short_position_ratio(std::uint64_t seed) {
  maxpca::AnalysisOptions options;
  options.side = maxpca::Side::lower;
  const maxpca::Dataset returns(elliptical_sample(5000, 5, 0.5, 4, seed), numbered_names(5));
  const auto answer = maxpca::analyse(returns, 1, options)
                          .risk(maxpca::Question::sum_quantile({{"v0", -1}}, 0.99999));
  return -answer.value_at_risk->value / student4_level(1e-5);
}

/// Twelve storms a year come at random, each with a standard exponential strength. A storm lowers
/// the pressure, and raises the gusts a day later.
struct GustySeries {
  static constexpr double storms_per_year = 12;

  static double gust(double strength) { return 15 + 4 * strength; }
  static double pressure(double strength) { return 1000 - 7 * strength; }

  static maxpca::Dataset sample(Index years, std::uint64_t seed) {
    maxpca::detail::Random random = random_stream(seed);
    MatrixXd values(years * 1461 / 4, 2);
    for (Index day = 0; day < values.rows(); ++day) {
      values(day, 0) = 5 + 8 * random.uniform();
      values(day, 1) = 1015 + 4 * random.normal();
    }
    for (Index day = 0; day + 1 < values.rows(); ++day) {
      if (random.uniform() > storms_per_year / 365.25) continue;
      const double strength = random.exponential();
      values(day + 1, 0) = std::max(values(day + 1, 0), gust(strength) + 0.3 * random.normal());
      values(day, 1) = std::min(values(day, 1), pressure(strength) + 0.5 * random.normal());
    }
    maxpca::Dataset data(values, {"gust", "pressure"});
    for (Index day = 0; day < values.rows(); ++day) data.times.seconds.push_back(day * 86'400);
    return data;
  }

  /// The fitted return period of a storm over its true one, from forty years. The noise changes the
  /// truth by a few percent.
  static double period_ratio(double period, std::uint64_t seed) {
    maxpca::AnalysisOptions options;
    options.window = maxpca::days(5);
    options.low = {"pressure"};
    const double strength = std::log(storms_per_year * period);
    const auto both =
        maxpca::Question::all({{"gust", gust(strength)}, {"pressure", pressure(strength)}});
    return maxpca::analyse(sample(40, seed), 1, options).risk(both).return_period->value / period;
  }
};

}  // namespace support
