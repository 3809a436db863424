#pragma once

#include <map>
#include <string>
#include <vector>

#include <maxpca/analysis/detail/notes.hpp>
#include <maxpca/analysis/options.hpp>
#include <maxpca/data/detail/rows.hpp>

namespace maxpca::detail {

inline Scale scale_of(Units units) {
  return units == Units::frechet ? Scale::frechet : Scale::pareto;
}

/// Readies new data for a model, with notes on its gaps and on values beyond the record.
inline void prepare_new_data(Dataset& data, const DataModel& fitted, Missing missing) {
  check_consistent(data);
  keep_variables(data, fitted.variables);
  apply_missing(data, missing);
  if (const Index gaps = data.gaps(); gaps > 0) {
    data.notes.push_back({NoteKind::masked_gaps,
                          "masked " + text::counted(gaps, "missing cell") +
                              "; each component is found from the values that a row does have"});
  }
  note_beyond_record(data, fitted.margins);
}

}  // namespace maxpca::detail
