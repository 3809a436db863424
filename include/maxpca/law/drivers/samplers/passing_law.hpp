#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/law/drivers/form.hpp>

namespace maxpca::detail {

/// Draws a variable's severity and its normal, given that it passes the level of a chance. The
/// draws are exact, and take the same time however small the chance.
class PassingLaw {
 public:
  struct Draw {
    double severity;
    double normal;
  };

  PassingLaw(const Form& form, Index place, double chance)
      : form_(form.among({place})),
        latent_(form.latent(place, chance)),
        ceilings_(ceilings(chance)),
        cell_(ceilings_) {}

  Draw operator()(Random& random) const {
    for (;;) {
      const Index cell = cell_(random);
      const double severity = edge(cell) + width * random.uniform();
      const double chance = passing(severity);
      if (random.uniform() * at(ceilings_, cell) < gumbel_density(severity) * chance) {
        return {severity, normal_level(chance * random.uniform())};
      }
    }
  }

 private:
  static constexpr double width = 0.25;
  static double edge(Index cell) { return least_gumbel + width * static_cast<double>(cell); }

  double passing(double severity) const { return normal_tail(form_.normal(0, latent_, severity)); }

  /// For each cell of severities, a bound on their density. Both of its factors are monotone there.
  std::vector<double> ceilings(double chance) const {
    constexpr double beyond = 16;  // The severities further out add 10⁻⁷ of the chance.
    std::vector<double> bounds;
    for (Index cell = 0; edge(cell) < beyond - std::log(chance); ++cell) {
      const double low = edge(cell);
      const double high = edge(cell + 1);
      bounds.push_back(std::max(gumbel_density(low), gumbel_density(high)) *
                       std::max(passing(low), passing(high)));
    }
    return bounds;
  }

  Form form_;
  double latent_;
  std::vector<double> ceilings_;
  WeightedChoice cell_;
};

}  // namespace maxpca::detail
