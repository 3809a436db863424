#pragma once

#include <vector>

#include <maxpca/io/tables/damage.hpp>
#include <maxpca/io/tables/detail/named_rows.hpp>

namespace maxpca::io {

MAXPCA_INLINE std::vector<DamagePoint> read_damage(const Input& input) {
  const detail::NamedRows rows(input, {"level", "loss"});
  std::vector<DamagePoint> points;
  for (std::size_t row = 0; row < rows.names.size(); ++row) {
    points.push_back({rows.names[row], rows(row, "level"), rows(row, "loss"),
                      input.name() + ", " + rows.line(row)});
  }
  return points;
}

}  // namespace maxpca::io
