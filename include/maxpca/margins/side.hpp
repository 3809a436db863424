#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <maxpca/detail/types.hpp>

namespace maxpca {

/// Which extremes are studied. The lower tail of x is the upper tail of −x.
enum class Side {
  upper,  ///< Large values are extreme, as for floods.
  lower   ///< Small values are extreme, as for losses among returns.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Side side) { return side == Side::upper ? "upper" : "lower"; }

namespace detail {

/// The values with their extremes on top. Only the lower tail needs a copy.
inline View<double> oriented(const Matrix<double>& values, Side side) {
  if (side == Side::upper) return values;
  return -values;
}

}  // namespace detail

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
