#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <maxpca/io/tables/detail/layout/layout.hpp>

namespace maxpca::io::detail {

/// Some programs leave out the empty cells at the end of a row. This is the text with those cells,
/// if it is such a table: several rows are short, some are as long as the header, and none ends in
/// an empty cell.
inline std::optional<std::string> with_last_cells(std::string_view text,
                                                  const TableOptions& options) {
  constexpr std::size_t fewest_short = 3;
  const CellReader read(options.na, std::nullopt);
  const Shape shape = find_shape(Cursor{text}, options.separator, read);
  if (shape.width == 0 || shape.separator == Separator::spaces) return std::nullopt;
  const Splitter splitter(shape.separator);
  std::string whole;
  std::size_t width = 0;
  std::size_t short_rows = 0;
  std::size_t full_rows = 0;
  Record record;
  for (Cursor cursor{text}; splitter.next(cursor, record); whole += '\n') {
    whole += record.text;
    const std::size_t used = record.used();
    if (used == 0) continue;
    const FieldTally tally(record.fields, shape, read);
    if (tally.no_dates > 0 || tally.numbers + tally.dates == 0 || width == 0) {
      if (short_rows + full_rows == 0) width = used;
      continue;
    }
    if (used > width || used < record.fields.size() || whole.size() > 16 * text.size())
      return std::nullopt;
    ++(used < width ? short_rows : full_rows);
    whole.append(width - used, character_of(shape.separator));
  }
  if (short_rows < fewest_short || full_rows == 0) return std::nullopt;
  return whole;
}

}  // namespace maxpca::io::detail
