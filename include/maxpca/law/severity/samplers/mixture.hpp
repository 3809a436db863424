#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/law/severity/law.hpp>

namespace maxpca::detail {

/// One way in which a rare event may come about. It moves the normals along a direction, and the
/// severities with them, each by some standard deviations.
struct MeanShift {
  enum class Kind {
    none,        ///< An ordinary row. It keeps every weight bounded.
    variable,    ///< One variable is far out.
    group,       ///< A group rises as a whole.
    everything,  ///< All groups do.
  };

  Kind kind;
  Index group;
  Index place;
  double along;
  double severity;
  double share;  ///< Of the draws.
};

/// The shifts from which rows are drawn, so that a rare event becomes a common one.
class Mixture {
 public:
  /// `direction` says for each variable how much its rise furthers the event.
  Mixture(const RestrictedLaw& restricted, const Vector<double>& direction) {
    using Kind = MeanShift::Kind;
    constexpr double ordinary_share = 0.1;
    constexpr double start = 1.5;  // Of each shift, in standard deviations; `adapt` soon moves it.
    constexpr double lesser_severity = 0.7;  // Where the normals bring most of the rise,
    constexpr double lesser_normals = 0.5;   // and where the severity does.
    const auto variables =
        static_cast<double>(count_where(direction, [](double rise) { return rise != 0; }));
    shifts_.push_back({Kind::none, 0, 0, 0, 0, ordinary_share});
    for (Index g = 0; g < size_of(restricted.groups()); ++g) {
      const RestrictedLaw::Group& group = at(restricted.groups(), g);
      const bool severe = restricted.dependence(group).family != Family::gaussian;
      double share = 0;
      for (Index j = group.first; j < group.first + group.size; ++j) {
        if (direction(j) == 0) continue;
        shifts_.push_back(
            {Kind::variable, g, j, start, severe ? lesser_severity : 0, 1 / variables});
        share += 1 / variables;
      }
      if (share == 0 || group.size == 1) continue;
      shifts_.push_back({Kind::group, g, 0, start, 0, share});
      if (severe) shifts_.push_back({Kind::group, g, 0, lesser_normals, start, share});
    }
    if (restricted.groups().size() > 1) shifts_.push_back({Kind::everything, 0, 0, start, 0, 1});
    double total = 0;
    for (const MeanShift& shift : shifts_) total += shift.share;
    for (MeanShift& shift : shifts_) first_shares_.push_back(shift.share /= total);
  }

  const std::vector<MeanShift>& shifts() const { return shifts_; }

  /// Moves each shift to the middle of the rows that it explains: a step of the cross-entropy
  /// method. `sums` has, for each shift, its part of the rows' weight, and that part's sums along
  /// the shift and of the severity. A shift that explains few of the `effective` rows is kept at
  /// the distance `radius`, since it may yet matter further out.
  void adapt(const Matrix<double>& sums, double effective, double radius) {
    constexpr double prior_rows = 4;  // A shift's old place counts for this many rows.
    constexpr double kept = 0.2;      // Of its first share, so that no shift dies out.
    const double total = sums.col(0).sum();
    const double explained = total - sums(0, 0);
    if (!(explained > 0)) return;
    for (Index r = 1; r < size_of(shifts_); ++r) {
      MeanShift& shift = at(shifts_, r);
      const double prior = prior_rows * total / effective;
      const double stretch = radius / std::max(0.1, std::hypot(shift.along, shift.severity));
      shift.along = (sums(r, 1) + prior * stretch * shift.along) / (sums(r, 0) + prior);
      shift.severity = (sums(r, 2) + prior * stretch * shift.severity) / (sums(r, 0) + prior);
      const double learned = (1 - first_shares_[0]) * sums(r, 0) / explained;
      shift.share = (1 - kept) * learned + kept * at(first_shares_, r);
    }
  }

 private:
  std::vector<MeanShift> shifts_;
  std::vector<double> first_shares_;
};

}  // namespace maxpca::detail
