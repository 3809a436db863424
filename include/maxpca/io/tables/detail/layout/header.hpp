#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/layout/head.hpp>
#include <maxpca/io/tables/detail/layout/numeric_names.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>
#include <maxpca/io/tables/detail/layout/shape.hpp>
#include <maxpca/io/tables/table_options.hpp>

namespace maxpca::io::detail {

struct Header {
  std::vector<Field> names;                ///< None if the table has no header.
  std::vector<std::string_view> headings;  ///< Its lines, which joined files repeat.
  std::vector<Field> groups;               ///< A second row of names, above or below the first.
  Cursor body;                             ///< The text below it.
};

/// Decides which rows at the top of a file are titles, names, units and data.
class HeaderFinder {
 public:
  HeaderFinder(const Cursor& start, const Shape& shape, const CellReader& read,
               const TableOptions& options, Remarks& remarks)
      : shape_(shape),
        read_(read),
        options_(options),
        remarks_(remarks),
        splitter_(shape.separator),
        head_(read_head(start, shape, read)),
        rows_(head_.rows) {}

  Header find() {
    if (rows_.empty()) throw Error("the file holds no rows of numbers");
    // The row of names, and the first row below it or of the data.
    std::size_t names = options_.header == false ? npos : named_row();
    std::size_t first = names == npos ? first_data_row() : names + 1;
    if (options_.header != false) find_other_names(names, first);
    note_titles(std::min(first, names));
    if (names != npos) {
      take_names(rows_[names]);
      take_groups(names);
    }
    if (header_.names.empty() && !options_.header) {
      remarks_.note("found no header: the columns are named V1, V2, ...");
    }
    header_.body = after_units(first);
    return std::move(header_);
  }

 private:
  Record record_of(const HeadRow& row) const {
    return splitter_.split(row.start.text, row.start.line);
  }
  static bool is_heading(const HeadRow& row) {
    return row.kind == RowKind::names || row.kind == RowKind::units;
  }

  /// Looks for names where words do not show them: in a row of numbers, or in a comment.
  void find_other_names(std::size_t& names, std::size_t& first) {
    if (first < rows_.size() && names_by_number(first, names)) names = first++;
    if (names != npos && (rows_[names].kind != RowKind::units || options_.skip)) return;
    if (const std::optional<Record> comment = commented_names(first)) {
      header_.names = comment->fields;
      remarks_.note("took the column names from the comment in " + at_line(comment->line));
      first = std::min(first, names);
      names = npos;
    } else if (names == npos && first < rows_.size()) {
      // Names that do not match the rows are no title: the rows may be split wrongly.
      if (first > 0 && rows_[first - 1].kind == RowKind::misfit && !rows_[first].apart &&
          !ends_details(first)) {
        refuse_width(record_of(rows_[first - 1]));
      }
      if (options_.header == true) names = first++;
    }
  }

  /// Whether the rows above `first` are a block of details that are all laid out alike.
  bool ends_details(std::size_t first) const {
    constexpr std::size_t fewest = 3;
    if (first < fewest) return false;
    const std::size_t width = record_of(rows_[first - 1]).used();
    return std::all_of(&rows_[first - fewest], &rows_[first],
                       [&](const HeadRow& row) { return record_of(row).used() == width; });
  }

  /// The row with the most different names in the last block of headings.
  std::size_t named_row() const {
    if (options_.skip) return is_heading(rows_[0]) ? 0 : npos;
    // Between spaces, any title of the right length looks like names; elsewhere the first row wins.
    const bool last_wins = shape_.separator == Separator::spaces && options_.units_row != true;
    const auto merit = [&](std::size_t i) {
      return std::pair(rows_[i].kind == RowKind::names && rows_[i].complete, rows_[i].distinct);
    };
    std::size_t best = npos;
    for (std::size_t i = rows_.size(); i-- > 0;) {
      if (is_heading(rows_[i]) &&
          (best == npos || merit(i) > merit(best) || (merit(i) == merit(best) && !last_wins))) {
        best = i;
      }
      if (rows_[i].apart && best != npos && rows_[best].kind == RowKind::names) break;
    }
    return best;
  }

  /// Without a header, the data start below the last line of text.
  std::size_t first_data_row() const {
    if (options_.skip) return 0;
    std::size_t first = 0;
    while (first < rows_.size() && rows_[first].kind != RowKind::values) ++first;
    // Text between two rows of data is a fault; a ragged line above a title is part of the title.
    for (std::size_t i = first; i + 1 < rows_.size(); ++i) {
      if (rows_[i].kind != RowKind::values) {
        first = i + 1;
      } else if (const Record record = record_of(rows_[i]);
                 shape_.fits(record) && FieldTally(record.fields, shape_, read_).is_clean()) {
        break;
      }
    }
    return first;
  }

  /// Whether row `first` is a header of numbers, to be preferred to the row `names` above it.
  bool names_by_number(std::size_t first, std::size_t names) {
    const Record record = record_of(rows_[first]);
    if (!shape_.fits(record) && !is_one_short(record, shape_)) return false;
    const NameSigns signs(record, rows_[first].end, shape_, read_);
    const std::string place = at_line(record.line);
    if (names != npos && (options_.skip || rows_[names].complete)) {
      if (!options_.units_row && signs.sure() && signs.far_and_long()) {
        remarks_.warn(place + " is read as data but looks like station numbers; " +
                      mention(Option::units_row, "true") + " skips it");
      }
      return false;
    }
    if (options_.header) return signs.sure();
    if (signs.sure()) remarks_.note("took the numbers in " + place + " for column names");
    if (signs.sure() || names != npos || !signs.suspicious()) return signs.sure();
    if (commented_names(first)) return false;
    throw Error(place + " may be data or the numbers of stations; give " + mention(Option::header) +
                " yes or no");
  }

  /// The names in one of the last two comments above row `first`: the other may hold units.
  std::optional<Record> commented_names(std::size_t first) const {
    // "mm" may as well name the month or the minute.
    const auto units_in = [](const Record& record) {
      return std::count_if(record.fields.begin(), record.fields.end(), [](const Field& field) {
        return is_unit(field.text) && lower(field.text) != "mm";
      });
    };
    std::optional<Record> best;
    for (const Cursor& comment : head_.comments) {
      if (first >= rows_.size() || comment.line > rows_[first].start.line) continue;
      auto names = names_in_comment(comment, rows_[first].start, shape_, read_);
      if (names && (!best || units_in(*names) < units_in(*best))) best = std::move(names);
    }
    return best;
  }

  [[noreturn]] void refuse_width(const Record& record) const {
    throw Error(at_line(record.line) + " has " + counted(record.used(), "name") +
                ", but the rows below have " + counted(shape_.used, "cell") + "; check " +
                mention(Option::separator) +
                " and the quotes around numbers with commas, or give " + mention(Option::skip) +
                " if it is a title");
  }

  void take_names(const HeadRow& row) {
    const Record record = record_of(row);
    header_.names = aligned(record, shape_);
    if (is_one_short(record, shape_)) {
      const bool heads_labels = names_label(record.fields[0].text);
      const ColumnBelow labels = look_below(row.end, shape_, read_)[0];
      const bool may_lack_last = heads_labels || shape_.roles[shape_.used - 1] == Role::text ||
                                 (labels.numbers > 0 && !labels.counts());
      if (heads_labels && shape_.roles[0] == Role::dates && shape_.roles[1] == Role::text) {
        std::swap(header_.names[0], header_.names[1]);  // one name for a date and its time
      } else if (labels.quoted == 0 && may_lack_last) {
        refuse_width(record);
      } else {
        remarks_.note("the header is one name short: the first column names the rows");
      }
    } else if (!shape_.fits(record)) {
      refuse_width(record);
    }
    // A row of data may equal a header such as 1,2,3.
    if (row.kind != RowKind::values || record.text.size() >= 4 * record.fields.size()) {
      header_.headings.push_back(trim(record.text));
    }
  }

  void take_groups(std::size_t names) {
    for (const std::size_t i : {names - 1, names + 1}) {
      if (i >= rows_.size() || rows_[i].kind == RowKind::values) continue;
      const Record record = record_of(rows_[i]);
      if (record.used() < 2 || record.fields.size() < shape_.used) continue;
      header_.groups = record.fields;
      return;
    }
  }

  /// pandas writes the name of the rows' labels in a row of its own, as in "Date,,,".
  bool names_rows(const HeadRow& row) const {
    const Record record = record_of(row);
    return record.used() == 1 && names_label(record.fields[0].text);
  }

  void note_titles(std::size_t top) {
    if (top == 0) return;
    remarks_.note("skipped " + counted(top, "line") + " above the table, from " +
                  in_quotes(record_of(rows_[0]).text));
  }

  /// The text below the rows of units and other descriptions that start at row `first`.
  Cursor after_units(std::size_t first) {
    std::size_t end = first;
    if (options_.units_row == true) ++end;
    for (std::size_t i = end;
         i < rows_.size() && options_.units_row != false && !header_.names.empty(); ++i) {
      if (rows_[i].kind != RowKind::units && !rows_[i].undated) break;
      if (names_rows(rows_[i])) header_.names[0] = record_of(rows_[i]).fields[0];
      if (is_heading(rows_[i]) || names_rows(rows_[i])) end = i + 1;
    }
    for (std::size_t i = first; i < std::min(end, rows_.size()); ++i) {
      const Record record = record_of(rows_[i]);
      if (rows_[i].kind != RowKind::values) header_.headings.push_back(trim(record.text));
      if (options_.units_row == true && i == first) continue;
      remarks_.note("skipped " + at_line(record.line) +
                    ", which describes the columns: " + in_quotes(record.text));
    }
    return end < rows_.size() ? rows_[end].start : rows_.back().end;
  }

  const Shape& shape_;
  const CellReader& read_;
  const TableOptions& options_;
  Remarks& remarks_;
  Splitter splitter_;
  Head head_;
  const std::vector<HeadRow>& rows_;
  Header header_;
};

}  // namespace maxpca::io::detail
