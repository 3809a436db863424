#pragma once

#include <maxpca/risk/components/extreme_rows.hpp>
#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

/// What the encoder makes of the extreme rows. It is all that an answer takes from the values of
/// the variables that its question does not name.
struct AtomCodes {
  Matrix<double> of_atoms;  ///< A gap adds nothing to these.
  Matrix<double> of_rows;   ///< On the Pareto scale, with gaps filled from similar rows.
};

inline AtomCodes atom_codes(const EstimatedMeasure<double>& measure, const Model<double>& model) {
  AtomCodes codes{map_rows<double>(model.encoder(), measure.atoms()), {}};
  codes.of_rows = measure.has_gaps() ? codes_of_rows(measure, model.with_codes(Codes::encoder))
                                     : scaled_rows(codes.of_atoms, measure.radii);
  return codes;
}

inline AtomCodes atom_codes(const DataModel& fitted) {
  return atom_codes(fitted.measure, fitted.model);
}

}  // namespace maxpca::detail
