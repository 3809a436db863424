#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

namespace maxpca {

/// A quantity that the variables' laws change with, such as the global mean temperature.
///
///     const maxpca::Covariate warming{"gmst", {"1961", "1962", "1963"}, {0.06, 0.03, 0.05}};
struct Covariate {
  /// Time itself, in years.
  static Covariate time() { return {"time", {}, {}}; }

  std::string name;  ///< What messages call it.
  /// The year, month or day of each value, as in `1961`, `1961-04` or `1961-04-01`. They may reach
  /// beyond the record, so that questions can be asked about other years.
  std::vector<std::string> times;
  std::vector<double> values;  ///< One for each of the times. NaN is a gap.

  /// Whether it is time itself.
  bool is_time() const { return name == "time" && times.empty(); }
};

/// How a covariate acts on a variable.
enum class Effect {
  shift,  ///< It adds to all values, as warming does to temperatures.
  scale   ///< It multiplies them, as warming does to rain. No value may be negative.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Effect effect) { return effect == Effect::shift ? "shift" : "scale"; }

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
