#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstddef>
#include <filesystem>
#include <istream>
#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/detail/types.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/label_column.hpp>
#include <maxpca/io/tables/table_options.hpp>
#include <maxpca/note.hpp>

namespace maxpca::io {

/// A table of observations. All its text is valid UTF-8, and only the cells of labels can hold
/// control characters.
struct Table {
  /// The variables; no two have the same name.
  std::vector<std::string> names;
  /// A row an observation and a column a variable. A gap is NaN, and nothing is infinite.
  Matrix<double> values;
  /// The columns of dates, years, indices and text.
  std::vector<LabelColumn> labels;
  /// The line of the file, from 1, in which each row starts.
  std::vector<std::size_t> lines;
  /// Whether a row named the columns. If not, each name is V and the column's position in the file.
  bool has_header = true;
  /// What was guessed, skipped and set aside.
  std::vector<std::string> notes;
  /// What may have been meant otherwise, such as a -999 that is read as a number.
  std::vector<std::string> warnings;
  /// The notes and then the warnings, as values with a kind.
  std::vector<Note> remarks = {};
};

namespace detail {

struct Remarks;
class Scan;
struct Selection;

/// The table of a scan whose selection is settled. It takes the scan's numbers.
MAXPCA_INLINE Table table_of(Scan& scan, const Selection& selection, const TableOptions& options,
                             Remarks& remarks);

}  // namespace detail

/// Reads a table from the bytes of a file. docs/tables.md lists what is recognised.
/// Throws an Error for a fault, and where the file can be read in two ways.
MAXPCA_INLINE Table parse_table(std::string_view bytes, const TableOptions& options = {});

/// Reads a table from the rest of a stream, which should be in binary mode.
MAXPCA_INLINE Table read_table(std::istream& stream, const TableOptions& options = {});

/// Reads a table from a file. Only a failure to read it has the path in its message.
MAXPCA_INLINE Table read_table(const std::filesystem::path& path, const TableOptions& options = {});

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/table.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
