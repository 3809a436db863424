#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/severity/integrals/box_integral.hpp>
#include <maxpca/law/severity/samplers/conditional_sampler.hpp>
#include <maxpca/law/severity/samplers/count_sampler.hpp>
#include <maxpca/law/severity/samplers/exceedance_sampler.hpp>
#include <maxpca/law/severity/samplers/importance_sampler.hpp>

namespace maxpca::detail {

/// Independent groups, each of which has a Gaussian copula given one random severity.
class SeverityCopula final : public Copula {
 public:
  explicit SeverityCopula(SeverityLaw law) : law_(std::move(law)) {}

  const SeverityLaw& law() const { return law_; }

  Index group_of(Index variable) const override { return law_.group_of(variable); }

  std::unique_ptr<EventIntegral> integral(const Event& event, double /*precision*/,
                                          Workers& /*workers*/) const override {
    RestrictedLaw part(law_, event.variables);
    if (!BoxIntegral::suits(part, event)) return nullptr;
    return std::make_unique<BoxIntegral>(std::move(part), event);
  }

  std::unique_ptr<ImportanceSampler> importance_sampler(const ImportanceFunction& importance,
                                                        std::uint64_t seed) const override {
    return std::make_unique<SeverityImportanceSampler>(law_, importance, seed);
  }

  std::unique_ptr<ExceedanceSampler> exceedance_sampler(const Vector<double>& chances,
                                                        double rows_per_period) const override {
    return std::make_unique<SeverityExceedanceSampler>(law_, chances, rows_per_period);
  }

  std::unique_ptr<ConditionalSampler> conditional_sampler(const Vector<double>& chances,
                                                          std::uint64_t seed) const override {
    return std::make_unique<SeverityConditionalSampler>(law_, chances, seed);
  }

  std::vector<CountChances> count_chances(const std::vector<double>& chances,
                                          const std::vector<CopulaReplicate>& replicates,
                                          std::uint64_t seed, Workers& workers) const override {
    return CountSampler(law_, seed, workers).chances(chances, replicates);
  }

  std::shared_ptr<const Copula> redrawn(Random random) const override {
    CopulaReplicate replicate;
    for (Index g = 0; g < size_of(law_.groups()); ++g)
      replicate.strata[g] = random.below(CopulaReplicate::count);
    return std::make_shared<SeverityCopula>(law_.redrawn(replicate, random));
  }

 private:
  SeverityLaw law_;
};

}  // namespace maxpca::detail
