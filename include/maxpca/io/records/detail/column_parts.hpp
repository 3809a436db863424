#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <maxpca/io/tables/detail/columns/selection.hpp>

namespace maxpca::io::detail {

/// The quantity and the station of each column. A header of two rows may give both, as "Close"
/// above "AAA" does, in either order. The row that has the quantity which was asked for shows which
/// is which.
class ColumnParts {
 public:
  ColumnParts(const Layout& layout, const Selection& selection,
              const std::vector<std::string>& asked)
      : quantities_(selection.names) {
    if (layout.groups.empty()) return;
    const std::vector<std::string> names = spanned(layout.names);
    const std::vector<std::string> groups = spanned(layout.groups);
    const auto count_asked = [&](const std::vector<std::string>& row) {
      std::ptrdiff_t most = 0;
      for (const std::string& item : asked) {
        most = std::max(most,
                        std::count_if(selection.variables.begin(), selection.variables.end(),
                                      [&](std::size_t j) { return lower(row[j]) == lower(item); }));
      }
      return most;
    };
    if (count_asked(names) > 1) {
      quantities_ = names;
      stations_ = groups;
    } else if (count_asked(names) == 0 && count_asked(groups) > 0) {
      quantities_ = groups;
      stations_ = names;
    }
  }

  const std::string& quantity(std::size_t j) const { return quantities_[j]; }

  /// Empty if the header does not tell.
  std::string station(std::size_t j) const { return names_stations() ? stations_[j] : ""; }

  bool names_stations() const { return !stations_.empty(); }

 private:
  /// A name may stand above several columns.
  static std::vector<std::string> spanned(std::vector<std::string> row) {
    for (std::size_t j = 1; j < row.size(); ++j) {
      if (row[j].empty()) row[j] = row[j - 1];
    }
    return row;
  }

  std::vector<std::string> quantities_;
  std::vector<std::string> stations_;
};

}  // namespace maxpca::io::detail
