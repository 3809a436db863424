#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <maxpca/law/severity/severity.hpp>

namespace maxpca::detail {

/// Turns a row's severity and its correlated normals into the variables' normal scores: for each,
/// the z that a standard normal variable passes as rarely as the variable passes its value.
class ScoreMap {
 public:
  explicit ScoreMap(const Dependence& dependence) : dependence_(dependence), severity_(dependence) {
    if (dependence.family != Family::student) return;
    const double freedom = dependence.parameter;
    const double last = std::log1p(student_level(normal_tail(score_reach), freedom));
    student_.emplace(0, last, std::min(last / 1024, 1.0 / 32),
                     [&](double x) { return normal_level(student_tail(std::expm1(x), freedom)); });
  }

  /// Replaces the normals by the scores.
  void apply(double severity, Entries<double> row) const {
    static const Curve gumbel(-20, 20, 1.0 / 64, to_gumbel);
    const Curve& normal = normal_of_gumbel();
    const double effect = severity_.effect(severity);
    const double exponent = dependence_.parameter;
    if (dependence_.family == Family::student) {
      for (double& z : row) z = std::copysign((*student_)(std::log(1 + std::abs(z) * effect)), z);
    } else if (dependence_.family == Family::logistic) {
      for (double& z : row) z = normal(exponent * (gumbel(z) + effect));
    } else if (dependence_.family == Family::inverted) {
      for (double& z : row) z = -normal(exponent * (gumbel(-z) - effect));
    }
  }

  /// The normals that give some latent values, in the logistic and the inverted family.
  void invert(double severity, Entries<const double> latents, float* normals) const {
    const Curve& normal = normal_of_gumbel();
    const double effect = severity_.effect(severity);
    const double sign = dependence_.family == Family::inverted ? -1 : 1;
    for (const double latent : latents)
      *normals++ = static_cast<float>(sign * normal(sign * (latent - effect)));
  }

 private:
  static const Curve& normal_of_gumbel() {
    static const Curve table(-4.5, 90, 1.0 / 128, from_gumbel);
    return table;
  }

  Dependence dependence_;
  Severity severity_;
  std::optional<Curve> student_;
};

}  // namespace maxpca::detail
