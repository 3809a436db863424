#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <maxpca/detail/check.hpp>

namespace maxpca {

/// Labels along some dimensions of a grid, such as its latitudes.
struct GridCoordinate {
  std::string name;  ///< It is that of its dimension, if it is the only one there.
  std::vector<std::string> dimensions;  ///< A single value has none.
  std::vector<double> numbers = {};     ///< Its values, the last dimension running fastest.
  std::vector<std::string> texts = {};  ///< The same for values that are no numbers.
  std::string type = {};                ///< As NumPy calls it, such as "float32"; or empty.
  std::map<std::string, std::string> attributes = {};  ///< Such as its units.
};

/// The array that a table's variables are the cells of. With it, results can be laid out as maps.
struct GridLayout {
  std::vector<std::string> dimensions;      ///< Their names, without that of the rows.
  std::vector<Index> shape;                 ///< Their lengths.
  std::vector<GridCoordinate> coordinates;  ///< Any number of them.

  /// The name of each cell, the last dimension running fastest. Some may be no variable, as those
  /// of the sea are not.
  std::vector<std::string> cells;

  std::string quantity = {};  ///< The name of what was measured; or empty.
  std::string units = {};     ///< Those of the values; or empty.
};

namespace detail {

inline bool has_cells(const GridLayout& grid, const std::vector<std::string>& names) {
  const std::set<std::string> cells(grid.cells.begin(), grid.cells.end());
  return std::all_of(names.begin(), names.end(),
                     [&](const std::string& name) { return cells.count(name) > 0; });
}

inline void check_layout(const GridLayout& grid, const std::vector<std::string>& variables) {
  require(!grid.shape.empty() && grid.shape.size() == grid.dimensions.size(),
          "the grid must have a length for each of its dimensions");
  const auto size_along = [&](const std::vector<std::string>& dimensions) {
    double size = 1;
    for (const std::string& name : dimensions) {
      const auto own = std::find(grid.dimensions.begin(), grid.dimensions.end(), name);
      require(own != grid.dimensions.end() &&
                  std::count(dimensions.begin(), dimensions.end(), name) == 1,
              "the grid must have the dimension ", name.c_str(), " once");
      size *= static_cast<double>(at(grid.shape, own - grid.dimensions.begin()));
    }
    return size;
  };
  const std::set<std::string> cells(grid.cells.begin(), grid.cells.end());
  require(cells.size() == grid.cells.size() &&
              size_along(grid.dimensions) == static_cast<double>(cells.size()),
          "the grid must have a name of its own for each cell");
  for (const GridCoordinate& own : grid.coordinates) {
    require((own.numbers.empty() || own.texts.empty()) &&
                size_along(own.dimensions) ==
                    static_cast<double>(own.numbers.size() + own.texts.size()),
            "the coordinate ", own.name.c_str(), " must have a value for each of its places");
  }
  require(has_cells(grid, variables), "the grid must have a cell for each variable");
}

}  // namespace detail
}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
