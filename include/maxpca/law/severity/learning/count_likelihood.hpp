#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <tuple>
#include <utility>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/detail/count_events.hpp>
#include <maxpca/law/severity/learning/lattice_point.hpp>

namespace maxpca::detail {

/// How badly a law fits some counts: its negative Poisson log-likelihood in the record, and then in
/// each of the resampled records. The events overlap, so only resampling says what a difference in
/// it is worth.
using Misfit = Vector<double>;

inline constexpr Index resamples = 200;

/// How many standard errors worse than another a law fits. Against the best of many laws this is
/// about half of their distance in standard errors.
inline double shortfall(const Misfit& law, const Misfit& other) {
  const Eigen::ArrayXd excess = (law - other).tail(resamples);
  const double deviation = std::sqrt((excess - excess.mean()).square().mean());
  return law(0) > other(0) ? (law(0) - other(0)) / deviation : 0;
}

/// The events' counts in one part of the record, and how the laws that were tried fit them.
class CountLikelihood {
 public:
  CountLikelihood(const ObservedCounts& observed, const Batches& batches, std::uint64_t seed) {
    Matrix<double> weights = Matrix<double>::Ones(batches.count(), resamples + 1);
    for (Index resample = 1; resample <= resamples; ++resample) {
      Random random(seed, Stream::vote, resample);
      weights.col(resample) = batches.weights(random);
    }
    counts_ = product(observed.counts, weights);
    exposures_ = product(observed.exposures, weights);
  }

  /// How often the events' variables passed their levels, in all.
  double exposure() const { return exposures_.col(0).sum(); }

  void add(const LatticePoint& point, const Vector<double>& rates) {
    misfits_[point] = transposed_times(exposures_, rates) -
                      transposed_times(counts_, Vector<double>(rates.array().log()));
  }

  const std::map<LatticePoint, Misfit>& misfits() const { return misfits_; }
  const Misfit& operator[](const LatticePoint& point) const { return misfits_.at(point); }

  /// The law that fits best in a resampled record, or for 0 in the record. The plain Gaussian law
  /// wins a tie.
  LatticePoint best(Index resample) const {
    LatticePoint found;
    double least = misfits_.at(found)(resample);
    for (const auto& [point, misfit] : misfits_) {
      if (misfit(resample) < least) std::tie(found, least) = std::pair(point, misfit(resample));
    }
    return found;
  }

  double shortfall_of(const LatticePoint& point) const {
    return shortfall(misfits_.at(point), misfits_.at(best(0)));
  }

 private:
  Matrix<double> counts_;
  Matrix<double> exposures_;
  std::map<LatticePoint, Misfit> misfits_;
};

}  // namespace maxpca::detail
