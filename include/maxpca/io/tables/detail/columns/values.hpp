#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace maxpca::io::detail {

/// The numbers of one column; NaN where a cell holds none.
struct Values {
  const double* first = nullptr;
  std::size_t size = 0;

  const double* begin() const { return first; }
  const double* end() const { return first + size; }
  double operator[](std::size_t row) const { return first[row]; }
};

/// Whether every number passes `test`; gaps do not count.
template <class Test>
bool all_numbers(Values values, Test test) {
  return std::all_of(values.begin(), values.end(),
                     [&](double x) { return std::isnan(x) || test(x); });
}

/// Whether every step from a row to the next passes `test`; a step from or to a gap is NaN.
template <class Test>
bool all_steps(Values values, Test test) {
  return std::adjacent_find(values.begin(), values.end(),
                            [&](double a, double b) { return !test(b - a); }) == values.end();
}

inline bool whole_between(Values values, double least, double most) {
  return all_numbers(values,
                     [&](double x) { return x >= least && x <= most && x == std::floor(x); });
}

inline bool is_sorted(Values values) {
  return all_steps(values, [](double step) { return step >= 0; }) ||
         all_steps(values, [](double step) { return step <= 0; });
}

}  // namespace maxpca::io::detail
