#pragma once

#include <cmath>
#include <cstdio>
#include <limits>
#include <stdexcept>
#include <string>
#include <type_traits>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

template <typename Part>
std::string to_text(const Part& part) {
  if constexpr (std::is_floating_point_v<Part>) {
    if (std::isnan(part)) return "NaN";
    char digits[32];
    std::snprintf(digits, sizeof digits, "%g", static_cast<double>(part));
    return digits;
  } else if constexpr (std::is_integral_v<Part>) {
    return std::to_string(part);
  } else {
    return part;
  }
}

/// Texts and numbers, joined.
template <typename... Parts>
std::string join(Parts... parts) {
  std::string text;
  (text.append(to_text(parts)), ...);
  return text;
}

/// Throws std::invalid_argument with the joined parts, which state the rule, unless it holds.
template <typename... Parts>
void require(bool holds, Parts... parts) {
  if (!holds) throw std::invalid_argument(join(parts...));
}

inline void check_rank(Index rank, Index variables) {
  require(rank >= 1 && rank <= variables, "rank must be between 1 and the number of variables (",
          variables, "), got ", rank);
}

inline void check_variable(Index variable, Index variables) {
  require(variable >= 0 && variable < variables, "a variable's index must be between 0 and ",
          variables - 1, ", got ", variable);
}

inline void check_at_least(Index value, Index least, const char* name) {
  require(value >= least, name, " must be at least ", least, ", got ", value);
}

inline void check_columns(Index columns, Index expected, const char* name) {
  require(columns == expected, name, " must have ", expected,
          " columns (a row is an observation), got ", columns);
}

/// Throws at the first entry that is not `valid`, and names its place.
template <typename Scalar, typename Predicate>
void check_entries(const View<Scalar>& matrix, const char* name, const char* rule,
                   Predicate valid) {
  for (Index column = 0; column < matrix.cols(); ++column) {
    const Scalar* entries = matrix.data() + column * matrix.outerStride();
    for (Index row = 0; row < matrix.rows(); ++row) {
      if (valid(entries[row])) continue;
      throw std::invalid_argument(join(name, " must be ", rule, ", got ", entries[row], " at row ",
                                       row, ", column ", column, " (counting from 0)"));
    }
  }
}

template <typename Scalar>
void check_non_negative(const View<Scalar>& matrix, const char* name) {
  check_entries<Scalar>(matrix, name, "finite and non-negative", [](Scalar entry) {
    return entry >= 0 && entry <= std::numeric_limits<Scalar>::max();
  });
}

}  // namespace maxpca::detail
