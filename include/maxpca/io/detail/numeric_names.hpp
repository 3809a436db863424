#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/cells.hpp>
#include <maxpca/io/detail/records.hpp>
#include <maxpca/io/detail/shape.hpp>
#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/detail/vocabulary.hpp>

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
      if (cell.number.mark == Mark::none) ++column.whole;
      if (is_zero_padded(field.text)) ++column.padded;
      column.last = cell.number.value;
      column.largest = std::max(column.largest, std::abs(cell.number.value));
    }
  }
  return columns;
}

/// The signs that a row of distinct whole numbers names the columns.
struct NameSigns {
  bool possible = false;  ///< Whether it is such a row at all.
  bool corner = false;    ///< It has a heading or nothing where the rows below have their label.
  bool words = false;     ///< Some of its cells are words.
  bool padded = false;    ///< 00433, above numbers without such zeros.
  bool far = true;        ///< Each number is more than twice any below it.
  bool long_ids = true;   ///< Each has four digits or more.
  bool ascending = true;
  bool consecutive = true;
  double chance = 1;  ///< That a row like those below holds only whole numbers.
  std::vector<double> ids;

  NameSigns(const std::vector<Field>& fields, const Shape& shape,
            const std::vector<ColumnBelow>& below) {
    for (std::size_t j = 0; j < std::min(fields.size(), shape.used); ++j) {
      const std::string_view text = fields[j].text;
      const bool labels = shape.roles[j] == Role::dates || shape.roles[j] == Role::text;
      if (labels || (j == 0 && !all_digits(text) && (below[0].counts() || names_label(text)))) {
        if (split_date(text) || (!labels && read_number(text))) return;
        const bool heading = shape.roles[j] != Role::text || names_label(text);
        corner = corner ||
                 (text.empty() ? j == 0 && below[0].filled > 0 : heading && !is_gap_word(text));
      } else if (all_digits(text)) {
        add(text, below[j]);
      } else if (text.empty() ? j > 0 : is_gap_word(text) || read_number(text).has_value()) {
        return;
      } else {
        words = words || !text.empty();
      }
    }
    std::vector<double> sorted = ids;
    std::sort(sorted.begin(), sorted.end());
    possible = !ids.empty() && std::adjacent_find(sorted.begin(), sorted.end()) == sorted.end();
  }

  bool sure() const {
    if (!possible) return false;
    if (corner || padded) return true;
    const bool series = ids.size() >= 2 && consecutive;
    return (chance < 0.05 && (far || series)) || (chance < 1e-3 && (ascending || long_ids)) ||
           (words && far && long_ids);
  }

  /// Whether the row is too odd to be taken for data without asking.
  bool suspicious() const {
    const bool positions = ids.size() >= 3 && consecutive && ids[0] == 0;
    return possible && (chance < 1e-3 || (far && long_ids) || positions);
  }

 private:
  void add(std::string_view text, const ColumnBelow& column) {
    const double id = to_double(text);
    if (!ids.empty()) {
      ascending = ascending && id > ids.back();
      consecutive = consecutive && id == ids.back() + 1;
    }
    ids.push_back(id);
    padded =
        padded || (is_zero_padded(text) && column.padded == 0 && column.whole < column.numbers);
    far = far && column.numbers > 0 && id > 2 * column.largest;
    long_ids = long_ids && text.size() >= 4;
    chance *= static_cast<double>(column.whole + 1) / static_cast<double>(column.numbers + 1);
  }
};

}  // namespace maxpca::io::detail
