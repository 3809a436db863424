#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/interrupt.hpp>
#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/columns/values.hpp>
#include <maxpca/io/tables/detail/layout/layout.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>

// The one pass over the rows: numbers go into a grid, and all else is only counted.
namespace maxpca::io::detail {

/// How often something was seen, and where first.
struct Occurrences {
  std::size_t count = 0;
  std::size_t line = 0;
  std::string_view text;

  void add(std::size_t at, std::string_view seen) {
    if (count++ > 0) return;
    line = at;
    text = seen;
  }
};

/// What a column holds.
struct ColumnSummary {
  Occurrences marks[5];  ///< The numbers, by their Mark.
  Occurrences others;    ///< All that is neither a number nor a gap.
  Occurrences words;
  std::size_t dates = 0;
  std::size_t spoilt = 0;   ///< The others that were meant as numbers.
  bool spelt_gaps = false;  ///< Whether a gap is more than an empty cell.

  const Occurrences& marked(Mark mark) const { return marks[static_cast<int>(mark)]; }
  std::size_t numbers() const {
    std::size_t count = 0;
    for (const Occurrences& sightings : marks) count += sightings.count;
    return count;
  }

  /// Counts a cell, and returns its value or NaN.
  double add(const Cell& cell, std::size_t line, std::string_view text) {
    if (cell.kind == CellKind::number) {
      marks[static_cast<int>(cell.number.mark)].add(line, text);
      return cell.number.value;
    }
    if (cell.kind == CellKind::gap && !text.empty()) spelt_gaps = true;
    if (cell.kind != CellKind::gap) others.add(line, text);
    if (cell.kind == CellKind::date) ++dates;
    if (cell.kind == CellKind::word) words.add(line, text);
    if (cell.kind == CellKind::broken ||
        (cell.kind == CellKind::word && is_decorated_number(text))) {
      ++spoilt;
    }
    return std::numeric_limits<double>::quiet_NaN();
  }
};

struct Body {
  double* grid = nullptr;  ///< Column after column, each `stride` long. The caller owns it.
  std::size_t stride = 0;
  std::vector<ColumnSummary> summary;
  std::vector<std::size_t> lines;    ///< Of each row, in the file.
  std::vector<std::size_t> offsets;  ///< Of each row, in the text of the body.
  Occurrences comments, blanks, headings, wrapped;

  std::size_t rows() const { return lines.size(); }
  Values column(std::size_t j) const { return {grid + j * stride, rows()}; }
};

[[noreturn]] inline void refuse_ragged(const Record& record, const Layout& layout, const Body& body,
                                       bool is_last) {
  const std::size_t cells = layout.cells_in(record);
  Message message = at_line(record.line) + " has " + counted(cells, "cell") +
                    ", but the table has " + counted(layout.least_width, "column") + ": " +
                    in_quotes(record.text);
  if (body.rows() == 0) {
    message += "; if the table starts below it, give " + mention(Option::skip);
  } else if (is_last) {
    message += "; the file may be cut off, or else give " + mention(Option::skip_footer);
  } else if (layout.separator == Separator::spaces && cells < layout.least_width) {
    message += "; between spaces, a gap must be written as NA";
  }
  throw Error(message);
}

/// Reads the rows into `grid`, which has room for `stride` rows of every column.
inline Body read_body(const Layout& layout, const CellReader& read, double* grid,
                      std::size_t stride) {
  const std::size_t width = layout.names.size();
  Body body;
  body.grid = grid;
  body.stride = stride;
  body.summary.resize(width);
  body.lines.reserve(stride);
  body.offsets.reserve(stride);

  const Splitter splitter(layout.separator);
  const auto headings = std::set<std::string_view>(layout.headings.begin(), layout.headings.end());
  Record record;
  for (Cursor cursor = layout.body; splitter.next(cursor, record);) {
    if (body.rows() % 64 == 0) Interruptible::check();
    const std::size_t used = record.used();
    if (used == 0) {
      (record.is_comment() ? body.comments : body.blanks).add(record.line, record.text);
      continue;
    }
    if (headings.count(trim(record.text)) > 0) {
      body.headings.add(record.line, record.text);
      continue;
    }
    if (layout.cells_in(record) < layout.least_width || used > width) {
      refuse_ragged(record, layout, body, trim(cursor.text).empty());
    }
    if (cursor.line > record.line + 1) body.wrapped.add(record.line, record.text);
    record.fields.resize(width);
    double* row = grid + body.rows();
    for (std::size_t j = 0; j < width; ++j) {
      const std::string_view text = record.fields[j].text;
      row[j * stride] = body.summary[j].add(read(text), record.line, text);
    }
    body.lines.push_back(record.line);
    body.offsets.push_back(static_cast<std::size_t>(record.text.data() - layout.body.text.data()));
  }
  if (body.rows() == 0) throw Error("the table has no rows below its header");
  return body;
}

inline void note_skipped_lines(const Body& body, Remarks& remarks) {
  const auto note = [&](const Occurrences& seen, const std::string& verb, const std::string& noun) {
    if (seen.count == 0) return;
    remarks.note(verb + ' ' + counted(seen.count, noun) + " within the table, from " +
                 at_line(seen.line));
  };
  note(body.comments, "skipped", "comment");
  note(body.blanks, "skipped", "empty row");
  note(body.headings, "skipped", "repeated header line");
  note(body.wrapped, "found line breaks in quotes in", "row");
}

/// Whether the last row is the sum of the others, to the rounding of a spreadsheet's display.
inline bool ends_with_totals(const Body& body, const std::vector<std::size_t>& variables) {
  std::size_t matches = 0;
  for (const std::size_t j : variables) {
    const Values values = body.column(j);
    const double last = values[values.size - 1];
    double sum = 0;
    std::size_t terms = 0;
    for (std::size_t i = 0; i + 1 < values.size; ++i) {
      if (std::isnan(values[i]) || values[i] == 0) continue;
      sum += values[i];
      ++terms;
    }
    if (std::abs(last - sum) > 1e-3 * std::abs(last)) return false;
    if (terms >= 8 && last != 0 && !std::isnan(last)) ++matches;
  }
  return matches >= 2;
}

/// A row of totals without a label would be the most extreme event of the record.
inline void drop_totals(Body& body, const std::vector<std::size_t>& variables, Remarks& remarks) {
  if (!ends_with_totals(body, variables)) return;
  remarks.note("skipped " + at_line(body.lines.back()) + ", the sum of the rows above it; " +
               mention(Option::skip_footer, "0") + " keeps it");
  body.lines.pop_back();
  body.offsets.pop_back();
}

}  // namespace maxpca::io::detail
