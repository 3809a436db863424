#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/io/encoding.hpp>

namespace maxpca::io {

/// `spaces` is any run of spaces and tabs.
enum class Separator { comma, semicolon, tab, spaces, pipe };
enum class Decimal { point, comma };

/// How to read a table. What is left unset is found from the file.
///
/// A column is given by its name, else by its position in the file from 1, or as a range `2:5`.
struct TableOptions {
  std::optional<Separator> separator;
  std::optional<Decimal> decimal;
  std::optional<Encoding> encoding;
  /// Whether a row names the columns.
  std::optional<bool> header;
  /// The number of lines above the table.
  std::optional<std::size_t> skip;
  /// The number of lines below the table, without the blank ones that end the file.
  std::optional<std::size_t> skip_footer;
  /// Whether the row below the header holds units.
  std::optional<bool> units_row;
  /// More spellings of a gap. A number matches by value: -999 matches -999.0.
  std::vector<std::string> na;
  /// Exactly these are the variables, in this order, even if they look like labels.
  std::vector<std::string> columns;
  /// Columns to leave out, whatever they hold.
  std::vector<std::string> exclude;
  /// Columns that are labels, whatever they hold.
  std::vector<std::string> labels;
};

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
