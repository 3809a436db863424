#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include <maxpca/detail/curve.hpp>
#include <maxpca/law/detail/event.hpp>
#include <maxpca/law/severity/stable.hpp>
#include <maxpca/law/severity/variance_shares.hpp>

namespace maxpca::detail {

/// A law's quantiles as a function of their normal scores: the inverse of the increasing function
/// `score_of`. The law's bulk is near `centre`.
inline Curve quantile_curve(const std::function<double(double)>& score_of, double centre,
                            double width) {
  constexpr double spacing = 1.0 / 32;
  std::vector<std::pair<double, double>> points{{score_of(centre), centre}};
  for (const double direction : {-1.0, 1.0}) {
    auto [score, x] = points.front();
    for (double step = width * spacing / 2; direction * score < score_reach + spacing;) {
      const double next = score_of(x += direction * step);
      step *= std::clamp(spacing / 2 / std::abs(next - score), 0.5, 1.5);
      points.emplace_back(score = next, x);
    }
  }
  std::sort(points.begin(), points.end());
  auto upper = points.begin() + 1;
  return {-score_reach, score_reach, spacing, [&](double score) {
            while (upper->first < score) ++upper;
            const auto lower = upper - 1;
            const double share = (score - lower->first) / (upper->first - lower->first);
            return lower->second + share * (upper->second - lower->second);
          }};
}

/// The table of log χ²_ν / ν for Student's family, or else of the log of a positive stable law. It
/// takes milliseconds to make and many laws share it, so each is made once.
inline const Curve& mixing_table(bool student, double parameter) {
  static std::mutex mutex;
  static std::map<std::pair<bool, double>, Curve> tables;
  const std::pair key(student, parameter);
  {
    const std::lock_guard<std::mutex> lock(mutex);
    if (const auto found = tables.find(key); found != tables.end()) return found->second;
  }
  const auto make = [&] {
    if (student) {
      const double shape = parameter / 2;
      return quantile_curve([&](double s) { return gamma_score(shape * std::exp(s), shape); }, 0,
                            1 / std::sqrt(shape));
    }
    const PositiveStable law(parameter);
    return quantile_curve([&](double s) { return law.score(s); }, law.centre(), law.width());
  };
  Curve table = make();
  const std::lock_guard<std::mutex> lock(mutex);
  return tables.emplace(key, std::move(table)).first->second;
}

/// g(z) = −log(−log Φ(z)), which turns a normal variable into a Gumbel one.
inline double to_gumbel(double z) {
  return -std::log(z > 0 ? -std::log1p(-normal_tail(z)) : -std::log(normal_tail(-z)));
}

inline double from_gumbel(double x) {
  const double rate = std::exp(-x);
  return x > 0 ? normal_level(-std::expm1(-rate)) : -normal_level(std::exp(-rate));
}

/// What a row's severity V, a standard normal number, does to a variable. The variable's latent
/// value is an increasing function of a standard normal Z, which is correlated with those of the
/// other variables:
///
///     gaussian   Z
///     student    Z / √W(V)               for W ~ χ²_ν / ν
///     logistic   g(Z) + log S(V)         for S positive stable
///     inverted   −g(−Z) − log S(−V)
class Severity {
 public:
  explicit Severity(const Dependence& dependence)
      : family_(dependence.family),
        parameter_(dependence.parameter),
        table_(matters() ? &mixing_table(family_ == Family::student, parameter_) : nullptr) {}

  bool matters() const { return family_ != Family::gaussian; }

  /// The latent value that is passed with a chance.
  double latent_level(double chance) const {
    switch (family_) {
      case Family::student:
        return student_level(chance, parameter_);
      case Family::logistic:
        return -std::log(-std::log1p(-chance)) / parameter_;
      case Family::inverted:
        return std::log(-std::log(chance)) / parameter_;
      default:
        return normal_level(chance);
    }
  }

  /// The factor or the shift that a severity gives to the latent values of its row.
  double effect(double severity) const {
    switch (family_) {
      case Family::student:
        return std::exp(-0.5 * (*table_)(-severity));
      case Family::logistic:
        return (*table_)(severity);
      case Family::inverted:
        return -(*table_)(-severity);
      default:
        return 0;
    }
  }

  /// The Z that gives a latent value.
  double normal(double latent, double effect) const {
    if (std::isinf(latent)) return latent;
    switch (family_) {
      case Family::student:
        return latent / effect;
      case Family::logistic:
        return from_gumbel(latent - effect);
      case Family::inverted:
        return -from_gumbel(effect - latent);
      default:
        return latent;
    }
  }

 private:
  Family family_;
  double parameter_;
  const Curve* table_;
};

}  // namespace maxpca::detail
