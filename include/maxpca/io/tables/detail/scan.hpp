#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include <maxpca/detail/types.hpp>
#include <maxpca/io/tables/detail/columns/checks.hpp>
#include <maxpca/io/tables/detail/columns/selection.hpp>

namespace maxpca::io::detail {

/// A text whose rows have been read once, before it is known what its columns are for.
class Scan {
 public:
  /// `text` is UTF-8, and must outlive this.
  Scan(std::string_view text, const TableOptions& options, Remarks& remarks)
      : layout(find_layout(text, options, remarks)),
        grid(static_cast<Eigen::Index>(layout.most_rows()),
             static_cast<Eigen::Index>(layout.names.size())),
        na_(options.na) {
    // The German weather service ends each row with "eor", and writes every gap as −999.
    if (layout.names.back() == "eor" ||
        std::count(layout.names.begin(), layout.names.end(), "STATIONS_ID") > 0) {
      na_.emplace_back("-999");
      remarks.note("read -999 as a gap, as the German weather service writes it");
    }
    read_rows(options.decimal);
    note_skipped_lines(body, remarks);
  }
  Scan(const Scan&) = delete;
  Scan& operator=(const Scan&) = delete;

  /// Checks the cells of the selected variables, and settles their numbers.
  void settle(const Selection& selection, const TableOptions& options, Remarks& remarks) {
    check_cells(body, selection);
    if (!options.decimal) {
      if (const auto decimal = settle_decimal(layout, body, selection, remarks)) {
        read_rows(decimal);
        check_cells(body, selection);
      }
    }
    if (!options.skip_footer) drop_totals(body, selection.variables, remarks);
    blank_flagged(selection, remarks);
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
  void read_rows(std::optional<Decimal> decimal) {
    body = read_body(layout, {na_, decimal}, grid.data(), static_cast<std::size_t>(grid.rows()));
  }

  /// A usual fill value that the flag beside it calls missing is a gap, as "-999.00 M" in CAMELS.
  void blank_flagged(const Selection& selection, Remarks& remarks) {
    std::size_t count = 0;
    Record record;
    for (const std::size_t j : selection.variables) {
      if (j + 1 == selection.kinds.size() || selection.kinds[j + 1] != LabelKind::text) continue;
      for (std::size_t row = 0; row < body.rows(); ++row) {
        double& value = body.grid[j * body.stride + row];
        if (!(value < -9) || !is_usual_sentinel(value)) continue;
        split_row(row, j + 2, record);
        if (record.fields[j + 1].text != "M") continue;
        value = NAN;
        ++count;
      }
    }
    if (count > 0) {
      remarks.note("read " + counted(count, "fill value") + " with the flag M as gaps");
    }
  }

  Splitter splitter_{layout.separator};
  std::vector<std::string> na_;
};

}  // namespace maxpca::io::detail
