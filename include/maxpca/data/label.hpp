#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <string>
#include <vector>

namespace maxpca {

/// `index` is any number that counts or identifies: a row number, a station id, a month.
enum class LabelKind { date, year, index, text };

/// A column that describes the rows and is no variable. Its cells are as the file spells them.
struct LabelColumn {
  std::string name;
  LabelKind kind = LabelKind::text;
  std::vector<std::string> cells;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
