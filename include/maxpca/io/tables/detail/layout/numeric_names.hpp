#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/detail/layout/head.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>
#include <maxpca/io/tables/detail/layout/shape.hpp>

// Tells a header of station numbers from a first row of data.
namespace maxpca::io::detail {

/// What the next few rows hold in one column.
struct ColumnBelow {
  std::size_t filled = 0, numbers = 0, whole = 0, padded = 0, quoted = 0;
  double largest = 0, last = 0;
  bool rising = true;

  /// Whether it is a column of row numbers or years.
  bool counts() const { return numbers >= 2 && whole == filled && rising; }
};

inline bool is_zero_padded(std::string_view text) {
  return text.size() > 1 && text[0] == '0' && all_digits(text);
}

inline std::vector<ColumnBelow> look_below(Cursor cursor, const Shape& shape,
                                           const CellReader& read) {
  std::vector<ColumnBelow> columns(shape.width);
  const Splitter splitter(shape.separator);
  Record record;
  for (int rows = 0; rows < 40 && splitter.next(cursor, record); ++rows) {
    if (!shape.fits(record)) continue;
    for (std::size_t j = 0; j < record.used(); ++j) {
      const Field& field = record.fields[j];
      const Cell cell = read(field.text);
      ColumnBelow& column = columns[j];
      if (cell.kind != CellKind::gap) ++column.filled;
      if (field.quoted) ++column.quoted;
      if (cell.kind != CellKind::number) continue;
      if (column.numbers++ > 0 && cell.number.value <= column.last) column.rising = false;
      if (cell.number.value == std::floor(cell.number.value)) ++column.whole;
      if (is_zero_padded(field.text)) ++column.padded;
      column.last = cell.number.value;
      column.largest = std::max(column.largest, std::abs(cell.number.value));
    }
  }
  return columns;
}

/// The signs that a row of different numbers names the columns.
class NameSigns {
 public:
  /// `below` is the text below the row.
  NameSigns(const Record& record, const Cursor& below, const Shape& shape, const CellReader& read) {
    const std::vector<ColumnBelow> columns = look_below(below, shape, read);
    const std::vector<Field> fields = aligned(record, shape);
    for (std::size_t j = 0; possible_ && j < std::min(fields.size(), shape.used); ++j) {
      const std::string_view text = fields[j].text;
      const Cell cell = read(text);
      const Role role = shape.roles[j];
      const bool is_word = cell.kind == CellKind::word;
      const bool is_corner = j == 0 && text.empty() && columns[0].filled > 0;
      if (role == Role::text) {
        corner_ = corner_ || is_corner || names_label(text);
      } else if (role == Role::dates || (j == 0 && (columns[0].counts() || names_label(text)) &&
                                         cell.kind != CellKind::number)) {
        possible_ = is_word || text.empty();
        corner_ = corner_ || is_corner || is_word;
      } else if (cell.kind == CellKind::number) {
        add(text, cell.number.value, columns[j]);
      } else {
        possible_ = is_word || is_corner || (corner_ && cell.kind == CellKind::gap);
        words_ = words_ || is_word;
      }
    }
    if (!shape.fits(record)) corner_ = false;  // it may be a row that lacks a cell
    std::sort(ids_.begin(), ids_.end());
    possible_ =
        possible_ && !ids_.empty() && std::adjacent_find(ids_.begin(), ids_.end()) == ids_.end();
  }

  bool sure() const {
    if (!possible_ || !whole_) return false;
    const bool series = ids_.size() >= 2 && consecutive_;
    return corner_ || padded_ || (words_ && far_and_long()) ||
           (chance_ < 0.05 && (far_ || series)) || (chance_ < 1e-3 && (ascending_ || long_));
  }

  /// Whether the row is too odd to be taken for data without asking.
  bool suspicious() const {
    const bool positions = ids_.size() >= 3 && consecutive_ && ids_[0] == 0;
    return possible_ && (corner_ || (whole_ && (chance_ < 1e-3 || far_and_long() || positions)));
  }

  bool far_and_long() const { return far_ && long_; }

 private:
  void add(std::string_view text, double id, const ColumnBelow& column) {
    if (!ids_.empty()) {
      ascending_ = ascending_ && id > ids_.back();
      consecutive_ = consecutive_ && id == ids_.back() + 1;
    }
    ids_.push_back(id);
    whole_ = whole_ && id >= 0 && id == std::floor(id);
    padded_ =
        padded_ || (is_zero_padded(text) && column.padded == 0 && column.whole < column.numbers);
    far_ = far_ && column.numbers > 0 && id > 2 * column.largest;
    long_ = long_ && id >= 1000;
    chance_ *= static_cast<double>(column.whole + 1) / static_cast<double>(column.numbers + 1);
  }

  std::vector<double> ids_;
  bool possible_ = true;  ///< Its numbers differ, and it has no date, nor a gap unless a corner.
  bool corner_ = false;   ///< It has a heading or nothing where the rows below have their label.
  bool words_ = false;    ///< Some of its other cells are words.
  bool padded_ = false;   ///< 00433, above numbers without such zeros.
  bool whole_ = true;
  bool far_ = true;   ///< Each number is more than twice any below it.
  bool long_ = true;  ///< Each has four digits or more.
  bool ascending_ = true;
  bool consecutive_ = true;
  double chance_ = 1;  ///< That a row like those below holds only whole numbers.
};

/// The names in a comment such as `# date, a, b` above the rows at `below`, if it holds them.
inline std::optional<Record> names_in_comment(Cursor comment, const Cursor& below,
                                              const Shape& shape, const CellReader& read) {
  const std::size_t line = comment.line;
  std::string_view text = comment.take_line();
  take_while(text, is_space);
  take_while(text, [](char c) { return c == '#'; });
  for (const Separator separator : {shape.separator, Separator::comma}) {
    Record record = Splitter(separator).split(text, line);
    if (record.is_comment() || !shape.fits(record) || starts_with_key(record)) continue;
    if (kind_of_row(record, shape, read) == RowKind::names ||
        NameSigns(record, below, shape, read).sure()) {
      return record;
    }
  }
  return std::nullopt;
}

}  // namespace maxpca::io::detail
