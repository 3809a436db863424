#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <maxpca/margins/detail/tail_piece.hpp>

namespace maxpca::detail {

/// The shapes at which likelihoods and priors are tabulated, from −0.75 to 2.
struct ShapeGrid {
  static constexpr Index size = 111;
  static constexpr Index exponential = 30;
  static constexpr double step = 0.025;

  /// None is exactly 0, where the formulas have a special case.
  static double shape(Index node) { return step * static_cast<double>(node - exponential) + 1e-6; }

  using Table = std::array<float, size>;
};

/// The likelihood of a generalised Pareto shape at its best scale, for each shape of the grid.
class ShapeProfile {
 public:
  /// `excesses` begins with the largest. `censored` more are only known to pass that one. The
  /// log-likelihood counts `weight` times.
  ShapeProfile(std::vector<double> excesses, double weight, Index censored = 0)
      : unit_(excesses[excesses.size() / 2]) {
    constexpr double negligible = 16;       // In the log of the likelihood.
    constexpr double most_excesses = 2500;  // More would call for a finer grid.
    weight = std::min(weight, most_excesses / static_cast<double>(excesses.size()));
    for (double& excess : excesses) excess /= unit_;
    std::array<double, ShapeGrid::size> logs{};
    logs.fill(-HUGE_VAL);
    double peak = -HUGE_VAL;
    for (const Index direction : {1, -1}) {
      double scale = direction > 0 ? 1 : at(scales_, ShapeGrid::exponential);
      for (Index node = ShapeGrid::exponential - (direction > 0 ? 0 : 1);
           node >= 0 && node < ShapeGrid::size; node += direction) {
        const Sample sample{excesses, static_cast<double>(censored), ShapeGrid::shape(node)};
        at(scales_, node) = static_cast<float>(scale = sample.best_scale(scale));
        const double own = weight * sample.log_likelihood(scale);
        if (!std::isfinite(own)) continue;
        peak = std::max(peak, at(logs, node) = own);
        if (own < peak - negligible) break;
      }
    }
    for (Index node = 0; node < ShapeGrid::size && peak > -HUGE_VAL; ++node) {
      at(likelihood_, node) = static_cast<float>(std::exp(at(logs, node) - peak));
    }
  }

  /// Its peak is 1.
  const ShapeGrid::Table& likelihood() const { return likelihood_; }

  /// Whether the likelihood peaks within the grid.
  bool has_peak() const {
    const float inner = *std::max_element(likelihood_.begin() + 1, likelihood_.end() - 1);
    return inner > likelihood_.front() && inner > likelihood_.back();
  }

  /// The likelihood there must not be 0.
  ParetoTail tail(Index node) const {
    return {ShapeGrid::shape(node), unit_ * static_cast<double>(at(scales_, node))};
  }

 private:
  struct Sample {
    const std::vector<double>& excesses;
    double censored;
    double shape;

    /// By Newton's method. The score is convex and falls with the scale.
    double best_scale(double scale) const {
      constexpr double settled = 0.03;  // The error after such a step is about its square.
      const double largest = excesses.front();
      const double least = std::max(0.0, -shape * largest);
      scale = std::max(scale, 1.02 * least);
      for (int step = 0; step < 200; ++step) {
        double sum = 0;
        double slope = 0;
        for (const double y : excesses) {
          const double inverse = 1 / (scale + shape * y);
          sum += y * inverse;
          slope += y * inverse * inverse;
        }
        const double edge = 1 / (scale + shape * largest);
        const double score =
            (1 + shape) * sum + censored * largest * edge - static_cast<double>(excesses.size());
        const double change = score / ((1 + shape) * slope + censored * largest * edge * edge);
        const double room = scale - least;
        scale += std::max(change, -0.7 * room);
        if (!(std::abs(change) > settled * room)) break;
      }
      return scale;
    }

    double log_likelihood(double scale) const {
      const double theta = shape / scale;
      double sum = 0;
      for (std::size_t first = 0; first < excesses.size(); first += 8) {
        double product = 1;  // One logarithm serves eight factors.
        for (std::size_t i = first; i < std::min(first + 8, excesses.size()); ++i)
          product *= 1 + theta * excesses[i];
        sum += std::log(product);
      }
      return -static_cast<double>(excesses.size()) * std::log(scale) - (1 + 1 / shape) * sum -
             censored / shape * std::log1p(theta * excesses.front());
    }
  };

  double unit_;
  ShapeGrid::Table likelihood_{};
  ShapeGrid::Table scales_{};
};

}  // namespace maxpca::detail
