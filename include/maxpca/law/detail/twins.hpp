#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include <maxpca/detail/random.hpp>
#include <maxpca/law/detail/event.hpp>
#include <maxpca/law/detail/ranked_column.hpp>

namespace maxpca::detail {

/// Those of some variables whose ranks repeat an earlier one's, or reverse them, as a copied or a
/// negated column does. Each is then a function of that one, which no fitted law quite reaches.
class Twins {
 public:
  struct Twin {
    Index original;
    bool is_reversed;
  };

  Twins(const JointRecord& record, const std::vector<Index>& variables) {
    constexpr Index fewest_rows = 30;  // In fewer, ranks may agree by chance.
    std::map<std::uint64_t, Index> originals;
    for (const Index k : variables) {
      const RankedColumn& column = at(record, k);
      if (variables.size() < 2 || column.rows() - column.gaps() < fewest_rows) continue;
      const auto [plain, reversed] = hashes(column);
      if (const auto same = originals.find(plain); same != originals.end()) {
        twins_[k] = {same->second, false};
      } else if (const auto opposite = originals.find(reversed); opposite != originals.end()) {
        twins_[k] = {opposite->second, true};
      } else {
        originals[plain] = k;
      }
    }
  }

  /// By the variable.
  const std::map<Index, Twin>& all() const { return twins_; }

  /// Moves each twin's bounds to its original. No twin may have a counted level.
  Event merged(const Event& event) const {
    Event kept{{}, {}, event.needed, event.needed_weight};
    for (Index j = 0; j < size_of(event.variables); ++j) {
      const Constraint& own = at(event.constraints, j);
      const auto twin = twins_.find(at(event.variables, j));
      if (twin == twins_.end()) {
        kept.variables.push_back(at(event.variables, j));
        kept.constraints.push_back(own);
        continue;
      }
      Constraint& both = at(kept.constraints, kept.place_of(twin->second.original));
      const bool is_reversed = twin->second.is_reversed;
      both.passes = std::min(both.passes, is_reversed ? 1 - own.stays : own.passes);
      both.stays = std::max(both.stays, is_reversed ? 1 - own.passes : own.stays);
    }
    return kept;
  }

 private:
  /// Of the places, and of those that the negated values would have.
  static std::pair<std::uint64_t, std::uint64_t> hashes(const RankedColumn& column) {
    std::vector<std::int32_t> ties(column.places.size() + 1);
    for (const std::int32_t place : column.places) ++at(ties, place);
    const Index observed = column.rows() - ties[0];
    std::pair<std::uint64_t, std::uint64_t> found;
    std::uint64_t row = 0;
    for (const std::int32_t place : column.places) {
      const Index reversed = place == 0 ? 0 : observed + 2 - place - at(ties, place);
      const std::uint64_t factor = mix(++row);
      found.first += factor * static_cast<std::uint64_t>(place);
      found.second += factor * static_cast<std::uint64_t>(reversed);
    }
    return found;
  }

  std::map<Index, Twin> twins_;
};

}  // namespace maxpca::detail
