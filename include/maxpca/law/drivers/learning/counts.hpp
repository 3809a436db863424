#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/detail/shared_rows.hpp>

// The counts that drivers are fitted to: how often each pair of anchors passed a level together,
// and how often k or more of a neighbourhood did.

namespace maxpca::detail {

/// Some of a group's anchors, a bit each.
using AnchorSet = std::uint64_t;

inline AnchorSet only(Index anchor) { return AnchorSet{1} << anchor; }

/// Writes the members of a set in increasing order, and returns their number.
inline int list_members(AnchorSet set, int* members) {
  int count = 0;
  for (; set != 0; set &= set - 1) members[count++] = lowest_bit(set);
  return count;
}

/// The events that are counted at each level. A *cell* is one of them: first come the pairs, each
/// in both orders, and then for each neighbourhood the numbers from 0 to one more than its size.
class CountedEvents {
 public:
  struct Neighbourhood {
    AnchorSet members;
    Index size;
    Index first_cell;
  };

  /// Each anchor has a neighbourhood of 4, every second one of 8, and every fourth one of 16. The
  /// last is that of all.
  CountedEvents(const Matrix<double>& correlation, Random random)
      : anchors_(correlation.rows()),
        of_anchor_(static_cast<std::size_t>(anchors_)),
        memberships_(of_anchor_.size()) {
    // Their weights, per anchor. Counts overlap, so these are no likelihood's: they were chosen so
    // that questions about pairs and about areas fare about equally well.
    constexpr double of_pairs = 2;
    constexpr double of_areas = 6;
    const auto count = static_cast<double>(anchors_);
    weights_.assign(static_cast<std::size_t>(anchors_ * anchors_),
                    static_cast<float>(of_pairs / count));
    for (const Index size : {Index{4}, Index{8}, Index{16}, anchors_}) {
      if (size > anchors_ || (!areas_.empty() && areas_.back().size == size)) continue;
      std::set<AnchorSet> sets;
      for (const Index centre :
           random_subset(anchors_, std::min(anchors_, 4 * anchors_ / size), random)) {
        const std::vector<Index> order = largest_first(correlation.col(centre));
        AnchorSet members = 0;
        for (Index j = 0; j < size; ++j) members |= only(at(order, j));
        sets.insert(members);
      }
      const auto width = static_cast<double>(size);
      for (const AnchorSet members : sets) {
        add({members, size, size_of(weights_)},
            of_areas * std::sqrt(count / width) / width / static_cast<double>(sets.size()));
      }
    }
  }

  Index anchors() const { return anchors_; }
  Index cells() const { return size_of(weights_); }
  bool is_pair(Index cell) const { return cell < anchors_ * anchors_; }
  /// That of a pair is for each of its two cells.
  float weight(Index cell) const { return at(weights_, cell); }
  const std::vector<Neighbourhood>& neighbourhoods() const { return areas_; }

  /// For each cell, the rows that have its event.
  std::vector<float> tally(const std::vector<AnchorSet>& rows) const {
    std::vector<float> counts(weights_.size());
    int members[64];
    float alone[64] = {};
    for (const AnchorSet passed : rows) {
      if (passed == 0) continue;
      if ((passed & (passed - 1)) == 0) {  // Most rows at a high level have one pass.
        alone[lowest_bit(passed)] += 1;
        continue;
      }
      const int count = list_members(passed, members);
      for (int a = 1; a < count; ++a) {
        float* of_anchor = &at(counts, members[a] * anchors_);
        for (int b = 0; b < a; ++b) of_anchor[members[b]] += 1;
      }
      Membership within{};
      for (int a = 0; a < count; ++a) {
        const Membership& own = at(memberships_, members[a]);
        for (std::size_t n = 0; n < within.size(); ++n) within[n] += own[n];
      }
      for (std::size_t n = 0; n < areas_.size(); ++n)
        at(counts, areas_[n].first_cell + within[n]) += 1;
    }
    for (Index a = 0; a < anchors_; ++a) {
      for (Index b = 0; b < a; ++b) at(counts, b * anchors_ + a) = at(counts, a * anchors_ + b);
      for (const Neighbourhood& area : at(of_anchor_, a))
        at(counts, area.first_cell + 1) += alone[a];
    }
    for (const Neighbourhood& area : areas_) {
      at(counts, area.first_cell) = 0;
      for (Index k = area.size; k > 0; --k)
        at(counts, area.first_cell + k) += at(counts, area.first_cell + k + 1);
    }
    return counts;
  }

  /// The sum of some values over the events that come about if an anchor passes beside some others.
  float gain(const std::vector<float>& values, Index anchor, AnchorSet others) const {
    int members[64];
    const float* of_anchor = &at(values, anchor * anchors_);
    float sum = 0;
    for (int a = list_members(others, members); a-- > 0;) sum += of_anchor[members[a]];
    for (const Neighbourhood& area : at(of_anchor_, anchor)) {
      sum += at(values, area.first_cell + count_bits(others & area.members) + 1);
    }
    return sum;
  }

 private:
  /// A number for each neighbourhood, of which 64 anchors have at most 116.
  using Membership = std::array<std::uint8_t, 128>;

  void add(const Neighbourhood& area, double weight) {
    areas_.push_back(area);
    weights_.resize(weights_.size() + static_cast<std::size_t>(area.size + 2),
                    static_cast<float>(weight));
    for (Index a = 0; a < anchors_; ++a) {
      if ((area.members & only(a)) == 0) continue;
      at(of_anchor_, a).push_back(area);
      at(memberships_, a)[areas_.size() - 1] = 1;
    }
  }

  Index anchors_;
  std::vector<Neighbourhood> areas_;
  std::vector<std::vector<Neighbourhood>> of_anchor_;
  std::vector<Membership> memberships_;  // For each anchor, 1 for those that it is in.
  std::vector<float> weights_;
};

/// The rows of the record, as the anchors that passed each of several levels in them. The levels
/// are those of a fifth of the rows, a fifteenth and so on, in both tails.
///
/// Simulated rows are compared with these by giving them the same gaps. So a pair that shares few
/// rows has few counts, and one that shares none has no say.
class PassedLevels {
 public:
  struct Level {
    double chance;
    float sign;        ///< −1 for the lower tail.
    AnchorSet usable;  ///< The anchors whose ties leave them such a level.
    std::vector<AnchorSet> passed;
    std::vector<AnchorSet> seen;  ///< For each row, the anchors that count in it.
  };

  PassedLevels(const JointRecord& record, const std::vector<Index>& anchors)
      : rows_(record.front().rows()) {
    const std::vector<AnchorSet> none(record.front().places.size());
    constexpr double first_chance = 0.2;
    constexpr double ratio = 3;
    constexpr double fewest = 3;  // Rows that pass a level.
    const auto count = static_cast<double>(rows());
    for (const auto& [sign, most] : {std::pair{1.0F, 5}, std::pair{-1.0F, 3}}) {
      double chance = first_chance;
      for (int level = 0; level < most && chance * count >= fewest; ++level, chance /= ratio) {
        levels_.push_back({std::round(chance * count) / count, sign, 0, none, none});
      }
    }
    for (Index a = 0; a < size_of(anchors); ++a) add(at(record, at(anchors, a)), a);
    levels_.erase(std::remove_if(levels_.begin(), levels_.end(),
                                 [](const Level& level) { return count_bits(level.usable) < 2; }),
                  levels_.end());
  }

  Index rows() const { return rows_; }
  const std::vector<Level>& levels() const { return levels_; }

  /// Drops all levels but the highest that has at least a chance, if there is one.
  void keep_highest(double least_chance) {
    while (!levels_.empty() && (levels_.back().sign < 0 || levels_.back().chance < least_chance)) {
      levels_.pop_back();
    }
    if (!levels_.empty()) levels_.erase(levels_.begin(), levels_.end() - 1);
  }

  /// Takes from simulated rows what the record could not have shown, by its rows from `first` on.
  void hide(const Level& level, Index first, std::vector<AnchorSet>& passed) const {
    Index i = first % rows_;
    for (AnchorSet& row : passed) {
      row &= at(level.seen, i) & level.usable;
      if (++i == rows_) i = 0;
    }
  }

  bool shows(const Level& level, Index row, Index anchor) const {
    // A division of 32 bits is several times quicker than one of 64 on some processors.
    const AnchorSet seen =
        has_gaps_ ? at(level.seen, static_cast<int>(row) % static_cast<int>(rows_)) : ~AnchorSet{0};
    return (seen & level.usable & only(anchor)) != 0;
  }

 private:
  /// Ties fall by a random order of the rows, which is the same for all anchors.
  void add(const RankedColumn& column, Index anchor) {
    std::vector<std::pair<std::uint64_t, Index>> order;
    for (Index i = 0; i < rows(); ++i) {
      const auto place = static_cast<std::uint64_t>(at(column.places, i));
      if (place == 0) continue;
      order.emplace_back(place << 32U | mix(static_cast<std::uint64_t>(i)) >> 32U, i);
    }
    has_gaps_ = has_gaps_ || size_of(order) < rows();
    std::sort(order.begin(), order.end());
    for (Level& level : levels_) {
      const auto observed = static_cast<double>(order.size());
      const double share =
          level.sign > 0 ? column.shift.own(level.chance) : 1 - column.shift.own(1 - level.chance);
      const Index count = std::lround((column.shift.empty() ? level.chance : share) * observed);
      if (count == 0) continue;
      const Index first = level.sign > 0 ? 0 : size_of(order) - count;
      const std::uint64_t last = at(order, level.sign > 0 ? count - 1 : first).first >> 32U;
      const auto from = [&](std::uint64_t place) {
        return std::lower_bound(order.begin(), order.end(), std::pair(place << 32U, Index{0}));
      };
      constexpr Index harmless = 4;
      if (from(last + 1) - from(last) > std::max(harmless, count / 2)) continue;
      level.usable |= only(anchor);
      // A short record of wet years passes too often, and one of dry years too seldom. Leaving out
      // some rows of the kind that it has too many of gives it the rate of the simulated ones.
      const double odds =
          column.shift.empty() ? 1 : share / (1 - share) * (1 - level.chance) / level.chance;
      for (Index r = 0; r < size_of(order); ++r) {
        const Index row = at(order, r).second;
        const bool passes = r >= first && r < first + count;
        const double lot = static_cast<double>(at(order, r).first & 0xFFFFFFFFU) / 0x1p32;
        if (lot >= (passes ? 1 / odds : odds)) continue;
        at(level.seen, row) |= only(anchor);
        if (passes) at(level.passed, row) |= only(anchor);
      }
    }
  }

  Index rows_;
  bool has_gaps_ = false;
  std::vector<Level> levels_;
};

/// The means of simulated counts over the steps of a fit. The slope of a misfit is taken at those
/// of the earlier steps, whose errors do not go along with those of the present one.
class RunningCounts {
 public:
  /// That of the last few steps.
  const std::vector<float>& recent() const { return recent_; }
  /// That of many more. Variances are taken from it, since noise there would raise the rare counts.
  const std::vector<float>& usual() const { return usual_; }

  /// Takes the counts of a step, and a factor that brings them to the record's number of rows. The
  /// means follow one step behind, but for the first.
  void add(std::vector<float> counts, float factor) {
    constexpr float inertia = 0.4F;
    for (float& count : counts) count *= factor;
    if (steps_ == 0) recent_ = usual_ = counts;
    const float slow = std::max(1.0F / static_cast<float>(std::max(1, steps_++)), 0.07F);
    for (std::size_t cell = 0; cell < last_.size(); ++cell) {
      usual_[cell] += slow * (last_[cell] - usual_[cell]);
      recent_[cell] = inertia * recent_[cell] + (1 - inertia) * last_[cell];
    }
    last_ = std::move(counts);
  }

 private:
  std::vector<float> recent_;
  std::vector<float> usual_;
  std::vector<float> last_;
  int steps_ = 0;
};

/// How much a count's misfit matters. The highest levels are nearest to what is asked, so they
/// count most, and the lower tail less than the upper one, by the factor `lower_tail`. No law is
/// right to the last few percent, so a count of over a hundred says little more than one of a
/// hundred.
struct CountWeights {
  static constexpr float misfit =
      0.01F;  ///< The variance of a law's error, as a share of the count.

  static float of(const PassedLevels::Level& level, double lower_tail) {
    constexpr double typical = 0.03;
    constexpr double power = 0.8;
    return static_cast<float>((level.sign > 0 ? 1 : lower_tail) *
                              std::pow(typical / level.chance, power));
  }
};

}  // namespace maxpca::detail
