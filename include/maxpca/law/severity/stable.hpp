#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/student.hpp>

namespace maxpca::detail {

/// The positive stable law S with E exp(−t S) = exp(−t^α), which mixes independent variables into
/// the logistic law. By Kanter (1975), S^(α / (1 − α)) is A(U) / E for a uniform angle U on (0, π)
/// and an exponential E.
class PositiveStable {
 public:
  explicit PositiveStable(double alpha) : alpha_(alpha), power_(alpha / (1 - alpha)) {
    // Steps shrink where log A is steep. Angles beyond the last matter only where the series rules.
    const double last = power_ * series_begins() + 25;
    for (double angle = 0, log_a = log_kanter(1e-9); log_a < last;) {
      double step = std::min(pi / 128, (pi - angle) / 8);
      while (log_kanter(angle + step) > log_a + 0.15) step *= 0.7;
      nodes_.push_back({log_kanter(angle + step / 2), step / pi});
      angle += step;
      log_a = log_kanter(angle);
      rest_ = 1 - angle / pi;
    }
  }

  /// The normal score of log S = s: the z with P(Z ≤ z) = P(log S ≤ s).
  double score(double s) const {
    if (s > series_begins()) return normal_level(upper_tail(s));
    double below = 0;
    double above = rest_;
    for (const Node& node : nodes_) {
      const double exponent = node.log_a - power_ * s;
      const double chance = exponent < -25 ? 1 : exponent > 6 ? 0 : std::exp(-std::exp(exponent));
      below += node.weight * chance;
      above += node.weight * (1 - chance);
    }
    return below < above ? -normal_level(below) : normal_level(above);
  }

  /// Where the law of log S has its bulk, and about how wide that is.
  double centre() const { return nodes_.front().log_a / power_; }
  double width() const { return 1 / power_; }

 private:
  struct Node {
    double log_a;
    double weight;
  };

  double log_kanter(double angle) const {
    return (alpha_ * std::log(std::sin(alpha_ * angle)) - std::log(std::sin(angle))) /
               (1 - alpha_) +
           std::log(std::sin((1 - alpha_) * angle));
  }

  double series_begins() const { return 0.25 / alpha_; }

  /// P(log S > s) = Σ (−1)^(k + 1) Γ(k α) sin(π k α) e^(−k α s) / (π k!).
  double upper_tail(double s) const {
    double sum = 0;
    for (int k = 1;; ++k) {
      const double size = std::exp(log_gamma(k * alpha_) - log_gamma(k + 1) - k * alpha_ * s) / pi;
      sum += size * std::sin(pi * k * (1 - alpha_));
      if (size <= 1e-10 * sum) return sum;
    }
  }

  double alpha_;
  double power_;
  std::vector<Node> nodes_;
  double rest_ = 1;
};

}  // namespace maxpca::detail
