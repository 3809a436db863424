#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/fit/detail/history.hpp>

namespace maxpca::detail {

/// The best few candidates, the best first, of which no two have the same leading variables.
class Pool {
 public:
  Pool(Index capacity, Index spares) : capacity_(capacity), history_(spares) {}

  Index size() const { return size_of(members_); }
  const Candidate& operator[](Index place) const { return at(members_, place).candidate; }
  const History& history() const { return history_; }

  void add(Candidate candidate) {
    history_.add(candidate);
    Member member{in_order(leaders_of(candidate.factors)), std::move(candidate)};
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

  Index capacity_;
  History history_;
  std::vector<Member> members_;
};

}  // namespace maxpca::detail
