#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/group_drivers.hpp>
#include <maxpca/law/drivers/response.hpp>

namespace maxpca::detail {

/// Some parameters as departures from their start, with a normal prior around it. They move by
/// Adam's rule (Kingma and Ba, 2015), since their gradient is simulated and noisy.
class Departures {
 public:
  Departures(Index rows, Index columns, double step, double precision)
      : step_(step),
        precision_(precision),
        values_(Matrix<double>::Zero(rows, columns)),
        momentum_(values_),
        squares_(values_),
        sum_(values_) {}

  Index size() const { return values_.size(); }
  double operator()(Index row, Index column = 0) const { return values_(row, column); }

  /// `pace` scales the step.
  void descend(const Matrix<double>& gradient, double pace) {
    constexpr double inertia = 0.6;
    constexpr double memory = 0.95;
    remembered_ = memory * remembered_ + 1 - memory;
    for (Index p = 0; p < values_.size(); ++p) {
      const double slope = gradient(p) + precision_ * values_(p);
      momentum_(p) = inertia * momentum_(p) + (1 - inertia) * slope;
      squares_(p) = memory * squares_(p) + (1 - memory) * slope * slope;
      values_(p) -= pace * step_ * momentum_(p) / (std::sqrt(squares_(p) / remembered_) + 1e-3);
    }
  }

  /// Counts the present values toward the next `settle`.
  void note() {
    sum_ += values_;
    ++noted_;
  }

  /// Moves to the mean of the noted values, which has less noise than the last.
  void settle() {
    values_ = sum_ / std::exchange(noted_, 0);
    sum_.setZero();
  }

 private:
  double step_;
  double precision_;
  Matrix<double> values_;
  Matrix<double> momentum_;
  Matrix<double> squares_;
  Matrix<double> sum_;
  double remembered_ = 0;
  double noted_ = 0;
};

/// What the simulation of a fit takes, or the gradient of the misfit in the logs of these. An
/// anchor's normal is that of the record's pattern, plus a common one and its own, each times a
/// weight.
struct FitValues {
  double common = 0;
  double own = 0;
  Vector<double> gains;
  Matrix<double> responses;  ///< A row for each anchor, with its lift and its scale.
  Matrix<double> shares;     ///< As in a DriverFit.
};

/// The parameters of a fit. Each value's log is a sum of departures: one for all anchors, one for
/// each driver, and the anchor's own. The priors thus draw each anchor toward those like it.
class FitParameters {
 public:
  struct Start {
    double lift;
    double scale;
    double shared;  ///< The share of the common driver, against 1 for all regional ones.
  };

  /// `regional` has the first shares among the regional drivers. The steps and the precisions were
  /// chosen on made-up networks and real tables; halving or doubling one changes the scores little.
  FitParameters(Matrix<double> regional, Index patterns, Start start)
      : regional_(std::move(regional)),
        start_(start),
        normals_(2, 1, 0.1, 0.05),
        gains_(patterns, 1, 0.06, 3),
        responses_(2, 1, 0.1, 0.05),
        regional_responses_(regions(), 2, 0.06, 1),
        own_responses_(anchors(), 2, 0.04, 4),
        drivers_(regions() + 2, 1, 0.14, 0.1),
        sharpness_(1, 1, 0.03, 1),
        shares_(anchors(), regions() + 2, 0.09, 1) {}

  /// With `sparse`, a share too small for the record to show is taken for 0. Left in, it would
  /// decide the chance of every rare event that spans its driver and another.
  FitValues values(bool sparse) const {
    constexpr double first_common = 0.1;
    constexpr double first_own = 0.2;
    constexpr double first_local = 0.2;  // Against 1 for all regional drivers.
    constexpr double least_share = 0.03;
    FitValues found{first_common * std::exp(normals_(0)), first_own * std::exp(normals_(1)),
                    Vector<double>(gains_.size()), Matrix<double>(anchors(), 2),
                    Matrix<double>(anchors(), regions() + 2)};
    for (Index k = 0; k < gains_.size(); ++k) found.gains(k) = std::exp(gains_(k));
    for (Index a = 0; a < anchors(); ++a) {
      for (Index p = 0; p < 2; ++p) {
        double departure = responses_(p) + own_responses_(a, p);
        for (Index l = 0; l < regions(); ++l)
          departure += regional_(a, l) * regional_responses_(l, p);
        found.responses(a, p) = std::clamp(
            (p == 0 ? start_.lift : start_.scale) * std::exp(departure), Response::least, most(p));
      }
      Vector<double> shares(regions() + 2);
      for (Index l = 0; l < shares.size(); ++l) {
        const double first = l == 0          ? std::log(start_.shared)
                             : l > regions() ? std::log(first_local)
                                             : regional_log(a, l - 1);
        shares(l) = std::exp(first + drivers_(l) + shares_(a, l));
      }
      const double least = sparse ? least_share * shares.sum() : 0;
      for (Index l = 0; l <= regions(); ++l) shares(l) = shares(l) < least ? 0 : shares(l);
      found.shares.row(a) = shares / shares.sum();
    }
    return found;
  }

  /// One step, from the gradient at some values.
  void descend(const FitValues& at_values, FitValues gradient, double pace, bool with_gains) {
    Matrix<double> sharpness = Matrix<double>::Zero(1, 1);
    for (Index a = 0; a < anchors(); ++a) {
      for (Index p = 0; p < 2; ++p) {
        double& slope = gradient.responses(a, p);
        const double value = at_values.responses(a, p);
        if (slope > 0 ? value == Response::least : value == most(p)) slope = 0;
      }
      const double total = gradient.shares.row(a).sum();  // The shares add up to 1.
      for (Index l = 0; l < regions() + 2; ++l)
        gradient.shares(a, l) -= total * at_values.shares(a, l);
      for (Index l = 0; l < regions(); ++l)
        sharpness(0) += gradient.shares(a, l + 1) * regional_log(a, l);
    }
    const Matrix<double> all = Matrix<double>::Ones(anchors(), 1);
    Matrix<double> normals(2, 1);
    normals << gradient.common, gradient.own;
    normals_.descend(normals, pace);
    if (with_gains) gains_.descend(gradient.gains, pace);
    responses_.descend(column_products(gradient.responses, all), pace);
    regional_responses_.descend(column_products(regional_, gradient.responses), pace);
    own_responses_.descend(gradient.responses, pace);
    drivers_.descend(column_products(gradient.shares, all), pace);
    sharpness_.descend(sharpness, pace);
    shares_.descend(gradient.shares, pace);
  }

  void each(void (Departures::*action)()) {
    for (Departures* block : {&normals_, &gains_, &responses_, &regional_responses_,
                              &own_responses_, &drivers_, &sharpness_, &shares_}) {
      (block->*action)();
    }
  }

  /// As it is stored: for normals of variance 1, without the drivers that have no share, and to
  /// four decimals. It has no weight yet, and its drivers are numbered as they come.
  DriverFit fit() const {
    const auto rounded = [](double value) { return std::round(1e4 * value) / 1e4; };
    const FitValues found = values(true);
    const double variance = 1 + found.common * found.common + found.own * found.own;
    DriverFit made{0,
                   rounded(1 / variance),
                   0,
                   found.gains,
                   found.shares,
                   found.responses.col(0),
                   found.responses.col(1),
                   {}};
    made.common = std::min(1 - made.pattern, rounded(found.common * found.common / variance));
    for (double& lift : entries(made.lifts))
      lift = std::max(Response::least, rounded(lift / std::sqrt(variance)));
    for (double& gain : entries(made.gains)) gain = std::max(1e-4, rounded(gain));
    for (double& scale : entries(made.scales)) scale = rounded(scale);
    for (Index l = 0; l < found.shares.cols(); ++l) {
      if (l > 0 && l <= regions() && found.shares.col(l).sum() == 0) continue;
      made.shares.col(size_of(made.drivers)) = found.shares.col(l);
      made.drivers.push_back(size_of(made.drivers));
    }
    made.shares = Matrix<double>(made.shares.leftCols(size_of(made.drivers)));
    made.drivers.pop_back();
    for (double& share : entries(made.shares)) share = rounded(share);
    return made;
  }

 private:
  Index anchors() const { return regional_.rows(); }
  Index regions() const { return regional_.cols(); }
  static double most(Index parameter) {
    return parameter == 0 ? Response::most_lift : Response::most_scale;
  }

  double regional_log(Index anchor, Index region) const {
    constexpr double least = 1e-4;
    return std::exp(sharpness_(0)) * std::log(regional_(anchor, region) + least);
  }

  Matrix<double> regional_;
  Start start_;
  Departures normals_;
  Departures gains_;
  Departures responses_;
  Departures regional_responses_;
  Departures own_responses_;
  Departures drivers_;
  Departures sharpness_;
  Departures shares_;
};

}  // namespace maxpca::detail
