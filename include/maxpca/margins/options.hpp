#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/margins/ranks.hpp>
#include <maxpca/margins/side.hpp>

namespace maxpca {

/// How Margins fits each variable's law.
struct MarginOptions {
  Side side = Side::upper;           ///< Whether large or small values are the extremes.
  Missing missing = Missing::error;  ///< Missing::mask allows gaps.

  /// Tails are fitted to the top 1 / tail_level of each record. For a lone tail of n values the
  /// default is n^(1/4) but at least 10, and a pooled tail takes a quarter fewer values. That is
  /// lower than the default level for the dependence, since an error in the shape multiplies with
  /// the distance beyond the record.
  std::optional<double> tail_level;

  int threads = 1;  ///< 0 takes all that the hardware has.

  /// The columns, counting from 0, whose extremes are their low values, while those of the others
  /// are high.
  std::vector<Index> low = {};

  /// Fits each tail by maximum likelihood to its own record alone. By default the shapes of similar
  /// variables are pooled, and a short record learns from the long ones that it overlaps.
  bool lone_tails = false;
};

namespace detail {

/// Says where a row of the data is, as in "row 12".
using RowNamer = std::function<std::string(Index)>;

}  // namespace detail
}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
