#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <maxpca/law/drivers/group_law.hpp>
#include <maxpca/law/drivers/learning/noise.hpp>

namespace maxpca::detail {

/// Counts the joint extremes of a row in three parts of a network. The near pairs are each anchor
/// with its closest, and the far pairs the least correlated third. The area is all anchors, and
/// counts once if a fifth of them pass, and once more if half do.
class PartCounter {
 public:
  using Counts = std::array<double, 3>;

  explicit PartCounter(const Matrix<double>& correlation)
      : anchors_(correlation.rows()), near_(static_cast<std::size_t>(anchors_)), far_(near_) {
    std::vector<double> closest;
    std::vector<double> all;
    for (Index a = 0; a < anchors_; ++a) {
      const std::vector<Index> order = largest_first(correlation.col(a));
      const Index partner = order[order[0] == a ? 1 : 0];
      at(near_, std::max(a, partner)) |= only(std::min(a, partner));
      closest.push_back(correlation(partner, a));
      for (Index b = 0; b < a; ++b) all.push_back(correlation(b, a));
    }
    std::sort(closest.begin(), closest.end());
    std::sort(all.begin(), all.end());
    bounds_ = {at(closest, anchors_ / 4), at(all, size_of(all) / 3), 0};
    for (Index a = 0; a < anchors_; ++a) {
      for (Index b = 0; b < a; ++b) at(far_, a) |= correlation(b, a) <= bounds_[1] ? only(b) : 0;
    }
  }

  /// With fewer than eight anchors there is no area.
  Index parts() const { return anchors_ >= 8 ? 3 : 2; }
  double correlation(Index part) const { return at(bounds_, part); }

  Counts operator()(AnchorSet passed) const {
    int members[64];
    const Index count = list_members(passed, members);
    Counts found{0, 0,
                 (count > 1 && 5 * count >= anchors_ ? 1.0 : 0) + (2 * count >= anchors_ ? 1 : 0)};
    for (Index a = 0; a < count; ++a) {
      found[0] += count_bits(passed & at(near_, members[a]));
      found[1] += count_bits(passed & at(far_, members[a]));
    }
    return found;
  }

 private:
  Index anchors_;
  std::vector<AnchorSet> near_;  // For each anchor, its earlier partners.
  std::vector<AnchorSet> far_;
  Counts bounds_{};
};

/// Compares a law of the anchors with the record, at the highest level that each passes about
/// fifteen times or more.
inline std::vector<PartCheck> check_parts(const GroupLaw& law, const Matrix<double>& correlation,
                                          const SimulationNoise& noise, PassedLevels record,
                                          Random random, Workers& workers) {
  constexpr double enough = 15;
  const auto rows = static_cast<double>(record.rows());
  record.keep_highest(enough / rows);
  if (record.levels().empty()) return {};
  const PartCounter counter(correlation);
  std::vector<PartCounter::Counts> means(law.forms().size());
  std::vector<PartCounter::Counts> squares(means.size());
  workers.for_each(size_of(means), [&](Index f) {
    const std::vector<AnchorSet> simulated =
        noise.passes(at(law.forms(), f), record, random).front();
    const double weight = at(law.weights(), f) * rows / static_cast<double>(simulated.size());
    for (const AnchorSet passed : simulated) {
      const PartCounter::Counts counts = counter(passed);
      for (Index p = 0; p < counter.parts(); ++p) {
        at(at(means, f), p) += weight * at(counts, p);
        at(at(squares, f), p) += weight * at(counts, p) * at(counts, p);
      }
    }
  });
  const Batches batches(record.rows());
  Matrix<double> observed = Matrix<double>::Zero(batches.count(), 3);
  Vector<double> passes = Vector<double>::Zero(batches.count());
  for (Index i = 0; i < record.rows(); ++i) {
    const AnchorSet passed = at(record.levels().front().passed, i);
    const PartCounter::Counts counts = counter(passed);
    for (Index p = 0; p < 3; ++p) observed(batches.of(i), p) += at(counts, p);
    passes(batches.of(i)) += count_bits(passed);
  }
  std::vector<PartCheck> checks;
  for (Index p = 0; p < counter.parts(); ++p) {
    PartCheck& check = checks.emplace_back(PartCheck{
        static_cast<NetworkPart>(p), counter.correlation(p), observed.col(p).sum(), 0, 0});
    double by_law = 1;
    for (Index f = 0; f < size_of(means); ++f) {
      check.expected += at(at(means, f), p);
      by_law += at(at(squares, f), p);
    }
    // The variance is that of independent rows of the law, or more if the record's storms last.
    double by_record = 0;
    for (Index b = 0; b < batches.count(); ++b) {
      by_record += std::pow(observed(b, p) - check.observed * passes(b) / passes.sum(), 2);
    }
    check.error = std::sqrt(std::max(by_law, by_record));
  }
  return checks;
}

}  // namespace maxpca::detail
