#pragma once

#include <cmath>
#include <vector>

#include <maxpca/law/drivers/learning/noise.hpp>
#include <maxpca/law/drivers/learning/parameters.hpp>

namespace maxpca::detail {

/// Simulated rows of the anchors' latent values, and how each of those moves with the parameters.
/// The values are less the constant lift / scale, which keeps their precision in floats.
class SimulatedRows {
 public:
  SimulatedRows(const SimulationNoise& noise, Index anchors, Index rows)
      : noise_(noise), latent_(rows, anchors), effects_(rows, anchors) {}

  Index rows() const { return latent_.rows(); }
  const float* latent(Index anchor) const { return &latent_(0, anchor); }
  /// The sum of the slopes that were given to `pull` since the last draw.
  const FitValues& gradient() const { return gradient_; }

  void draw(const FitValues& values, Random& random) {
    using Run = SimulationNoise::Run;
    values_ = values;
    gradient_ = {0, 0, values.gains, values.responses, values.shares};
    gradient_.gains.setZero();
    gradient_.responses.setZero();
    gradient_.shares.setZero();
    first_ = random.below(noise_.rows() - rows() + 1);
    pattern_ = noise_.pattern(values.gains, first_, rows());
    common_ = SimulationNoise::normals(rows(), random);
    std::vector<const float*> shared;
    for (Index l = 1; l < values.shares.cols(); ++l)
      shared.push_back(SimulationNoise::gumbels(rows(), random));
    anchors_.resize(static_cast<std::size_t>(latent_.cols()));
    for (Index a = 0; a < latent_.cols(); ++a) {
      Anchor& anchor = at(anchors_, a);
      anchor.own = SimulationNoise::normals(rows(), random);
      anchor.drivers.clear();

      for (Index l = 0; l < values.shares.cols(); ++l) {
        const float* run =
            l < size_of(shared) ? at(shared, l) : SimulationNoise::gumbels(rows(), random);
        if (values.shares(a, l) < negligible) continue;
        anchor.drivers.push_back({run, static_cast<float>(std::log(values.shares(a, l))), l});
      }
      const auto scale = static_cast<float>(values.responses(a, 1));
      SimulationNoise::Column effects(&effects_(0, a), rows());
      SimulationNoise::effects(anchor.drivers, scale, entries(effects));
      SimulationNoise::Column(&latent_(0, a), rows()) =
          (effects + 1.0F) * (Run(&pattern_.normals(0, a), rows()) +
                              Run(common_, rows()) * static_cast<float>(values.common) +
                              Run(anchor.own, rows()) * static_cast<float>(values.own)) +
          effects * (static_cast<float>(values.responses(a, 0)) / scale);
    }
  }

  /// A row, and how steeply the misfit rises with an anchor's value in it.
  struct Slope {
    Index row;
    float slope;
  };

  /// Adds to the gradient what follows from some slopes.
  void pull(Index a, const std::vector<Slope>& slopes) {
    const Anchor& anchor = at(anchors_, a);
    const auto lift = static_cast<float>(values_.responses(a, 0));
    const auto scale = static_cast<float>(values_.responses(a, 1));
    float by_leading[most_patterns] = {};
    float by_pattern = 0;
    for (const auto [row, slope] : slopes) {
      float severity = least_gumbel;
      Index cause = 0;
      for (const DriverRun& driver : anchor.drivers) {
        const float value = driver.run[row] + driver.log_share;
        cause = value > severity ? driver.column : cause;
        severity = std::max(severity, value);
      }
      const float effect = effects_(row, a);
      const float lifted = slope * lift * effect / scale;
      const float by_normal = slope * (1 + effect);
      const float by_severity = slope * (scale * latent_(row, a) + lift);
      const float* leading = noise_.leading(first_ + row);
      for (Index k = 0; k < most_patterns; ++k) by_leading[k] += by_normal * leading[k];
      by_pattern += by_normal * pattern_.normals(row, a);
      gradient_.common += by_normal * values_.common * common_[row];
      gradient_.own += by_normal * values_.own * anchor.own[row];
      gradient_.responses(a, 0) += lifted;
      gradient_.responses(a, 1) += severity * by_severity - lifted;
      gradient_.shares(a, cause) += by_severity;
    }
    for (Index k = 0; k < noise_.patterns(); ++k) {
      const double loading = values_.gains(k) * noise_.loading(a, k) * pattern_.scales(a);
      gradient_.gains(k) += loading * (by_leading[k] - by_pattern * loading);
    }
  }

 private:
  static constexpr double negligible = 2e-4;  // A share that gives about one row of a draw.

  struct Anchor {
    const float* own = nullptr;
    std::vector<DriverRun> drivers;
  };

  const SimulationNoise& noise_;
  Matrix<float> latent_;
  Matrix<float> effects_;  // exp(scale · severity).
  FitValues values_;
  FitValues gradient_;
  Index first_ = 0;
  SimulationNoise::Pattern pattern_;
  const float* common_ = nullptr;
  std::vector<Anchor> anchors_;
};

}  // namespace maxpca::detail
