#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/law/severity/severity.hpp>

namespace maxpca::detail {

/// Draws a row's severity and one variable's normal, given that the variable passes the level of a
/// chance. The draws are exact, and take the same time however small the chance.
class ExceedanceLaw {
 public:
  struct Draw {
    double severity;
    double effect;  ///< Of the severity.
    double level;   ///< What a normal must pass at this severity.
    double normal;
  };

  ExceedanceLaw(const Dependence& dependence, double chance)
      : severity_(dependence),
        latent_(severity_.latent_level(chance)),
        ceilings_(ceilings()),
        cell_(ceilings_) {}

  Draw operator()(Random& random) const {
    for (;;) {
      const Index cell = severity_.matters() ? cell_(random) : 0;
      const double severity = severity_.matters() ? edge(cell) + width * random.uniform() : 0;
      const double effect = severity_.effect(severity);
      const double level = severity_.normal(latent_, effect);
      const double chance = normal_tail(level);
      if (!severity_.matters() ||
          random.uniform() * at(ceilings_, cell) < normal_density(severity) * chance) {
        return {severity, effect, level, normal_level(chance * random.uniform())};
      }
    }
  }

 private:
  static constexpr double width = 0.125;

  static double edge(Index cell) { return width * static_cast<double>(cell) - score_reach; }

  /// For each cell of severities, a bound on their density. Both of its factors are monotone there.
  std::vector<double> ceilings() const {
    if (!severity_.matters()) return {1};
    const auto chance = [&](double severity) {
      return normal_tail(severity_.normal(latent_, severity_.effect(severity)));
    };
    std::vector<double> bounds;
    for (Index cell = 0; edge(cell) < score_reach; ++cell) {
      const double low = edge(cell);
      const double high = edge(cell + 1);
      bounds.push_back(std::max(normal_density(low), normal_density(high)) *
                       std::max(chance(low), chance(high)));
    }
    return bounds;
  }

  Severity severity_;
  double latent_;
  std::vector<double> ceilings_;
  WeightedChoice cell_;
};

}  // namespace maxpca::detail
