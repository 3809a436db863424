#pragma once

#include <optional>

#include <maxpca/law/detail/passing_severity.hpp>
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
      : severity_(dependence), latent_(severity_.latent_level(chance)) {
    if (!severity_.matters()) return;
    constexpr double width = 0.125;
    given_.emplace(-score_reach, score_reach, width, normal_density,
                   [this](double severity) { return passing(severity); });
  }

  Draw operator()(Random& random) const {
    const auto [severity, chance] =
        given_ ? (*given_)([this](double own) { return passing(own); }, random)
               : PassingSeverity::Draw{0, passing(0)};
    const double effect = severity_.effect(severity);
    return {severity, effect, severity_.normal(latent_, effect),
            normal_level(chance * random.uniform())};
  }

 private:
  double passing(double severity) const {
    return normal_tail(severity_.normal(latent_, severity_.effect(severity)));
  }

  Severity severity_;
  double latent_;
  std::optional<PassingSeverity> given_;  // Empty where the severity does nothing.
};

}  // namespace maxpca::detail
