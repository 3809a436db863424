#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>
#include <maxpca/io/tables/detail/layout/shape.hpp>

// Sorts the records from the top of a file down to the first that is plainly data.
namespace maxpca::io::detail {

enum class RowKind {
  title,   ///< Text that is not laid out like the table.
  misfit,  ///< Looks like names, but not as many as there are columns.
  names,
  units,
  values  ///< Data, perhaps with a fault.
};

struct HeadRow {
  Cursor start;
  Cursor end;
  RowKind kind = RowKind::title;
  std::size_t distinct = 0;  ///< Its different texts: most in the row that names the columns.
  bool complete = false;     ///< It has a text of its own for most columns, and is no "key:" line.
  bool undated = false;      ///< It has a word in a column of dates.
  bool apart = false;        ///< A blank line is above it.
};

struct Head {
  std::vector<HeadRow> rows;
  std::vector<Cursor> comments;  ///< The last two, the later one first.
};

/// A line drawn with characters, or the fence around a table that was copied from Markdown.
inline bool is_rule(std::string_view line) {
  return starts_with(line, "```") ||
         (line.find_first_not_of("-=_+|:#*,; \t") == npos &&
          (line.find("---") != npos || line.find("===") != npos || line.find("___") != npos));
}

/// "Source:" starts a line of details about the file.
inline bool starts_with_key(const Record& record) {
  return ends_with(record.fields[0].text, ":") && !ends_with(record.fields.back().text, ":");
}

/// R writes no name above the row names.
inline bool is_one_short(const Record& record, const Shape& shape) {
  return record.used() + 1 == shape.used && record.fields.size() < shape.width;
}

/// The fields of a heading row, each above its column.
inline std::vector<Field> aligned(const Record& record, const Shape& shape) {
  std::vector<Field> fields = record.fields;
  if (is_one_short(record, shape)) fields.insert(fields.begin(), Field{});
  return fields;
}

inline std::size_t count_distinct(const std::vector<Field>& fields) {
  std::vector<std::string_view> texts;
  for (const Field& field : fields) {
    if (!field.text.empty()) texts.push_back(field.text);
  }
  std::sort(texts.begin(), texts.end());
  return static_cast<std::size_t>(std::unique(texts.begin(), texts.end()) - texts.begin());
}

/// Whether the columns of numbers are headed by units, or all by the same word. A row such as
/// "site,time,mm" names its columns, one of them by its unit.
inline bool holds_units(const std::vector<Field>& fields, const Shape& shape) {
  const auto has = [&](auto is_such) {
    return std::any_of(fields.begin(), fields.end(),
                       [&](const Field& field) { return is_such(field.text); });
  };
  if (has(names_station) && (has(names_date) || has(names_time))) return false;
  std::vector<Field> headings;
  for (std::size_t j = 0; j < std::min(fields.size(), shape.width); ++j) {
    if (shape.roles[j] == Role::numbers && !fields[j].text.empty()) headings.push_back(fields[j]);
  }
  const auto units = static_cast<std::size_t>(std::count_if(
      headings.begin(), headings.end(), [](const Field& field) { return is_unit(field.text); }));
  return 2 * units > headings.size() ||
         (headings.size() > 1 && count_distinct(headings) == 1 && !is_gap_word(headings[0].text));
}

inline std::size_t count_role(const Shape& shape, Role role) {
  return static_cast<std::size_t>(std::count(shape.roles.begin(), shape.roles.end(), role));
}

/// Whether a row names the columns, as far as the row alone can show.
inline bool holds_names(const std::vector<Field>& fields, const FieldTally& tally,
                        const Shape& shape) {
  // A number with a comma needs its quotes; other numbers have them only as names.
  const auto is_quoted = [](const Field& field) {
    return field.text.empty() ||
           (field.quoted && (field.text.find(',') == npos || !read_number(field.text)));
  };
  const std::size_t filled = tally.numbers + tally.words + tally.gaps;
  const bool most = 2 * filled > count_role(shape, Role::numbers);
  if (most && shape.bare_values && std::all_of(fields.begin(), fields.end(), is_quoted)) {
    return true;
  }
  if (tally.dates > 0) return false;
  const bool all_words = tally.words > 0 && tally.numbers == 0;
  for (std::size_t j = 0; (most || all_words) && j < std::min(fields.size(), shape.width); ++j) {
    if (shape.roles[j] == Role::dates && names_label(fields[j].text)) return true;
  }
  return tally.words > tally.numbers && tally.fractions == 0 && (most || tally.words >= 2);
}

inline RowKind kind_of_row(const Record& record, const Shape& shape, const CellReader& read) {
  const FieldTally as_is(record.fields, shape, read);
  const bool fits = shape.fits(record);
  const bool is_detail = starts_with_key(record) && !(fits && as_is.is_clean());
  if (is_detail && !(fits && record.used() == shape.used)) return RowKind::title;
  if (fits || is_one_short(record, shape)) {
    const std::vector<Field> fields = aligned(record, shape);
    const FieldTally tally(fields, shape, read);
    if (tally.numbers + as_is.dates == 0 && holds_units(fields, shape)) return RowKind::units;
    if (holds_names(fields, tally, shape)) return RowKind::names;
  }
  if (is_detail) return RowKind::title;
  const std::size_t values = as_is.numbers + as_is.dates + as_is.gaps;
  if (values > 0 && (fits || as_is.words + as_is.no_dates < values)) return RowKind::values;
  // "data,last,2002-02-04" is a detail of the file.
  const auto is_date = [&](const Field& field) { return read(field.text).kind == CellKind::date; };
  const bool may_be_names = !fits && shape.separator != Separator::spaces && values == 0 &&
                            std::none_of(record.fields.begin(), record.fields.end(), is_date);
  // One name above 1,5 is more likely a column with decimal commas than a title.
  const bool one_column =
      shape.used == 2 && shape.separator == Separator::comma && trim(record.text).find(' ') == npos;
  return may_be_names && (record.used() > 1 || one_column) ? RowKind::misfit : RowKind::title;
}

inline Head read_head(Cursor cursor, const Shape& shape, const CellReader& read) {
  constexpr std::size_t most_rows = 10'000;
  const Splitter splitter(shape.separator);
  const std::size_t numeric = count_role(shape, Role::numbers);
  Head head;
  Record record;
  bool apart = false;
  bool headed = false;
  for (Cursor start = cursor; head.rows.size() < most_rows && splitter.next(cursor, record);
       start = cursor) {
    if (is_rule(record.text)) continue;
    if (record.is_comment()) {
      if (trim(record.text).size() > 1) head.comments.insert(head.comments.begin(), start);
      if (head.comments.size() > 2) head.comments.pop_back();
      continue;
    }
    if (record.used() == 0) {
      apart = true;
      continue;
    }
    const FieldTally tally(record.fields, shape, read);
    const RowKind kind = kind_of_row(record, shape, read);
    const std::size_t distinct = count_distinct(record.fields);
    const bool complete = 2 * (distinct + (record.fields[0].text.empty() ? 1 : 0)) > shape.used &&
                          !starts_with_key(record);
    head.rows.push_back({start, cursor, kind, distinct, complete, tally.no_dates > 0, apart});
    apart = false;
    headed = headed || (complete && (kind == RowKind::names || kind == RowKind::units));
    if (kind != RowKind::values || !shape.fits(record)) continue;
    // A sparse row that no header is above may yet be a detail of the preamble.
    const bool full = tally.numbers > 0 && 2 * (tally.numbers + tally.gaps) > numeric;
    if (tally.is_clean() && (full || headed)) break;
    if (headed && tally.no_dates == 0 && tally.numbers > tally.words) break;
  }
  return head;
}

}  // namespace maxpca::io::detail
