#pragma once

// The simplest copula that is not independence: all variables are always equally rare.

#include <algorithm>
#include <memory>
#include <vector>

#include <maxpca/law/copula.hpp>

namespace support::comonotone {

using namespace maxpca;
using namespace maxpca::detail;

/// The one uniform number must lie below each level that is passed, and above each other.
inline double chance_of(const Event& event) {
  double below = 1;
  double above = 0;
  std::vector<double> counted;
  for (const Constraint& own : event.constraints) {
    below = std::min(below, own.passes);
    above = std::max(above, own.stays);
    if (own.counted) counted.push_back(*own.counted);
  }
  std::sort(counted.rbegin(), counted.rend());
  if (event.needed > 0) below = std::min(below, at(counted, event.needed - 1));
  return std::max(0.0, below - above);
}

struct Integral : EventIntegral {
  explicit Integral(const Event& event) : chance(chance_of(event)) {}
  Estimate precise(double /*precision*/, std::uint64_t /*seed*/,
                   Workers& /*workers*/) const override {
    return {chance, 0};
  }
  double rough(const Event& event, const CopulaReplicate& /*replicate*/) const override {
    return chance_of(event);
  }
  double chance;
};

/// It spreads the one score evenly, which suits every event.
struct EvenScores : ImportanceSampler {
  explicit EvenScores(Index count) : variables(count) {}
  Index batch_size() const override { return 2048; }
  void adapt(const ImportanceFunction& /*importance*/, std::optional<double> /*rarity*/,
             Workers& /*workers*/) override {}
  WeightedScores draw(Index batch, const CopulaReplicate& /*replicate*/,
                      const Event& /*event*/) const override {
    WeightedScores rows{Matrix<double>(variables, batch_size()), Vector<double>(batch_size())};
    Random random(1, Stream::integral, batch);
    for (Index i = 0; i < batch_size(); ++i) {
      const double score = 14 * (static_cast<double>(i) + random.uniform()) / 2048 - 6;
      rows.scores.col(i).setConstant(score);
      rows.weights(i) = 14 * normal_density(score);
    }
    return rows;
  }
  Index variables;
};

struct Exceedances : ExceedanceSampler {
  Exceedances(const Vector<double>& chances, double rows)
      : variables(chances.size()), chance(chances.maxCoeff()), rate(rows * chance) {}
  double rough_rate() const override { return rate; }
  Sample draw(const PeriodRun& run, std::uint64_t seed) const override {
    Sample sample;
    std::vector<double> scores;
    for (Index period = run.first; period < run.first + run.count; ++period) {
      Random random(seed, Stream::catalogue, period);
      for (double time = 0; (time += random.exponential()) < rate * run.factor(period);) {
        scores.push_back(normal_level(chance * random.uniform()));
        sample.periods.push_back(period);
      }
    }
    sample.scores.resize(size_of(scores), variables);
    for (Index i = 0; i < size_of(scores); ++i) sample.scores.row(i).setConstant(at(scores, i));
    return sample;
  }
  Index variables;
  double chance;
  double rate;
};

struct Conditional : ConditionalSampler {
  Conditional(const Vector<double>& chances, std::uint64_t number)
      : variables(chances.size()), rarest(chances.minCoeff()), seed(number) {}
  double chance() const override { return rarest; }
  double acceptance() const override { return 1; }
  DrawnRows draw(Index first, Index count) const override {
    Matrix<double> scores(count, variables);
    for (Index i = 0; i < count; ++i) {
      scores.row(i).setConstant(
          normal_level(rarest * Random(seed, Stream::scenario, first + i).uniform()));
    }
    return {scores};
  }
  Index variables;
  double rarest;
  std::uint64_t seed;
};

struct Law : Copula {
  Law(Index count, bool can_integrate) : variables(count), integrates(can_integrate) {}
  Index group_of(Index /*variable*/) const override { return 0; }
  std::unique_ptr<EventIntegral> integral(const Event& event, double /*precision*/,
                                          Workers& /*workers*/) const override {
    return integrates ? std::make_unique<Integral>(event) : nullptr;
  }
  std::unique_ptr<ImportanceSampler> importance_sampler(const ImportanceFunction& importance,
                                                        std::uint64_t /*seed*/) const override {
    return std::make_unique<EvenScores>(size_of(importance.event().variables));
  }
  std::unique_ptr<ExceedanceSampler> exceedance_sampler(const Vector<double>& chances,
                                                        double rows) const override {
    return std::make_unique<Exceedances>(chances, rows);
  }
  std::unique_ptr<ConditionalSampler> conditional_sampler(const Vector<double>& chances,
                                                          std::uint64_t seed) const override {
    return std::make_unique<Conditional>(chances, seed);
  }
  std::vector<CountChances> count_chances(const std::vector<double>& chances,
                                          const std::vector<CopulaReplicate>& replicates,
                                          std::uint64_t /*seed*/,
                                          Workers& /*workers*/) const override {
    std::vector<CountChances> found;
    found.reserve(chances.size());
    for (const double chance : chances) {
      found.push_back({Vector<double>::Constant(variables, chance),
                       Matrix<double>::Constant(size_of(replicates), variables, chance)});
    }
    return found;
  }
  Index variables;
  bool integrates;
};

}  // namespace support::comonotone
