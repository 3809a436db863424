#pragma once

#include <set>
#include <string>
#include <vector>

#include <maxpca/io/tables/detail/named_rows.hpp>
#include <maxpca/io/tables/weights.hpp>

namespace maxpca::io {

MAXPCA_INLINE std::vector<NamedWeight> read_weights(const Input& input) {
  const detail::NamedRows rows(input, {"weight"});
  std::set<std::string> seen;
  std::vector<NamedWeight> weights;
  for (std::size_t row = 0; row < rows.names.size(); ++row) {
    const NamedWeight& own =
        weights.emplace_back(NamedWeight{rows.names[row], rows(row, "weight")});
    if (own.weight >= 0 && seen.insert(own.variable).second) continue;
    throw Error(input.name() + ", " + rows.line(row) + ": the weight of " +
                detail::in_quotes(own.variable) +
                (own.weight < 0 ? " is negative" : " is given twice"));
  }
  return weights;
}

}  // namespace maxpca::io
