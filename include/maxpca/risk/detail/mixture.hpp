#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/risk/detail/event.hpp>

namespace maxpca::detail {

/// One way in which a rare event may come about. It moves the normals along a direction, and the
/// severities with them, each by some standard deviations.
struct Route {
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

/// The routes from which rows are drawn, so that a rare event becomes a common one.
class Mixture {
 public:
  /// `direction` says for each variable how much its rise furthers the event.
  Mixture(const LawSlice& slice, const Vector<double>& direction) {
    using Kind = Route::Kind;
    const auto variables = static_cast<double>((direction.array() != 0).count());
    routes_.push_back({Kind::none, 0, 0, 0, 0, 0.1});
    for (Index g = 0; g < size_of(slice.groups()); ++g) {
      const LawSlice::Group& group = at(slice.groups(), g);
      const bool severe = group.size > 1 && group.whole->dependence.family != Family::gaussian;
      double share = 0;
      for (Index j = group.first; j < group.first + group.size; ++j) {
        if (direction(j) == 0) continue;
        routes_.push_back({Kind::variable, g, j, 1.5, severe ? 0.7 : 0, 1 / variables});
        share += 1 / variables;
      }
      if (share == 0 || group.size == 1) continue;
      routes_.push_back({Kind::group, g, 0, 1.5, 0, share});
      if (severe) routes_.push_back({Kind::group, g, 0, 0.5, 1.5, share});
    }
    if (slice.groups().size() > 1) routes_.push_back({Kind::everything, 0, 0, 1.5, 0, 1});
    double total = 0;
    for (const Route& route : routes_) total += route.share;
    for (Route& route : routes_) first_shares_.push_back(route.share /= total);
  }

  const std::vector<Route>& routes() const { return routes_; }

  /// Moves each route to the middle of the rows that it explains: a step of the cross-entropy
  /// method. `sums` has, for each route, its part of the rows' weight, and that part's sums along
  /// the route and of the severity. A route that explains few of the `effective` rows is kept at
  /// the distance `radius`, since it may yet matter further out.
  void adapt(const Matrix<double>& sums, double effective, double radius) {
    const double total = sums.col(0).sum();
    const double explained = total - sums(0, 0);
    if (!(explained > 0)) return;
    for (Index r = 1; r < size_of(routes_); ++r) {
      Route& route = at(routes_, r);
      const double prior = 4 * total / effective;
      const double stretch = radius / std::max(0.1, std::hypot(route.along, route.severity));
      route.along = (sums(r, 1) + prior * stretch * route.along) / (sums(r, 0) + prior);
      route.severity = (sums(r, 2) + prior * stretch * route.severity) / (sums(r, 0) + prior);
      const double learned = (1 - first_shares_[0]) * sums(r, 0) / explained;
      route.share = 0.8 * learned + 0.2 * at(first_shares_, r);
    }
  }

 private:
  std::vector<Route> routes_;
  std::vector<double> first_shares_;
};

}  // namespace maxpca::detail
