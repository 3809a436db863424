#pragma once

// The standard normal law, in terms of its upper tail, which keeps its precision far out.

#include <algorithm>
#include <cmath>

#include <maxpca/detail/curve.hpp>
#include <maxpca/detail/random.hpp>

namespace maxpca::detail {

inline double normal_density(double z) { return 0.3989422804014327 * std::exp(-0.5 * z * z); }

/// P(Z > z).
inline double normal_tail(double z) { return 0.5 * std::erfc(0.7071067811865476 * z); }

/// The same from a table where that is right to five digits. Below 0 it is right to seven.
inline double quick_normal_tail(double z) {
  static const Curve table(-8.5, 4, 1.0 / 1024, normal_tail);
  return z < 4 ? table(z) : normal_tail(z);
}

/// c₀ + c₁ x + c₂ x² + ….
template <typename... Higher>
constexpr double polynomial([[maybe_unused]] double x, double constant, Higher... higher) {
  if constexpr (sizeof...(higher) == 0) {
    return constant;
  } else {
    return constant + x * polynomial(x, higher...);
  }
}

/// The z with P(Z > z) = chance, to 16 digits. The coefficients are Wichura's (1988, AS 241).
inline double normal_level(double chance) {
  const double centred = 0.5 - chance;
  if (std::abs(centred) <= 0.425) {
    const double r = 0.180625 - centred * centred;
    return centred *
           polynomial(r, 3.387132872796366608, 133.14166789178437745, 1971.5909503065514427,
                      13731.693765509461125, 45921.953931549871457, 67265.770927008700853,
                      33430.575583588128105, 2509.0809287301226727) /
           polynomial(r, 1.0, 42.313330701600911252, 687.1870074920579083, 5394.1960214247511077,
                      21213.794301586595867, 39307.89580009271061, 28729.085735721942674,
                      5226.495278852545925);
  }
  const double smaller = std::min(chance, 1 - chance);
  if (smaller <= 0) return std::copysign(HUGE_VAL, centred);
  const double r = std::sqrt(-std::log(smaller));
  const double size =
      r <= 5
          ? polynomial(r - 1.6, 1.42343711074968357734, 4.6303378461565452959,
                       5.7694972214606914055, 3.64784832476320460504, 1.27045825245236838258,
                       0.24178072517745061177, 0.0227238449892691845833, 7.7454501427834140764e-4) /
                polynomial(r - 1.6, 1.0, 2.05319162663775882187, 1.6763848301838038494,
                           0.68976733498510000455, 0.14810397642748007459, 0.0151986665636164571966,
                           5.475938084995344946e-4, 1.05075007164441684324e-9)
          : polynomial(r - 5, 6.6579046435011037772, 5.4637849111641143699, 1.7848265399172913358,
                       0.29656057182850489123, 0.026532189526576123093, 0.0012426609473880784386,
                       2.71155556874348757815e-5, 2.01033439929228813265e-7) /
                polynomial(r - 5, 1.0, 0.59983220655588793769, 0.13692988092273580531,
                           0.0148753612908506148525, 7.868691311456132591e-4,
                           1.8463183175100546818e-5, 1.4215117583164458887e-7,
                           2.04426310338993978564e-15);
  return std::copysign(size, centred);
}

/// The same from a table, where that is right to five digits.
inline double quick_normal_level(double chance) {
  constexpr double edge = 1.0 / 64;
  static const Curve table(edge, 1 - edge, 1.0 / 4096, normal_level);
  return std::abs(chance - 0.5) < 0.5 - edge ? table(chance) : normal_level(chance);
}

/// A standard normal draw from one uniform number, which is quicker than Random::normal.
inline double draw_normal(Random& random) { return normal_level(random.uniform()); }

/// The standard normal law cut to an interval, whose ends may be infinite.
class CutNormal {
 public:
  CutNormal(double low, double high) : mirrored_(high < -low) {
    // The interval is turned to lie mostly above 0, where tails are precise.
    low_ = mirrored_ ? -high : low;
    high_ = mirrored_ ? -low : high;
    beyond_ = high_ < HUGE_VAL ? normal_tail(high_) : 0;
    mass_ = normal_tail(low_) - beyond_;
    if (!(mass_ > 1e-290)) mass_ = 0;
  }

  /// The chance of the interval. The other members need it to be positive.
  double mass() const { return mass_; }

  /// The value below which a share of the cut law lies.
  double quantile(double share) const {
    const double z = normal_level(beyond_ + mass_ * (mirrored_ ? share : 1 - share));
    const double inside = std::clamp(z, std::max(low_, -38.0), std::min(high_, 38.0));
    return mirrored_ ? -inside : inside;
  }

  struct Moments {
    double mean;
    double variance;
  };

  Moments moments() const {
    const double at_low = low_ > -HUGE_VAL ? normal_density(low_) / mass_ : 0;
    const double at_high = high_ < HUGE_VAL ? normal_density(high_) / mass_ : 0;
    const double mean = at_low - at_high;
    const double square =
        1 + (at_low > 0 ? low_ * at_low : 0) - (at_high > 0 ? high_ * at_high : 0);
    return {mirrored_ ? -mean : mean, std::clamp(square - mean * mean, 1e-6, 1.0)};
  }

 private:
  bool mirrored_;
  double low_;
  double high_;
  double beyond_;
  double mass_;
};

}  // namespace maxpca::detail
