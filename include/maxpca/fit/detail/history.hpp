#pragma once

#include <algorithm>
#include <set>
#include <vector>

#include <maxpca/fit/detail/factors.hpp>

namespace maxpca::detail {

/// Each component's variable with the largest entry of W.
inline std::vector<Index> leaders_of(const Factors& factors) {
  std::vector<Index> leaders;
  for (Index l = 0; l < factors.rank(); ++l) {
    Index leader = 0;
    for (Index k = 1; k < factors.variables(); ++k) {
      if (factors.encoder(l, k) > factors.encoder(l, leader)) leader = k;
    }
    leaders.push_back(leader);
  }
  return leaders;
}

inline std::vector<Index> in_order(std::vector<Index> leaders) {
  std::sort(leaders.begin(), leaders.end());
  return leaders;
}

/// What a search learns from all its descents, the poor ones too: which sets of leading variables
/// it has tried, and a fitted component for each variable that has led one.
class History {
 public:
  struct Spare {
    Index leader;
    Factors component;
    double loss;  ///< Of the best candidate in which that variable led, which this is taken from.
  };

  explicit History(Index most_spares) : most_spares_(most_spares) {}

  const std::vector<Spare>& spares() const { return spares_; }
  bool has_tried(const std::vector<Index>& leaders) const {
    return tried_.count(in_order(leaders)) > 0;
  }

  void add(const Candidate& candidate) {
    if (most_spares_ == 0) return;
    const Factors& factors = candidate.factors;
    const std::vector<Index> leaders = leaders_of(factors);
    tried_.insert(in_order(leaders));
    for (Index l = 0; l < factors.rank(); ++l) {
      Spare& slot = slot_for(at(leaders, l));
      if (candidate.loss >= slot.loss && slot.component.rank() > 0) continue;
      slot = {at(leaders, l), {factors.decoder.col(l), factors.encoder.row(l)}, candidate.loss};
    }
  }

 private:
  /// The leader's own, or else a new one, or else the worst.
  Spare& slot_for(Index leader) {
    for (Spare& spare : spares_) {
      if (spare.leader == leader) return spare;
    }
    if (size_of(spares_) < most_spares_) return spares_.emplace_back();
    return *std::max_element(spares_.begin(), spares_.end(),
                             [](const Spare& a, const Spare& b) { return a.loss < b.loss; });
  }

  Index most_spares_;
  std::vector<Spare> spares_;
  std::set<std::vector<Index>> tried_;
};

}  // namespace maxpca::detail
