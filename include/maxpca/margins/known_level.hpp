#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>

namespace maxpca {

/// What the user knows of a variable from elsewhere, such as a point of an official flood curve.
///
///     const maxpca::KnownLevel flood{"Passau", 100, 8800};
///     const maxpca::KnownLevel limit{"Passau", HUGE_VAL, 20000};
struct KnownLevel {
  std::string variable;  ///< Its name.
  /// The level is passed once in so many years. Infinity makes it a bound that is never passed.
  double return_period;
  double level;  ///< In data units.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
