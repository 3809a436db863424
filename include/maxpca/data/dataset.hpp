#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/label.hpp>
#include <maxpca/data/times.hpp>
#include <maxpca/detail/types.hpp>
#include <maxpca/note.hpp>
#include <maxpca/station.hpp>

namespace maxpca {

/// Values in their own units, with their names, labels and times, and what was noticed about them.
/// io::read_dataset makes one of a file.
///
///     maxpca::Dataset floods(values, {"Ulm", "Regensburg", "Passau"});
struct Dataset {
  Dataset() = default;

  /// Without names, the variables are V1, V2, ….
  explicit Dataset(Matrix<double> rows, std::vector<std::string> variables = {})
      : values(std::move(rows)), names(std::move(variables)) {
    if (!names.empty()) return;
    for (Index k = 1; k <= values.cols(); ++k) names.push_back("V" + std::to_string(k));
  }

  Matrix<double> values;           ///< A row an observation and a column a variable; NaN is a gap.
  std::vector<std::string> names;  ///< Of the variables, all different.
  std::vector<LabelColumn> labels;

  Times times;  ///< Of each row; or empty.

  /// The rows in a year of the record. Where it is unset, it is found from the times.
  std::optional<double> rows_per_year;

  /// Why the dates among the labels gave no times. It is thrown by what needs them.
  std::optional<Message> time_fault;

  std::vector<Station> stations;  ///< For maps; or empty.
  std::vector<Note> notes;

  std::string source;              ///< The file that it came from, for messages; or empty.
  std::vector<std::size_t> lines;  ///< The line of that file in which each row starts; or empty.

  Index rows() const { return values.rows(); }
  Index variables() const { return values.cols(); }
  const std::string& name(Index variable) const {
    return names.at(static_cast<std::size_t>(variable));
  }

  Index gaps() const { return values.array().isNaN().count(); }
  double missing_share() const {
    return static_cast<double>(gaps()) / static_cast<double>(values.size());
  }
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
