#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <istream>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/bytes.hpp>
#include <maxpca/io/detail/encoding.hpp>
#include <maxpca/io/detail/gzip.hpp>
#include <maxpca/io/tables/detail/columns/labels.hpp>
#include <maxpca/io/tables/detail/scan.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io {
namespace detail {

/// Cuts `grid` down to its first `rows` rows and the given columns, without a second matrix.
inline void keep_only(Matrix<double>& grid, std::size_t rows,
                      const std::vector<std::size_t>& columns) {
  const auto height = static_cast<Eigen::Index>(rows);
  const auto width = static_cast<Eigen::Index>(columns.size());
  // `at[j]` is where column j of the file is now, and `holds[k]` is the column at place k.
  std::vector<std::size_t> at(static_cast<std::size_t>(grid.cols()));
  std::iota(at.begin(), at.end(), std::size_t{0});
  std::vector<std::size_t> holds = at;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const std::size_t from = at[columns[k]];
    if (from == k) continue;
    double* place = grid.col(static_cast<Eigen::Index>(k)).data();
    std::swap_ranges(place, place + rows, grid.col(static_cast<Eigen::Index>(from)).data());
    at[holds[k]] = from;
    holds[from] = holds[k];
  }
  for (Eigen::Index k = 1; k < width && height < grid.rows(); ++k) {
    std::copy(grid.col(k).data(), grid.col(k).data() + rows, grid.data() + k * height);
  }
  // A resize to as many coefficients keeps them, and a single row shrinks in place.
  grid.resize(1, grid.size());
  grid.conservativeResize(1, height * width);
  grid.resize(height, width);
}

MAXPCA_INLINE Table table_of(Scan& scan, const Selection& selection, const TableOptions& options,
                             Remarks& remarks) {
  warn_of_close_calls(scan.body, selection, options, remarks);
  Table table;
  table.labels = collect_labels(scan.layout, scan.body, selection);
  remark_on_labels(scan.body, selection, table.labels, remarks);
  join_date_parts(scan.layout, scan.body, selection, table.labels, remarks);
  for (const std::size_t j : selection.variables) table.names.push_back(selection.names[j]);
  table.values = std::move(scan.grid);
  keep_only(table.values, scan.body.rows(), selection.variables);
  table.lines = std::move(scan.body.lines);
  table.has_header = scan.layout.has_header;
  table.remarks = std::move(remarks.notes);
  std::stable_partition(table.remarks.begin(), table.remarks.end(),
                        [](const Note& note) { return !note.is_warning(); });
  for (const Note& note : table.remarks) {
    (note.is_warning() ? table.warnings : table.notes).push_back(note.text());
  }
  return table;
}

}  // namespace detail

MAXPCA_INLINE Table parse_table(std::string_view bytes, const TableOptions& options) {
  detail::check_size(bytes.size(), "the input");
  detail::Remarks remarks;
  std::string decoded;
  detail::Scan scan(detail::as_utf8(bytes, options.encoding, decoded, remarks), options, remarks);
  const detail::Selection selection =
      detail::select_columns(scan.layout, scan.body, options, remarks);
  scan.settle(selection, options, remarks);
  return detail::table_of(scan, selection, options, remarks);
}

MAXPCA_INLINE Table read_table(std::istream& stream, const TableOptions& options) {
  return parse_table(detail::unpacked(detail::read_bytes(stream)), options);
}

MAXPCA_INLINE Table read_table(const std::filesystem::path& path, const TableOptions& options) {
  return parse_table(detail::unpacked(detail::read_bytes(path)), options);
}

}  // namespace maxpca::io
