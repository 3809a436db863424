#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/io/encoding.hpp>

namespace maxpca::io {

/// What stands between the cells of a row.
enum class Separator {
  comma,      ///< The character `,`.
  semicolon,  ///< The character `;`, which is usual with decimal commas.
  tab,        ///< One tab, so that two in a row leave an empty cell.
  spaces,     ///< Any run of spaces and tabs.
  pipe        ///< A vertical bar.
};
/// The mark before the fraction of a number.
enum class Decimal {
  point,  ///< One and a half is 1.5.
  comma   ///< One and a half is 1,5.
};

/// How to read a table. What is left unset is found from the file.
///
/// A column is given by its name, else by its position in the file from 1, or as a range `2:5`.
struct TableOptions {
  std::optional<Separator> separator;  ///< What stands between the cells of a row.
  std::optional<Decimal> decimal;      ///< The mark before the fraction of a number.
  std::optional<Encoding> encoding;    ///< How the file's bytes stand for characters.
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
