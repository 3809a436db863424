#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/detail/check.hpp>
#include <maxpca/detail/normal.hpp>

namespace maxpca::detail {

/// Turns the share of a short record that passes a level into the share that would have passed it
/// in the long run. It is straight between its knots in normal scores, and an even shift beyond
/// them. Without knots it changes nothing.
class RankShift {
 public:
  RankShift() = default;

  /// The scores of the same levels within the record and in the long run.
  RankShift(std::vector<double> own, std::vector<double> long_run)
      : own_(std::move(own)), long_run_(std::move(long_run)) {
    require(own_.size() == long_run_.size() && rises(own_) && rises(long_run_),
            "the scores of a short record must be two rising lists of one length, within ±10");
  }

  bool empty() const { return own_.empty(); }
  const std::vector<double>& own_scores() const { return own_; }
  const std::vector<double>& long_run_scores() const { return long_run_; }

  double long_run(double share) const { return mapped(share, own_, long_run_); }
  double own(double chance) const { return mapped(chance, long_run_, own_); }

  /// The same for the negated variable.
  RankShift mirrored() const { return {negated(own_), negated(long_run_)}; }

 private:
  static bool rises(const std::vector<double>& scores) {
    constexpr double furthest = 10;
    double last = -furthest;
    for (const double score : scores) {
      if (!(score > std::exchange(last, score))) return false;
    }
    return last < furthest;
  }

  static std::vector<double> negated(std::vector<double> scores) {
    std::reverse(scores.begin(), scores.end());
    for (double& score : scores) score = -score;
    return scores;
  }

  static double mapped(double share, const std::vector<double>& from,
                       const std::vector<double>& to) {
    if (from.empty() || share <= 0 || share >= 1) return share;
    const double score = normal_level(share);
    const Index next = std::upper_bound(from.begin(), from.end(), score) - from.begin();
    const Index knot = std::max<Index>(0, next - 1);
    const double slope = next == 0 || next == size_of(from)
                             ? 1
                             : (at(to, next) - at(to, knot)) / (at(from, next) - at(from, knot));
    return normal_tail(at(to, knot) + slope * (score - at(from, knot)));
  }

  std::vector<double> own_;
  std::vector<double> long_run_;
};

}  // namespace maxpca::detail
