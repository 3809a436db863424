#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>

namespace maxpca {

/// One point of a variable's damage curve. The curve is straight between its points, and constant
/// beyond them. The name "*" stands for each variable that has no curve of its own.
///
///     const std::vector<maxpca::DamagePoint> town{{"Passau", 3000, 0}, {"Passau", 6000, 250}};
struct DamagePoint {
  std::string variable;    ///< One of the model's names, or `*`.
  double level;            ///< In the variable's own units.
  double loss;             ///< What a row with that value costs. It must not be negative.
  std::string place = {};  ///< Where it was written, for messages; or empty.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
