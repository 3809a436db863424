#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/detail/layout/head.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>
#include <maxpca/io/tables/detail/layout/shape.hpp>

namespace maxpca::io::detail {

/// Whether the first text in a row is Total, Mean or the like.
inline bool is_summary_row(const Record& record, const CellReader& read) {
  const auto label =
      std::find_if(record.fields.begin(), record.fields.end(), [&](const Field& field) {
        const CellKind kind = read(field.text).kind;
        return kind == CellKind::word || kind == CellKind::date;
      });
  if (label == record.fields.end() || !is_summary_word(label->text)) return false;
  // Behind numbers, "max" is more likely a remark on the row, or a stray word.
  return std::all_of(record.fields.begin(), label,
                     [](const Field& field) { return field.text.empty(); }) ||
         has_word(label->text, {"total", "totals", "summe", "gesamt"});
}

enum class Footer { no, if_apart, yes };

/// Whether a line below the data is a remark. A row that is cut off or has a stray word is not.
inline Footer judge_remark(const Record& record, const Shape& shape, const CellReader& read) {
  const std::string_view first = record.fields[0].text;
  if (read(first).kind != CellKind::word || is_digit(first[0]) || is_decorated_number(first)) {
    return Footer::no;
  }
  const FieldTally tally(record.fields, shape, read);
  const bool fits = shape.fits(record);
  const bool labelled = shape.roles[0] == Role::text;
  const std::size_t values = tally.numbers + tally.gaps + tally.dates;
  if (fits && labelled && tally.words == 0) return values == 0 ? Footer::if_apart : Footer::no;
  if (starts_with_key(record) || first.find(": ") != npos) return Footer::yes;
  if (values > 0 && (fits || values >= tally.words + tally.no_dates)) {
    return record.used() == 2 && shape.used > 3 && !labelled ? Footer::if_apart : Footer::no;
  }
  const bool one_word = record.used() == 1 && first.find(' ') == npos;
  const bool like_a_row = labelled ? record.fields.size() == 1 || fits
                                   : record.used() == shape.used || (fits && one_word);
  return like_a_row ? Footer::if_apart : Footer::yes;
}

/// `body` without the remarks and the rows of totals at its end.
inline std::string_view without_footer(const Cursor& body, const Shape& shape,
                                       const CellReader& read, Remarks& remarks) {
  const Splitter splitter(shape.separator);
  // Where the first row is labelled "mean" too, such rows are the data.
  const bool may_sum_up = !is_summary_row(splitter.split(body.text, body.line), read);
  std::string_view kept = body.text;
  std::string_view top;
  std::string_view highest;
  std::size_t skipped = 0;
  std::size_t pending = 0;
  for (std::string_view rest = body.text; !rest.empty();) {
    const std::string_view line = take_last_line(rest);
    // An odd quote ends a cell of several lines.
    if (std::count(line.begin(), line.end(), '"') % 2 != 0) break;
    const Record record = splitter.split_within(body, line);
    const bool blank = record.used() == 0 || is_rule(line);
    if (!blank) {
      const Footer verdict = may_sum_up && is_summary_row(record, read)
                                 ? Footer::yes
                                 : judge_remark(record, shape, read);
      if (verdict == Footer::no) break;
      highest = line;
      if (++pending > 1 || verdict == Footer::if_apart) continue;
    }
    skipped += pending;
    pending = 0;
    top = highest;
    kept = rest;
  }
  if (skipped > 0) {
    remarks.note("skipped " + counted(skipped, "line") + " below the table, from " +
                 in_quotes(top));
  }
  return kept;
}

}  // namespace maxpca::io::detail
