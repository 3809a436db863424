#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/risk/chance/event_chance.hpp>
#include <maxpca/risk/checks/chi_curve.hpp>
#include <maxpca/risk/interval/middle.hpp>

namespace maxpca::detail {

/// The chance that one of a pair passes the level of a chance when the other does, by the law.
inline double fitted_chi(const JointModel& fitted, VariablePair pair, double chance,
                         double precision, Workers& workers) {
  const JointLaw& law = *fitted.law;
  const bool share_season = law.has_season(pair.first) && law.has_season(pair.second);
  if (law.group_of(pair.first) != law.group_of(pair.second) && !share_season) return chance;
  const Query both = query_by_chance({pair.first, pair.second}, chance, 2);
  return std::min(
      1.0, EventChance(fitted, both, fitted.seed, workers, precision).estimate().value / chance);
}

/// Wilson's interval for a share of independent trials.
inline Interval<double> share_interval(double share, double trials, double confidence) {
  const double weight = std::pow(normal_level((1 - confidence) / 2), 2) / trials;
  const double half = std::sqrt(weight * (share * (1 - share) + weight / 4));
  return {(share + weight / 2 - half) / (1 + weight), (share + weight / 2 + half) / (1 + weight)};
}

/// The interval comes from weighting the record's batches at random. `counts` has a column for
/// each: the rows in which both variables pass, and the mean of those in which each does.
inline Figure observed_chi(const Matrix<double>& counts, const Batches& batches, double confidence,
                           Random random) {
  std::vector<double> replicates(CopulaReplicate::count);
  for (double& chi : replicates) {
    const Vector<double> sums = times(counts, batches.weights(random));
    chi = sums(0) / sums(1);
  }
  const double trials = counts.row(1).sum();
  const Figure chi = with_middle(counts.row(0).sum() / trials, replicates, confidence);
  // Weights show no error at all where the few rows all agree.
  const Interval<double> least = share_interval(chi.value, trials, confidence);
  return {chi.value,
          {std::min(chi.interval.lower, least.lower), std::max(chi.interval.upper, least.upper)}};
}

MAXPCA_INLINE std::pair<std::vector<VariablePair>, std::vector<VariablePair>>
close_and_typical_pairs(const JointLaw& law, std::uint64_t seed) {
  constexpr Index most = 32;
  Random random(seed, Stream::calibration, -1);
  const Index variables = law.variables();
  const std::vector<Index> chosen = random_subset(variables, std::min(most, variables), random);
  const Matrix<double> scores = scores_of(law.record(), chosen);
  Matrix<double> correlations(size_of(chosen), variables);
  for (Index k = 0; k < variables; ++k) {
    correlations.col(k) = transposed_times(scores, scores_of(at(law.record(), k)));
  }
  std::set<VariablePair> close;
  std::set<VariablePair> typical;
  for (Index j = 0; j < size_of(chosen); ++j) {
    Index partner = 0;
    correlations(j, at(chosen, j)) = -2;
    correlations.row(j).maxCoeff(&partner);
    close.insert(std::minmax(at(chosen, j), partner));
  }
  while (variables > 2 && size_of(typical) < std::min(most, variables * (variables - 1) / 2)) {
    const Index j = random.below(variables);
    const Index k = random.below(variables);
    if (j != k) typical.insert(std::minmax(j, k));
  }
  return {{close.begin(), close.end()}, {typical.begin(), typical.end()}};
}

MAXPCA_INLINE ChiCurve chi_curve(const JointModel& fitted, const std::vector<VariablePair>& pairs,
                                 double least, double confidence, Workers& workers) {
  const JointLaw& law = *fitted.law;
  const Batches batches(law.rows());
  std::vector<double> chances{least};
  while (chances.front() < 0.05) chances.insert(chances.begin(), chances.front() * std::sqrt(10.0));
  // The curve is a mean over the pairs, and so smooth that every other level is interpolated.
  const double precision = rough_precision * std::sqrt(std::min<Index>(size_of(pairs), 16));
  const auto is_computed = [&](Index c) { return c % 2 == 0 || c + 1 == size_of(chances); };
  Matrix<double> by_law(size_of(chances), size_of(pairs));
  std::vector<Matrix<double>> counts(chances.size(), Matrix<double>::Zero(2, batches.count()));
  for (Index p = 0; p < size_of(pairs); ++p) {
    const VariablePair pair = at(pairs, p);
    const Vector<double> first = chances_of(at(law.record(), pair.first));
    const Vector<double> second = chances_of(at(law.record(), pair.second));
    workers.for_each(size_of(chances), [&](Index c) {
      const double chance = at(chances, c);
      if (is_computed(c)) by_law(c, p) = fitted_chi(fitted, pair, chance, precision, workers);
      for (Index i = 0; i < first.size(); ++i) {
        const int passes = (first(i) <= chance ? 1 : 0) + (second(i) <= chance ? 1 : 0);
        if (passes == 0 || std::isnan(first(i) + second(i))) continue;
        at(counts, c)(0, batches.of(i)) += passes - 1;
        at(counts, c)(1, batches.of(i)) += passes / 2.0;
      }
    });
  }
  ChiCurve curve;
  for (Index c = 0; c < size_of(chances); ++c) {
    const double mean = is_computed(c)
                            ? by_law.row(c).mean()
                            : std::sqrt(by_law.row(c - 1).mean() * by_law.row(c + 1).mean());
    curve.fitted.push_back({at(chances, c), {mean, {mean, mean}}});
    if (at(counts, c).row(1).sum() < 3 * static_cast<double>(pairs.size())) continue;
    curve.observed.push_back({at(chances, c), observed_chi(at(counts, c), batches, confidence,
                                                           {fitted.seed, Stream::replicate, c})});
  }
  return curve;
}

}  // namespace maxpca::detail
