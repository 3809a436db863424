#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace maxpca {

/// Where a variable was measured. It belongs to the variable of the same name.
struct Station {
  std::string name;
  double latitude;   ///< In degrees north.
  double longitude;  ///< In degrees east.
  std::optional<std::size_t> downstream =
      {};  ///< The next on its river, as a place in the list of stations.
};

}  // namespace maxpca
