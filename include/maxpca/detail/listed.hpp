#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace maxpca::detail {

/// "a, b, c and 4 more".
inline std::string listed(const std::vector<std::string>& items, std::size_t most = 12) {
  std::string text;
  for (std::size_t i = 0; i < std::min(most, items.size()); ++i) {
    text += (i == 0 ? "" : ", ") + items[i];
  }
  return items.size() > most ? text + " and " + std::to_string(items.size() - most) + " more"
                             : text;
}

}  // namespace maxpca::detail
