#pragma once

#include <string>

#include <maxpca/detail/check.hpp>

namespace maxpca::detail {

/// The years of a catalogue from `first` to `last`, both included. They count from 1.
struct YearRange {
  Index first;
  Index last;

  Index count() const { return last - first + 1; }

  std::string words() const {
    return first == last ? join({"the year ", first}) : join({"the years ", first, " to ", last});
  }
};

inline void check_piece(YearRange years) {
  require(years.first >= 1 && years.first <= years.last,
          "the first year of a piece must be between 1 and its last (", years.last, "), got ",
          years.first);
}

}  // namespace maxpca::detail
