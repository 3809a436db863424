#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/detail/random.hpp>

namespace maxpca::detail {

/// Draws a severity given that a variable passes its level, by rejection. The density of that is
/// the severity's own times the chance of passing. Both are monotone in each of some narrow cells,
/// so their values at a cell's ends bound it.
class PassingSeverity {
 public:
  using Density = double (*)(double);

  struct Draw {
    double severity;
    double chance;  ///< Of passing at that severity.
  };

  /// The cells begin at `least`, and reach `most`.
  template <typename Passing>
  PassingSeverity(double least, double most, double width, Density density, Passing passing)
      : least_(least),
        width_(width),
        density_(density),
        ceilings_(ceilings(most, passing)),
        cell_(ceilings_) {}

  /// `passing` is the constructor's.
  template <typename Passing>
  Draw operator()(Passing passing, Random& random) const {
    for (;;) {
      const Index cell = cell_(random);
      const double severity = edge(cell) + width_ * random.uniform();
      const double chance = passing(severity);
      if (random.uniform() * at(ceilings_, cell) < density_(severity) * chance) {
        return {severity, chance};
      }
    }
  }

 private:
  double edge(Index cell) const { return least_ + width_ * static_cast<double>(cell); }

  template <typename Passing>
  std::vector<double> ceilings(double most, Passing passing) const {
    std::vector<double> bounds;
    for (Index cell = 0; edge(cell) < most; ++cell) {
      const double low = edge(cell);
      const double high = edge(cell + 1);
      bounds.push_back(std::max(density_(low), density_(high)) *
                       std::max(passing(low), passing(high)));
    }
    return bounds;
  }

  double least_;
  double width_;
  Density density_;
  std::vector<double> ceilings_;
  WeightedChoice cell_;
};

}  // namespace maxpca::detail
