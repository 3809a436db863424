#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/label.hpp>
#include <maxpca/data/times.hpp>
#include <maxpca/detail/types.hpp>
#include <maxpca/grid_layout.hpp>
#include <maxpca/note.hpp>
#include <maxpca/station.hpp>

namespace maxpca {

/// Values in their own units, with their names, labels and times, and what was noticed about them.
/// io::read_dataset makes one of a file.
///
///     maxpca::Dataset floods(values, {"Ulm", "Regensburg", "Passau"});
struct Dataset {
  /// Makes a dataset with no rows and no variables.
  Dataset() = default;

  /// Takes a matrix with an observation a row, and its columns' names. Without names, the variables
  /// are V1, V2, ….
  explicit Dataset(Matrix<double> rows, std::vector<std::string> variables = {})
      : values(std::move(rows)), names(std::move(variables)) {
    if (!names.empty()) return;
    for (Index k = 1; k <= values.cols(); ++k) names.push_back("V" + std::to_string(k));
  }

  Matrix<double> values;            ///< A row an observation and a column a variable; NaN is a gap.
  std::vector<std::string> names;   ///< The variables' names, which must all differ.
  std::vector<LabelColumn> labels;  ///< Columns that describe the rows, such as dates.

  Times times;  ///< The time of each row; or empty.

  /// The rows in a year of the record. Where it is unset, it is found from the times.
  std::optional<double> rows_per_year;

  /// Why the dates among the labels gave no times. It is thrown by what needs them.
  std::optional<Message> time_fault;

  std::vector<Station> stations;  ///< Where the variables were measured, for maps; or empty.
  std::vector<Note> notes;        ///< What reading and preparing the data noticed or changed.

  std::string source;              ///< The file that it came from, for messages; or empty.
  std::vector<std::size_t> lines;  ///< The line of that file in which each row starts; or empty.
  /// In the data() of an Analysis that dropped rows for their gaps, the number that each row had
  /// before that, counting from 0; otherwise empty.
  std::vector<Index> kept_rows;

  /// Whether each variable lists only its peaks, so that a gap within its record means that it had
  /// none. Where it is unset, it is found from the times and the gaps.
  std::optional<bool> peak_lists;

  /// In an ensemble, the member that each row belongs to; otherwise empty. Each member is a record
  /// of its own with its true times, so its years add to those of the others. In order of time, the
  /// rows of one member come before those of the next.
  std::vector<std::string> members;

  /// The array that the variables are the cells of, if that is known. A model keeps it.
  std::optional<GridLayout> grid;

  /// The number of observations, including those with gaps.
  Index rows() const { return values.rows(); }
  /// The number of columns of `values`; labels do not count.
  Index variables() const { return values.cols(); }
  /// The name of a column, counting from 0. Throws std::out_of_range if there is no such column.
  const std::string& name(Index variable) const {
    return names.at(static_cast<std::size_t>(variable));
  }

  /// The number of cells that are NaN.
  Index gaps() const {
    return detail::count_where(values, [](double x) { return std::isnan(x); });
  }
  /// The share of the cells that are gaps, from 0 to 1; NaN if there is no cell.
  double missing_share() const {
    return static_cast<double>(gaps()) / static_cast<double>(values.size());
  }
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
