#pragma once

#include <cmath>
#include <vector>

#include <maxpca/detail/types.hpp>

namespace maxpca::detail {

/// The column for each row of a square matrix that makes the total cost least: the Hungarian
/// method, by shortest augmenting paths, in O(n³).
inline std::vector<Index> cheapest_assignment(const Matrix<double>& cost) {
  const Index n = cost.rows();
  const auto filled = [n](auto value) {
    return std::vector(static_cast<std::size_t>(n + 1), value);
  };
  auto row_price = filled(0.0);
  auto column_price = filled(0.0);
  auto owner = filled(Index{-1});  // Column n is where the path of each new row begins.

  for (Index row = 0; row < n; ++row) {
    auto distance = filled(HUGE_VAL);
    auto previous = filled(n);
    auto reached = filled(false);
    at(owner, n) = row;
    Index column = n;
    while (at(owner, column) >= 0) {
      at(reached, column) = true;
      const Index from = at(owner, column);
      Index nearest = -1;
      for (Index j = 0; j < n; ++j) {
        if (at(reached, j)) continue;
        const double reduced = cost(from, j) - at(row_price, from) - at(column_price, j);
        if (reduced < at(distance, j)) {
          at(distance, j) = reduced;
          at(previous, j) = column;
        }
        if (nearest < 0 || at(distance, j) < at(distance, nearest)) nearest = j;
      }
      const double step = at(distance, nearest);
      for (Index j = 0; j <= n; ++j) {
        if (at(reached, j)) {
          at(row_price, at(owner, j)) += step;
          at(column_price, j) -= step;
        } else {
          at(distance, j) -= step;
        }
      }
      column = nearest;
    }
    for (; column != n; column = at(previous, column)) {
      at(owner, column) = at(owner, at(previous, column));
    }
  }

  std::vector<Index> columns(static_cast<std::size_t>(n));
  for (Index j = 0; j < n; ++j) at(columns, at(owner, j)) = j;
  return columns;
}

}  // namespace maxpca::detail
