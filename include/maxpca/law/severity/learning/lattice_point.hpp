#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <vector>

#include <maxpca/law/dependence.hpp>

namespace maxpca::detail {

/// A point on the lattice of dependences that a calibration chooses from.
struct LatticePoint {
  static constexpr int strongest = 32;
  static constexpr int loosest = 32;

  /// The strength of the logistic law itself, or of the inverted one: all of the correlation comes
  /// from the severity.
  static constexpr int pure = strongest + 1;

  Family family = Family::gaussian;
  int strength = 0;   ///< Of the severity. All families meet at 0, in the Gaussian one.
  int looseness = 0;  ///< At 0 the law keeps the mean correlation of the normal scores.

  bool operator<(const LatticePoint& other) const {
    return std::tie(family, strength, looseness) <
           std::tie(other.family, other.strength, other.looseness);
  }

  /// The dependence for a group whose scores have a mean correlation, if there is one. A step of
  /// looseness widens the mean distance 1 − r by 2.5%.
  std::optional<Dependence> dependence(double mean_correlation) const {
    // A logistic severity explains the share 1 − exponent^power of the scores' variance, within
    // 0.01.
    constexpr double power = 1.73;
    // Strengths lie closer together near 0, where the weak ones of most records are.
    constexpr double crowding = 1.5;
    constexpr double exponent_range = 0.9;  // The strongest logistic exponent is then 0.1.
    constexpr double step = 0.025;
    constexpr double rounded_to_zero = -0.03;  // A mean correlation of about one step below 0.
    if (strength == pure) {
      const double exponent = std::round(1000 * std::pow(1 - mean_correlation, 1 / power)) / 1000;
      if (!(exponent >= 0.05 && exponent <= 0.995)) return std::nullopt;
      return Dependence{family, exponent, 0, 0};
    }
    const double size = std::pow(static_cast<double>(strength) / strongest, crowding);
    const bool shifts = family == Family::logistic || family == Family::inverted;
    Dependence result{family, shifts                      ? 1 - exponent_range * size
                              : family == Family::student ? 1 / size
                                                          : 0};
    const double explained = shifts ? 1 - std::pow(result.parameter, power) : 0;
    const double widening = std::exp(step * looseness) / (1 - explained);
    if (widening <= 1) {
      result.pattern = widening;
      result.common = 1 - widening;
      return result;
    }
    const double target = 1 - widening * (1 - mean_correlation);
    if (mean_correlation <= 0 || target < rounded_to_zero) return std::nullopt;
    result.pattern = std::max(0.0, target / mean_correlation);
    return result;
  }

  /// The laws of one parameter that keep the mean correlation.
  static std::vector<LatticePoint> plain() {
    std::vector<LatticePoint> found = textbook();
    for (const Family kind : {Family::student, Family::logistic, Family::inverted}) {
      for (int s = 1; s <= strongest; ++s) found.push_back({kind, s, 0});
    }
    return found;
  }

  /// The laws that the mean correlation fixes alone.
  static std::vector<LatticePoint> textbook() {
    return {{}, {Family::logistic, pure, 0}, {Family::inverted, pure, 0}};
  }

  /// The law whose upper tail is this one's lower tail.
  LatticePoint mirrored() const {
    if (family == Family::logistic) return {Family::inverted, strength, looseness};
    return {family == Family::inverted ? Family::logistic : family, strength, looseness};
  }

  /// The points of the lattice that are at most `reach` steps of `stride` away.
  std::vector<LatticePoint> around(int stride, int reach) const {
    std::vector<LatticePoint> found;
    if (strength == pure) return found;
    for (const Family kind : {Family::student, Family::logistic, Family::inverted}) {
      if (family != Family::gaussian && kind != family) continue;
      for (int s = strength - reach * stride; s <= strength + reach * stride; s += stride) {
        for (int l = looseness - reach * stride; l <= looseness + reach * stride; l += stride) {
          if (s < 0 || s > strongest || std::abs(l) > loosest) continue;
          found.push_back({s == 0 ? Family::gaussian : kind, s, l});
        }
      }
    }
    return found;
  }
};

}  // namespace maxpca::detail
