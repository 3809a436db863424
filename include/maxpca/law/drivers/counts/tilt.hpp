#pragma once

#include <algorithm>
#include <cmath>

#include <maxpca/law/drivers/counts/pattern_normals.hpp>
#include <maxpca/law/drivers/samplers/proposal.hpp>

namespace maxpca::detail {

/// The directions in which a form's normals are moved toward a count: along each driver's
/// footprint, along all variables, and along the neighbourhood of each of some centres.
class Directions {
 public:
  static constexpr Index most_centres = 16;

  /// `rises` says how much each variable furthers the count, and `centres` has the correlations
  /// with each centre.
  Directions(const Form& form, const Vector<double>& rises, const Matrix<float>& centres,
             const PatternNormals& normals, Index number)
      : areas_(Matrix<float>::Zero(centres.rows(), form.drivers() + 1 + centres.cols())) {
    constexpr double least = 1e-3;  // So a driver without any of these variables has a direction.
    for (Index l = 0; l < count(); ++l) {
      const Index centre = l - form.drivers() - 1;
      for (Index j = 0; j < form.size(); ++j) {
        const double reach = centre >= 0          ? std::pow(std::max(0.0F, centres(j, centre)), 2)
                             : l < form.drivers() ? std::sqrt(form.shares()(l, j))
                                                  : 1;
        areas_(j, l) = static_cast<float>((least + rises(j)) * (least + reach));
      }
    }
    take(normals, number);
  }

  /// The same for the normals of a resampled record.
  Directions(const Directions& fitted, const PatternNormals& normals) : areas_(fitted.areas_) {
    take(normals, 0);
  }

  Index count() const { return areas_.cols(); }

  /// How many deviations a row's normals lie along a direction.
  double along(Index direction, const VarianceShares& shares, const float* normals) const {
    return dispatch(
               chosen_isa(),
               [&](auto tag) { return dot(tag, &areas_(0, direction), normals, areas_.rows()); }) /
           deviation(direction, shares);
  }

  /// Moves them until they lie at a number of deviations.
  void move(Index direction, double target, const VarianceShares& shares, float* normals) const {
    const double step = (target - along(direction, shares, normals)) / deviation(direction, shares);
    const Combination moved{
        {{normals, 1},
         {&covariances_(0, direction), static_cast<float>(step * shares.pattern)},
         {&areas_(0, direction), static_cast<float>(step * shares.own)}},
        static_cast<float>(step * shares.common * sums_(0, direction))};
    dispatch(chosen_isa(), [&](auto tag) { combine(tag, moved, areas_.rows(), normals); });
  }

 private:
  void take(const PatternNormals& normals, Index form) {
    covariances_ = normals.covariances(form, areas_);
    sums_.setZero(3, areas_.cols());
    for (Index l = 0; l < areas_.cols(); ++l) {
      for (Index j = 0; j < areas_.rows(); ++j) {
        const double weight = areas_(j, l);
        sums_(0, l) += weight;
        sums_(1, l) += weight * weight;
        sums_(2, l) += weight * covariances_(j, l);
      }
    }
  }

  double deviation(Index direction, const VarianceShares& shares) const {
    const double* sums = &sums_(0, direction);
    return std::sqrt(shares.common * sums[0] * sums[0] + shares.own * sums[1] +
                     shares.pattern * std::max(0.0, sums[2]));
  }

  Matrix<float> areas_;  // The weights of the normals in each direction.
  Matrix<float> covariances_;
  Matrix<double> sums_;  // Of the weights: alone, squared, and times the covariances.
};

/// How one form's rows are drawn toward a count that no single passing variable makes likely.
struct CountTilt {
  Directions directions;
  Proposal proposal;
};

}  // namespace maxpca::detail
