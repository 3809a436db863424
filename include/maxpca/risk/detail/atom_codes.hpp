#pragma once

#include <maxpca/fit/data_model.hpp>
#include <maxpca/risk/detail/extreme_rows.hpp>

namespace maxpca::detail {

/// What the encoder makes of the extreme rows. It is all that an answer takes from the values of
/// the variables that its question does not name.
struct AtomCodes {
  Matrix<double> of_atoms;  ///< A gap adds nothing to these.
  Matrix<double> of_rows;   ///< On the Pareto scale, with gaps filled from similar rows.
};

inline AtomCodes atom_codes(const DataModel& fitted) {
  return {map_rows<double>(fitted.model.encoder(), fitted.measure.atoms()),
          codes_of_rows(fitted.measure, fitted.model.with_codes(Codes::encoder))};
}

}  // namespace maxpca::detail
