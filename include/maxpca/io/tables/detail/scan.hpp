#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include <maxpca/detail/types.hpp>
#include <maxpca/io/tables/detail/columns/agencies.hpp>
#include <maxpca/io/tables/detail/columns/checks.hpp>
#include <maxpca/io/tables/detail/columns/selection.hpp>
#include <maxpca/io/tables/detail/layout/short_rows.hpp>

namespace maxpca::io::detail {

/// A text whose rows have been read once, before it is known what its columns are for.
class Scan {
 public:
  /// `text` is UTF-8, and must outlive this.
  Scan(std::string_view text, const TableOptions& options, Remarks& remarks) {
    const Remarks before = remarks;
    try {
      read(text, options, remarks);
    } catch (const Error&) {
      if (!(padded_ = with_last_cells(text, options))) throw;
      remarks = before;
      remarks.note("many rows lack their last cells, which are read as gaps");
      read(*padded_, options, remarks);
    }
  }
  Scan(const Scan&) = delete;
  Scan& operator=(const Scan&) = delete;

  /// Checks the cells of the selected variables, and settles their numbers.
  void settle(const Selection& selection, const TableOptions& options, Remarks& remarks) {
    check_cells(body, selection);
    if (!options.decimal) {
      if (const auto decimal = settle_decimal(layout, body, selection, remarks)) {
        Remarks told;
        read_rows(decimal, told);
        check_cells(body, selection);
      }
    }
    if (!options.skip_footer) drop_totals(body, selection.variables, remarks);
    FlagColumns(layout, body).apply(selection, remarks);
    warn_of_sentinels(body, selection, remarks);
  }

  /// Splits a row again, as far as its first `count` fields.
  void split_row(std::size_t row, std::size_t count, Record& record) const {
    Cursor cursor{layout.body.text.substr(body.offsets[row])};
    splitter_.next(cursor, record, count);
    record.fields.resize(count);
  }

  Layout layout;
  Matrix<double> grid;  ///< The body's numbers, with room to spare below them.
  Body body;

 private:
  void read(std::string_view text, const TableOptions& options, Remarks& remarks) {
    layout = find_layout(text, options, remarks);
    splitter_ = Splitter(layout.separator);
    grid.resize(static_cast<Eigen::Index>(layout.most_rows()),
                static_cast<Eigen::Index>(layout.names.size()));
    na_ = agency_gaps(layout, remarks);
    na_.insert(na_.end(), options.na.begin(), options.na.end());
    read_rows(options.decimal, remarks);
    note_skipped_lines(body, remarks);
  }

  void read_rows(std::optional<Decimal> decimal, Remarks& remarks) {
    body = read_body(layout, {na_, decimal}, grid.data(), static_cast<std::size_t>(grid.rows()));
    if (is_buoy_table(layout)) mend_buoy_table(layout, body, remarks);
  }

  std::optional<std::string> padded_;  // It stands in for a text whose rows lack their last cells.
  Splitter splitter_{Separator::comma};
  std::vector<std::string> na_;
};

}  // namespace maxpca::io::detail
