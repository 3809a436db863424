#pragma once

#include <algorithm>
#include <vector>

namespace maxpca::detail {

/// The exact minimum, over a window around the present t, of Σ weight · |max(rest, t · slope) −
/// target|. That is the loss as a function of any one entry of B or W. It is piecewise linear but
/// not convex, so the search sorts its kinks and sweeps over them.
class LineSearch {
 public:
  /// Begins a new sum. `unit` is the size of a large entry.
  void begin(double present, double unit) {
    present_ = present;
    low_ = std::max(0.0, 0.9 * present - 0.01 * unit);
    high_ = 1.1 * present + 0.01 * unit;
    slope_ = 0;
    kinks_.clear();
  }

  /// The window's upper end. A term with high() · slope ≤ rest is constant, and may be left out.
  double high() const { return high_; }

  void add(double weight, double rest, double slope, double target) {
    if (high_ * slope <= rest) return;
    if (target > rest) {
      add_kink(rest, slope, -weight * slope);
      add_kink(target, slope, 2 * weight * slope);
    } else {
      add_kink(rest, slope, weight * slope);
    }
  }

  /// The best t; the present one unless another is better by more than `margin`.
  double minimum(double margin) {
    kinks_.push_back({present_, 0});
    kinks_.push_back({high_, 0});
    std::sort(kinks_.begin(), kinks_.end(), [](Kink a, Kink b) { return a.at < b.at; });
    double at = low_;
    double value = 0;
    double best_at = low_;
    double best_value = 0;
    double present_value = 0;
    for (const Kink& kink : kinks_) {
      value += slope_ * (kink.at - at);
      at = kink.at;
      slope_ += kink.change;
      if (at == present_) present_value = value;
      if (value < best_value) {
        best_value = value;
        best_at = at;
      }
    }
    return best_value < present_value - margin ? best_at : present_;
  }

 private:
  struct Kink {
    double at;
    double change;
  };

  /// The sum's slope changes by `change` where t · slope reaches `level`.
  void add_kink(double level, double slope, double change) {
    if (level <= low_ * slope) {
      slope_ += change;
    } else if (level < high_ * slope) {
      kinks_.push_back({level / slope, change});
    }
  }

  double present_ = 0;
  double low_ = 0;
  double high_ = 0;
  double slope_ = 0;
  std::vector<Kink> kinks_;
};

}  // namespace maxpca::detail
