#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

namespace maxpca {

/// What a column of labels holds.
enum class LabelKind {
  date,   ///< Its cells are dates, with or without a time of day.
  year,   ///< Its cells are years.
  index,  ///< Its numbers count or identify, as a row number, a station id or a month does.
  text    ///< Its cells are any other text.
};

/// A column that describes the rows and is no variable. Its cells are as the file spells them.
struct LabelColumn {
  std::string name;                  ///< The column's heading.
  LabelKind kind = LabelKind::text;  ///< What the cells were recognised as.
  std::vector<std::string> cells;    ///< There is one for each row.
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
