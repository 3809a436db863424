#pragma once

// Laws whose joint chances are known exactly, for the tests and the benchmarks. The chances are
// closed forms, or plain integrals that share no code with the library.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <maxpca/risk/ask.hpp>
#include <maxpca/simulate/max_linear.hpp>

#include "paper/models.hpp"
#include "support/models.hpp"

namespace support {

inline double plain_normal_tail(double z) { return std::erfc(z / std::sqrt(2.0)) / 2; }

/// The x at which a falling function has a value.
inline double plain_inverse(const std::function<double(double)>& falling, double value) {
  double low = -30;
  double high = 30;
  for (int step = 0; step < 60; ++step) {
    (falling(std::sinh((low + high) / 2)) > value ? low : high) = (low + high) / 2;
  }
  return std::sinh(low);
}

/// That `needed` or more of `count` independent trials succeed.
inline double binomial_tail(int count, int needed, double chance) {
  double sum = 0;
  double ways = 1;
  for (int k = count; k >= needed; --k) {
    sum += ways * std::pow(chance, k) * std::pow(1 - chance, count - k);
    ways *= k / (count - k + 1.0);
  }
  return sum;
}

/// That `needed` of `count` standard normals with one correlation pass a level.
inline double gaussian_count_tail(int count, int needed, double correlation, double level) {
  double sum = 0;
  for (int step = -180; step <= 300; ++step) {
    const double common = step / 20.0;
    const double each =
        plain_normal_tail((level - std::sqrt(correlation) * common) / std::sqrt(1 - correlation));
    sum += std::exp(-common * common / 2) * binomial_tail(count, needed, each);
  }
  return sum / 20 / std::sqrt(2 * maxpca::detail::pi);
}

/// The mean of a function of √(χ²_ν / ν).
inline double mean_over_scale(double freedom, const std::function<double(double)>& function) {
  double sum = 0;
  double total = 0;
  for (int step = -800; step <= 60; ++step) {
    const double square = std::exp(step / 15.0);
    const double weight = std::pow(square * std::exp(-square), freedom / 2);
    total += weight;
    if (weight > 1e-60) sum += weight * function(std::sqrt(square));
  }
  return sum / total;
}

/// The same for Student's law, at the level with a marginal chance.
inline double student_count_tail(int count, int needed, double correlation, double freedom,
                                 double chance) {
  const auto tail = [&](double t) {
    return mean_over_scale(freedom, [&](double scale) { return plain_normal_tail(t * scale); });
  };
  const double level = plain_inverse(tail, chance);
  return mean_over_scale(freedom, [&](double scale) {
    return gaussian_count_tail(count, needed, correlation, level * scale);
  });
}

/// That all of `count` max-stable variables pass their levels of one chance, by inclusion and
/// exclusion. `coefficient` is the extremal coefficient of a subset, which is given by its bits.
inline double max_stable_all(int count, double chance,
                             const std::function<long double(unsigned)>& coefficient) {
  long double sum = 0;
  for (unsigned subset = 1; subset < 1U << count; ++subset) {
    int sign = 1;
    for (unsigned bits = subset; bits != 0; bits &= bits - 1) sign = -sign;
    sum += sign * std::expm1(coefficient(subset) * std::log1p(-static_cast<long double>(chance)));
  }
  return static_cast<double>(sum);
}

/// A law of five or more variables.
struct KnownLaw {
  std::string name;
  std::function<MatrixXd(Index rows, std::uint64_t seed)> sample;

  /// That the first `count` variables all pass their levels of one marginal chance.
  std::function<double(int count, double chance)> all;

  /// The level in data units that each variable passes with a chance.
  std::function<double(double chance)> level;
};

inline double frechet_level(double chance) { return -1 / std::log1p(-chance); }
inline double plain_normal_level(double chance) { return plain_inverse(plain_normal_tail, chance); }

/// With `freedom` 0 the rows are Gaussian.
inline MatrixXd elliptical_sample(Index rows, Index variables, double correlation, int freedom,
                                  std::uint64_t seed) {
  auto random = random_stream(seed);
  MatrixXd sample(rows, variables);
  for (Index i = 0; i < rows; ++i) {
    double square = freedom == 0 ? 1 : 0;
    for (int term = 0; term < freedom; ++term) square += std::pow(random.normal(), 2) / freedom;
    const double common = std::sqrt(correlation) * random.normal();
    for (Index k = 0; k < variables; ++k) {
      sample(i, k) = (common + std::sqrt(1 - correlation) * random.normal()) / std::sqrt(square);
    }
  }
  return sample;
}

inline KnownLaw gaussian_law(double correlation) {
  return {correlation == 0 ? "independent" : "Gaussian " + std::to_string(correlation).substr(0, 3),
          [=](Index rows, std::uint64_t seed) {
            return elliptical_sample(rows, 5, correlation, 0, seed);
          },
          [=](int count, double chance) {
            return gaussian_count_tail(count, count, correlation, plain_normal_level(chance));
          },
          plain_normal_level};
}

inline KnownLaw student_law(double correlation, int freedom) {
  const auto tail = [=](double t) {
    return mean_over_scale(freedom, [&](double scale) { return plain_normal_tail(t * scale); });
  };
  return {"Student " + std::to_string(freedom),
          [=](Index rows, std::uint64_t seed) {
            return elliptical_sample(rows, 5, correlation, freedom, seed);
          },
          [=](int count, double chance) {
            return student_count_tail(count, count, correlation, freedom, chance);
          },
          [=](double chance) { return plain_inverse(tail, chance); }};
}

inline KnownLaw logistic_law(double exponent) {
  const auto coefficient = [=](unsigned subset) {
    long double size = 0;
    for (; subset != 0; subset &= subset - 1) ++size;
    return std::pow(size, static_cast<long double>(exponent));
  };
  return {"logistic " + std::to_string(exponent).substr(0, 3),
          [=](Index rows, std::uint64_t seed) {
            return maxpca::sample_logistic(5, exponent, rows, seed);
          },
          [=](int count, double chance) { return max_stable_all(count, chance, coefficient); },
          frechet_level};
}

/// One over logistic variables. Its margins are exponential.
inline KnownLaw inverted_logistic_law(double exponent) {
  return {"inverted logistic " + std::to_string(exponent).substr(0, 3),
          [=](Index rows, std::uint64_t seed) -> MatrixXd {
            return maxpca::sample_logistic(5, exponent, rows, seed).cwiseInverse();
          },
          [=](int count, double chance) { return std::pow(chance, std::pow(count, exponent)); },
          [](double chance) { return -std::log(chance); }};
}

/// The rows of `coefficients` add up to 1.
inline KnownLaw max_linear_law(const std::string& name, const MatrixXd& coefficients) {
  const auto coefficient = [=](unsigned subset) {
    long double sum = 0;
    for (Index l = 0; l < coefficients.cols(); ++l) {
      double largest = 0;
      for (Index k = 0; subset >> k != 0; ++k) {
        if ((subset >> k & 1U) != 0) largest = std::max(largest, coefficients(k, l));
      }
      sum += largest;
    }
    return sum;
  };
  return {name,
          [=](Index rows, std::uint64_t seed) {
            return maxpca::sample_max_linear(coefficients, rows, seed);
          },
          [=](int count, double chance) { return max_stable_all(count, chance, coefficient); },
          frechet_level};
}

/// The first three variables share no factor, but the others link them.
inline KnownLaw sparse_max_linear_law() {
  return max_linear_law(
      "max-linear with zeros",
      MatrixXd{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0.5, 0.5, 0}, {0, 0.3, 0.7}, {0.4, 0.2, 0.4}});
}

inline std::vector<std::string> numbered_names(Index count) {
  std::vector<std::string> names;
  for (Index k = 0; k < count; ++k) names.push_back("v" + std::to_string(k));
  return names;
}

/// A model for questions of risk, on which its one component has no bearing.
inline maxpca::DataModel risk_model(const MatrixXd& data, std::uint64_t seed = 1) {
  maxpca::DataModelOptions options;
  options.estimate.missing = maxpca::Missing::mask;
  options.fit.starts = 1;
  options.fit.hops = 0;
  options.fit.seed = seed;
  return maxpca::fit_data_model(data, numbered_names(data.cols()), 1, options);
}

/// One level for the first `count` of its variables.
inline std::vector<maxpca::NamedLevel> first_levels(Index count, maxpca::Level level) {
  std::vector<maxpca::NamedLevel> levels;
  for (const std::string& name : numbered_names(count)) levels.push_back({name, level});
  return levels;
}

inline double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace support
