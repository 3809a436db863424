#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/detail/rows.hpp>
#include <maxpca/law/dependence.hpp>
#include <maxpca/law/detail/group_drivers.hpp>
#include <maxpca/law/drivers/response.hpp>
#include <maxpca/law/severity/score_map.hpp>
#include <maxpca/law/severity/severity.hpp>

namespace maxpca::detail {

/// One of the laws that a row of a group may follow, for some of its variables: a fit of drivers,
/// or the single severity. In either, each variable has a standard Gumbel severity, and a normal
/// that is correlated with those of the others. Its latent value rises with that normal.
class Form {
 public:
  /// A variable's severity, and the column of the shares that gave it.
  struct Cause {
    double severity;
    Index driver;
  };

  /// The single severity, which is one driver with all of each variable's share.
  Form(const Dependence& dependence, Index size)
      : field_(dependence),
        shares_(Matrix<double>::Zero(2, size)),
        drivers_{0},
        single_(
            std::make_shared<const Single>(Single{Severity(dependence), ScoreMap(dependence)})) {
    shares_.row(0).setOnes();
    take_logs();
  }

  /// `shares` has a column for each variable, and `drivers` names its rows but the last.
  Form(const Dependence& field, Vector<double> gains, Matrix<double> shares,
       std::vector<Index> drivers, std::vector<const Response*> responses)
      : field_(field),
        gains_(std::move(gains)),
        shares_(std::move(shares)),
        drivers_(std::move(drivers)),
        responses_(std::move(responses)) {
    take_logs();
  }

  Index size() const { return shares_.cols(); }
  /// The number of shared drivers. It is also the row of the local shares.
  Index drivers() const { return shares_.rows() - 1; }
  const Matrix<double>& shares() const { return shares_; }
  double log_share(Index driver, Index place) const { return log_shares_(driver, place); }
  bool has_local(Index place) const { return shares_(drivers(), place) > 0; }
  /// The group's driver for a row of the shares.
  Index driver_of(Index row) const { return row < drivers() ? at(drivers_, row) : local_driver; }
  /// Its pattern and common share give the normals' correlations.
  const Dependence& field() const { return field_; }
  /// Of the leading patterns in those correlations. The single severity has none.
  const Vector<double>& gains() const { return gains_; }
  bool is_single() const { return single_ != nullptr; }
  /// The single severity has none.
  const Response& response(Index place) const { return *at(responses_, place); }

  /// The same form for the variables at some places.
  Form among(const std::vector<Index>& places) const {
    Form part = *this;
    part.shares_.resize(shares_.rows(), size_of(places));
    part.responses_.clear();
    for (Index j = 0; j < size_of(places); ++j) {
      part.shares_.col(j) = shares_.col(at(places, j));
      if (!is_single()) part.responses_.push_back(at(responses_, at(places, j)));
    }
    part.take_logs();
    return part;
  }

  /// The rows of the shares for the first driver, and for each other that reaches a variable.
  std::vector<Index> active_drivers() const {
    std::vector<Index> rows;
    for (Index l = 0; l < drivers(); ++l) {
      if (l == 0 || shares_.row(l).maxCoeff() > 0) rows.push_back(l);
    }
    return rows;
  }

  /// The same form with those drivers alone.
  Form with_drivers(std::vector<Index> rows) const {
    Form part = *this;
    part.drivers_ = items_at(drivers_, rows);
    rows.push_back(drivers());
    part.shares_ = select_rows<double>(shares_, rows);
    part.take_logs();
    return part;
  }

  /// From the values of the shared drivers and of the variable's own.
  Cause cause(Index place, const double* shared, double own = -HUGE_VAL) const {
    const double* logs = &log_shares_(0, place);
    Cause found{own + logs[drivers()], drivers()};
    for (Index l = 0; l < drivers(); ++l) {
      const double severity = shared[l] + logs[l];
      found = {std::max(found.severity, severity), severity > found.severity ? l : found.driver};
    }
    found.severity = std::max(found.severity, least_gumbel);
    return found;
  }

  /// Draws the shared drivers given a variable's severity, and returns its cause. Which driver is
  /// the largest says nothing of how large that is.
  Cause drivers_given(Index place, double severity, double* shared, Random& random) const {
    Index driver = 0;
    for (double left = random.uniform(); driver < drivers(); ++driver) {
      if ((left -= shares_(driver, place)) < 0) break;
    }
    const double rate = std::exp(-severity);
    for (Index l = 0; l < drivers(); ++l) {
      shared[l] = l == driver ? severity - log_shares_(l, place)
                              : -std::log(shares_(l, place) * rate + random.exponential());
    }
    return {severity, driver};
  }

  /// The latent value that a variable passes with a chance.
  double latent(Index place, double chance) const {
    return single_ ? single_->severity.latent_level(chance) : response(place).latent(chance);
  }

  /// The normal that gives a latent value at a severity.
  double normal(Index place, double latent, double severity) const {
    if (std::isinf(latent)) return latent;
    if (!single_) return response(place).normal(latent, severity);
    return single_->severity.normal(latent, single_->severity.effect(from_gumbel(severity)));
  }

  /// The same for each of some latent values, from a table. It needs a logistic or an inverted
  /// single severity.
  void normals(Entries<const double> latents, double severity, float* found) const {
    single_->map.invert(from_gumbel(severity), latents, found);
  }

  /// The severity at which the level of a chance is typically passed, or with a sign of −1, at
  /// which a value typically falls below it.
  double typical_severity(Index place, double chance, double sign) const {
    const double tail = sign > 0 ? chance : 1 - chance;
    if (!(tail > 0 && tail < 0.5)) return 0;
    if (single_) return field_.family == Family::gaussian ? 0 : gumbel_level(tail);
    const Response& own = response(place);
    const double needed = own.severity(own.latent(chance), own.likeliest_normal(sign, 0, 1));
    return needed < HUGE_VAL ? std::max(0.0, needed) : 0;
  }

  /// Replaces a row's normals by its normal scores.
  void score(const double* severities, double* normals) const {
    if (single_) return single_->map.apply(from_gumbel(severities[0]), {normals, size()});
    for (Index j = 0; j < size(); ++j) normals[j] = response(j).score(normals[j], severities[j]);
  }

 private:
  struct Single {
    Severity severity;
    ScoreMap map;
  };

  void take_logs() {
    log_shares_ = shares_;
    for (double& share : entries(log_shares_)) share = std::log(share);
  }

  Dependence field_;
  Vector<double> gains_;
  Matrix<double> shares_;
  Matrix<double> log_shares_;
  std::vector<Index> drivers_;
  std::vector<const Response*> responses_;
  std::shared_ptr<const Single> single_;
};

}  // namespace maxpca::detail
