#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The log-likelihood of some trials at a chance of success.
inline double binomial_log_likelihood(double successes, double failures, double chance) {
  return (successes > 0 ? successes * std::log(chance) : 0) +
         (failures > 0 ? failures * std::log1p(-chance) : 0);
}

/// The same at the best chance.
inline double binomial_log_likelihood(double successes, double failures) {
  return binomial_log_likelihood(successes, failures, successes / (successes + failures));
}

/// The chance that one needless parameter gains so much log-likelihood.
inline double chance_of_gain(double gain) {
  return 2 * normal_tail(std::sqrt(std::max(0.0, 2 * gain)));
}

/// Kupiec's test that some rows are breaches with a chance.
inline double count_test(const std::vector<char>& breaches, double chance) {
  const auto count = static_cast<double>(std::count(breaches.begin(), breaches.end(), 1));
  const double others = static_cast<double>(breaches.size()) - count;
  return chance_of_gain(binomial_log_likelihood(count, others) -
                        binomial_log_likelihood(count, others, chance));
}

/// Christoffersen's test that a breach is as likely after a breach as after any other row.
inline double independence_test(const std::vector<char>& breaches) {
  double pairs[2][2] = {};
  for (std::size_t i = 1; i < breaches.size(); ++i)
    ++pairs[breaches[i - 1] != 0 ? 1 : 0][breaches[i] != 0 ? 1 : 0];
  return chance_of_gain(
      binomial_log_likelihood(pairs[0][1], pairs[0][0]) +
      binomial_log_likelihood(pairs[1][1], pairs[1][0]) -
      binomial_log_likelihood(pairs[0][1] + pairs[1][1], pairs[0][0] + pairs[1][0]));
}

}  // namespace maxpca::detail
