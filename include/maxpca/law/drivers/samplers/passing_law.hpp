#pragma once

#include <cmath>

#include <maxpca/law/detail/passing_severity.hpp>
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
        severity_(least_gumbel, beyond - std::log(chance), width, gumbel_density,
                  [this](double severity) { return passing(severity); }) {}

  Draw operator()(Random& random) const {
    const auto [severity, chance] = severity_([this](double own) { return passing(own); }, random);
    return {severity, normal_level(chance * random.uniform())};
  }

 private:
  static constexpr double width = 0.25;
  static constexpr double beyond = 16;  // The severities further out add 10⁻⁷ of the chance.

  double passing(double severity) const { return normal_tail(form_.normal(0, latent_, severity)); }

  Form form_;
  double latent_;
  PassingSeverity severity_;
};

}  // namespace maxpca::detail
