#pragma once

// Student's law, and the gamma law of its scale. Both keep their precision far into the tails.

#include <algorithm>
#include <cmath>

#include <maxpca/detail/normal.hpp>

namespace maxpca::detail {

/// log Γ(x) for x > 0, by Stirling's series. std::lgamma writes a global sign, so threads race.
inline double log_gamma(double x) {
  double product = 1;
  for (; x < 16; ++x) product *= x;
  const double series =
      polynomial(1 / (x * x), 1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188) / x;
  return (x - 0.5) * std::log(x) - x + 0.5 * std::log(2 * pi) + series - std::log(product);
}

/// 1 / (1 + a₁ / (1 + a₂ / (1 + …))) with aₙ = term(n), by Lentz's method.
template <typename Term>
double continued_fraction(Term term) {
  const auto not_zero = [](double x) { return x == 0 ? 1e-300 : x; };
  double value = 1;
  double upper = 1;
  double lower = 0;
  for (int n = 1; n < 2000; ++n) {
    const double a = term(n);
    upper = not_zero(1 + a / upper);
    lower = 1 / not_zero(1 + a * lower);
    value *= upper * lower;
    if (std::abs(upper * lower - 1) < 1e-15) break;
  }
  return 1 / value;
}

/// The normal score of x under the gamma law of a shape: the z with P(Z ≤ z) = P(G ≤ x).
inline double gamma_score(double x, double shape) {
  const double front = std::exp(shape * std::log(x) - x - log_gamma(shape));
  if (x < shape + 1) {
    double term = 1 / shape;
    double sum = term;
    for (int n = 1; term > 1e-16 * sum; ++n) sum += term *= x / (shape + n);
    return -normal_level(front * sum);
  }
  const double first = x + 1 - shape;
  const auto term = [&](int n) {
    return n * (shape - n) / ((first + 2 * n - 2) * (first + 2 * n));
  };
  return normal_level(front / first * continued_fraction(term));
}

/// The regularised incomplete beta function I_x(a, b), given x and y = 1 − x.
inline double incomplete_beta(double x, double y, double a, double b) {
  if (x > (a + 1) / (a + b + 2)) return 1 - incomplete_beta(y, x, b, a);
  const auto term = [&](int n) {
    const int m = n / 2;
    return x * (n % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) / ((a + n - 1) * (a + n));
  };
  const double log_beta = log_gamma(a) + log_gamma(b) - log_gamma(a + b);
  return std::exp(a * std::log(x) + b * std::log(y) - log_beta) / a * continued_fraction(term);
}

/// P(T > t).
inline double student_tail(double t, double freedom) {
  const double ratio = t * t / freedom;
  const double beyond =
      0.5 * incomplete_beta(1 / (1 + ratio), 1 / (1 + 1 / ratio), freedom / 2, 0.5);
  return t > 0 ? beyond : 1 - beyond;
}

/// The t with P(T > t) = chance. A chance below 10⁻¹⁴⁰ counts as that, since t² would overflow.
inline double student_level(double chance, double freedom) {
  if (chance > 0.5) return -student_level(1 - chance, freedom);
  if (chance == 0.5) return 0;
  if (chance <= 0) return HUGE_VAL;
  const double target = std::log(std::max(chance, 1e-140));
  const double log_peak =
      log_gamma((freedom + 1) / 2) - log_gamma(freedom / 2) - 0.5 * std::log(pi * freedom);
  // Newton's method on log P against log t, which is concave.
  double t = normal_level(std::exp(target));
  for (int step = 0; step < 100; ++step) {
    const double log_tail = std::log(student_tail(t, freedom));
    const double log_density = log_peak - (freedom + 1) / 2 * std::log1p(t * t / freedom);
    const double change = (log_tail - target) * std::exp(log_tail - log_density) / t;
    t *= std::exp(std::min(change, 10.0));
    if (std::abs(change) < 1e-10) break;
  }
  return t;
}

}  // namespace maxpca::detail
