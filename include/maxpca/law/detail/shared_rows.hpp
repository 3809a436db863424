#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <maxpca/law/detail/ranked_column.hpp>

namespace maxpca::detail {

/// The number of bits that are set.
inline int count_bits(std::uint64_t bits) {
  bits -= (bits >> 1U) & 0x5555555555555555ULL;
  bits = (bits & 0x3333333333333333ULL) + ((bits >> 2U) & 0x3333333333333333ULL);
  return static_cast<int>(
      (((bits + (bits >> 4U)) & 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL) >> 56U);
}

/// The place of the lowest bit that is set. There must be one.
inline int lowest_bit(std::uint64_t bits) {
#ifdef __GNUC__
  return __builtin_ctzll(bits);
#else
  return count_bits(~bits & (bits - 1));
#endif
}

/// Counts the rows in which two of some variables are both observed.
class SharedRows {
 public:
  SharedRows(const JointRecord& record, const std::vector<Index>& variables)
      : rows_(record.front().rows()), seen_(variables.size()) {
    for (Index j = 0; j < size_of(variables); ++j) {
      const RankedColumn& column = at(record, at(variables, j));
      at(seen_, j).resize(static_cast<std::size_t>(ceil_div(rows_, 64)));
      for (Index i = 0; i < rows_; ++i) {
        if (at(column.places, i) > 0) at(at(seen_, j), i / 64) |= std::uint64_t{1} << (i % 64);
      }
      has_gaps_ = has_gaps_ || (*this)(j, j) < rows_;
    }
  }

  bool has_gaps() const { return has_gaps_; }

  /// By the variables' places in the list.
  Index operator()(Index first, Index second) const {
    Index count = 0;
    for (Index word = 0; word < size_of(at(seen_, first)); ++word) {
      count += count_bits(at(at(seen_, first), word) & at(at(seen_, second), word));
    }
    return count;
  }

  struct Partner {
    Index place;
    Index rows;
  };

  /// The other variable with which one shares the fewest rows. Without any, it is that one itself.
  Partner least(Index place) const {
    Partner found{place, rows_};
    for (Index j = 0; has_gaps_ && j < size_of(seen_); ++j) {
      const Index rows = (*this)(place, j);
      if (j != place && rows < found.rows) found = {j, rows};
    }
    return found;
  }

 private:
  Index rows_;
  std::vector<std::vector<std::uint64_t>> seen_;
  bool has_gaps_ = false;
};

}  // namespace maxpca::detail
