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

/// Cuts a dataset down to the wanted variables, in their order.
inline void keep_variables(Dataset& data, const std::vector<std::string>& wanted) {
  if (data.names == wanted) return;
  std::map<std::string, Index> columns;
  for (Index k = 0; k < data.variables(); ++k) columns.emplace(data.name(k), k);
  std::vector<Index> kept;
  std::vector<std::string> absent;
  for (const std::string& name : wanted) {
    const auto found = columns.find(name);
    found != columns.end() ? kept.push_back(found->second) : absent.push_back(name);
  }
  if (!absent.empty()) refuse_data(data, "the data lack these variables: " + text::listed(absent));
  keep_columns(data, kept);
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
