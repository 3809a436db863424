#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/fit/detail/factors.hpp>

namespace maxpca::detail {

/// The best few candidates, the best first, of which no two have the same leading variables.
class Pool {
 public:
  explicit Pool(Index capacity) : capacity_(capacity) {}

  Index size() const { return size_of(members_); }
  const Candidate& operator[](Index place) const { return at(members_, place).candidate; }

  void add(Candidate candidate) {
    Member member{leaders_of(candidate.factors), std::move(candidate)};
    const auto twin = std::find_if(members_.begin(), members_.end(), [&](const Member& other) {
      return other.leaders == member.leaders;
    });
    if (twin != members_.end()) {
      if (twin->candidate.loss <= member.candidate.loss) return;
      members_.erase(twin);
    }
    const auto worse = std::find_if(members_.begin(), members_.end(), [&](const Member& other) {
      return other.candidate.loss > member.candidate.loss;
    });
    members_.insert(worse, std::move(member));
    if (size() > capacity_) members_.pop_back();
  }

 private:
  struct Member {
    std::vector<Index> leaders;
    Candidate candidate;
  };

  static std::vector<Index> leaders_of(const Factors& factors) {
    std::vector<Index> leaders;
    for (Index l = 0; l < factors.rank(); ++l) {
      Index leader = 0;
      for (Index k = 1; k < factors.variables(); ++k) {
        if (factors.encoder(l, k) > factors.encoder(l, leader)) leader = k;
      }
      leaders.push_back(leader);
    }
    std::sort(leaders.begin(), leaders.end());
    return leaders;
  }

  Index capacity_;
  std::vector<Member> members_;
};

}  // namespace maxpca::detail
