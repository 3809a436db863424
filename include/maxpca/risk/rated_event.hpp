#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca {

/// How rare one row is as a whole.
struct RatedEvent {
  /// Its place in the data, from 0. With a window it is that of the event's most extreme row.
  Index row;
  double probability;    ///< That a row is at least as rare.
  double return_period;  ///< The same in years; NaN if the rows in a year are not known.
  std::string driver;    ///< The one of the law's drivers that probably brought it, or `local`.
  /// The variables that made it rare, the rarest first: those that hold four fifths of its size,
  /// and at most five.
  std::vector<std::string> variables;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
