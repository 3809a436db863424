#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/detail/types.hpp>

// What a law with drivers holds beside its groups and its record. It is stored as it stands here.

namespace maxpca::detail {

/// In place of a driver: the variable's own cause, which it shares with no other.
inline constexpr Index local_driver = -1;

/// The most shared drivers that a fit can have.
inline constexpr Index most_drivers = 32;

/// One fit of drivers to the anchors of a group. Variable j has the latent value
///
///     Y_j = exp(scale_j · M_j) · (Z_j + lift_j / scale_j),    M_j = max_l (E_l + log share_jl)
///
/// for independent Gumbel drivers E_l, and normal Z_j with the correlations `pattern · r + common`.
/// Here r is that of the normal scores, once the group's leading patterns in them are scaled by
/// `gains`.
struct DriverFit {
  double weight = 0;  ///< The share of the rows that follow this fit.
  double pattern = 1;
  double common = 0;
  Vector<double> gains;
  /// A row for each anchor, which adds up to 1. The first column is for a driver that may reach all
  /// variables, and the last for each one's own.
  Matrix<double> shares;
  Vector<double> lifts;
  Vector<double> scales;
  /// For each column but the last, which of the group's drivers it is.
  std::vector<Index> drivers;
};

/// The parts of a network in which a law is compared with the record.
enum class NetworkPart { near_pairs, far_pairs, areas };

inline const char* name_of(NetworkPart part) {
  constexpr const char* names[] = {"near_pairs", "far_pairs", "areas"};
  return names[static_cast<int>(part)];
}

/// How often the variables of a part were extreme together, and how often the law expects that.
struct PartCheck {
  NetworkPart part = NetworkPart::near_pairs;
  /// The pairs are those whose scores have at least this correlation, or for far ones at most.
  double correlation = 0;
  double observed = 0;
  double expected = 0;
  double error = 1;  ///< The standard error of their difference.
};

/// Whether the law is off by over a half in a part of the network, and far beyond chance.
inline bool fits_badly(const PartCheck& check) {
  constexpr double tolerated = 1.5;
  constexpr double significant = 3;
  const auto [less, more] = std::minmax(check.observed, check.expected);
  return more > tolerated * less && more - less > significant * check.error;
}

/// The drivers of one independent group. Its rows follow one of the fits, or with the weight that
/// those leave, the group's single severity. That severity is the group's first driver.
struct GroupDrivers {
  /// The variables that were fitted, in increasing order. Any other follows those that it
  /// resembles.
  std::vector<Index> anchors;
  /// The leading principal components of the anchors' scores, a column of weights each. They are
  /// only kept beside fits.
  Matrix<double> patterns;
  /// For each driver, the anchor that names it. A variable that is a group by itself has none.
  std::vector<Index> leaders;
  std::vector<DriverFit> fits;
  std::vector<PartCheck> checks;

  double severity_weight() const {
    double left = 1;
    for (const DriverFit& fit : fits) left -= fit.weight;
    return left > 1e-9 ? left : 0;
  }
};

/// A driver of the whole law.
struct DriverPlace {
  Index group;
  Index driver;  ///< Within the group, or `local_driver`.

  bool operator<(const DriverPlace& other) const {
    return group != other.group ? group < other.group : driver < other.driver;
  }
};

}  // namespace maxpca::detail
