#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/counts/count_chances.hpp>
#include <maxpca/law/drivers/counts/sampled_count.hpp>
#include <maxpca/law/drivers/integral.hpp>
#include <maxpca/law/drivers/samplers/conditional_sampler.hpp>
#include <maxpca/law/drivers/samplers/exceedance_sampler.hpp>
#include <maxpca/law/drivers/samplers/importance_sampler.hpp>
#include <maxpca/law/severity/copula.hpp>

namespace maxpca::detail {

/// Independent groups, each a mixture of a single severity and of fits with several drivers. Where
/// a task meets no such fit, the copula of the severities does it.
class DriverCopula final : public Copula, Drivers {
 public:
  DriverCopula(SeverityLaw law, std::vector<GroupDrivers> drivers)
      : single_(std::move(law)), law_(single_.law(), std::move(drivers)) {}

  // Its law refers to its severities.
  DriverCopula(const DriverCopula&) = delete;
  DriverCopula& operator=(const DriverCopula&) = delete;
  ~DriverCopula() override = default;

  const SeverityLaw& severities() const { return single_.law(); }

  const Drivers* drivers() const override { return this; }
  const std::vector<GroupDrivers>& groups() const override { return law_.drivers(); }

  Index group_of(Index variable) const override { return single_.group_of(variable); }

  std::unique_ptr<EventIntegral> integral(const Event& event, double precision,
                                          Workers& workers) const override {
    return has_fits(event.variables) ? DriverIntegral::of(law_, event, precision, workers)
                                     : single_.integral(event, precision, workers);
  }

  std::unique_ptr<CountChance> count_chance(const Event& event, const LevelsByPart& levels,
                                            double precision, std::uint64_t seed,
                                            Workers& workers) const override {
    if (!SampledCount::suits(law_, event)) return nullptr;
    auto count = std::make_unique<SampledCount>(
        shared_fields()->of(law_, event.variables, seed, workers), event, levels, seed);
    if (!count->solve(precision, workers)) return nullptr;
    return count;
  }

  std::shared_ptr<void> share_draws() const override { return shared_fields(); }

  std::unique_ptr<ImportanceSampler> importance_sampler(const ImportanceFunction& importance,
                                                        std::uint64_t seed) const override {
    if (!has_fits(importance.event().variables))
      return single_.importance_sampler(importance, seed);
    return std::make_unique<DriverImportanceSampler>(law_, importance, seed);
  }

  std::unique_ptr<ExceedanceSampler> exceedance_sampler(const Vector<double>& chances,
                                                        double rows_per_period) const override {
    if (!has_fits()) return single_.exceedance_sampler(chances, rows_per_period);
    return std::make_unique<DriverExceedanceSampler>(law_, chances, rows_per_period);
  }

  std::unique_ptr<ConditionalSampler> conditional_sampler(const Vector<double>& chances,
                                                          std::uint64_t seed) const override {
    if (!has_fits()) return single_.conditional_sampler(chances, seed);
    return std::make_unique<DriverConditionalSampler>(law_, chances, seed);
  }

  std::vector<CountChances> count_chances(const std::vector<double>& chances,
                                          const std::vector<CopulaReplicate>& replicates,
                                          std::uint64_t seed, Workers& workers) const override {
    if (!has_fits()) return single_.count_chances(chances, replicates, seed, workers);
    const auto fields = shared_fields()->of(law_, all_indices(law_.variables()), seed, workers);
    std::vector<CountChances> found;
    found.reserve(chances.size());
    for (const double chance : chances)
      found.push_back(
          chances_of_counts(fields, law_.variables(), chance, replicates, seed, workers));
    return found;
  }

  /// Each group follows one of its forms, in proportion to their weights.
  std::shared_ptr<const Copula> redrawn(Random random) const override {
    std::vector<GroupDrivers> drivers = groups();
    CopulaReplicate replicate;
    for (Index g = 0; g < size_of(drivers); ++g) {
      const Index stratum = replicate.strata[g] = random.below(CopulaReplicate::count);
      GroupDrivers& own = at(drivers, g);
      double left = random.uniform();
      const auto chosen = std::find_if(own.fits.begin(), own.fits.end(), [&](const DriverFit& fit) {
        return (left -= fit.weight) < 0;
      });
      std::vector<DriverFit> kept;
      if (chosen != own.fits.end()) kept.push_back(law_.among(own.anchors).moved(*chosen, stratum));
      own.fits = std::move(kept);
      if (own.fits.empty()) own.patterns = {};
    }
    return std::make_shared<DriverCopula>(severities().redrawn(replicate, random),
                                          std::move(drivers));
  }

  std::map<DriverPlace, double> shares(const ImportanceFunction& importance, std::uint64_t seed,
                                       Workers& workers) const override {
    const auto places = law_.by_group(importance.event().variables);
    const Index first = places.begin()->first;
    if (places.size() == 1 && at(groups(), first).fits.empty()) return {{{first, 0}, 1}};
    return DriverImportanceSampler(law_, importance, seed).driver_shares(importance, workers);
  }

  Matrix<double> footprints(Index group, const std::vector<Index>& variables) const override {
    const GroupDrivers& own = at(groups(), group);
    Matrix<double> shares = Matrix<double>::Zero(size_of(own.leaders), size_of(variables));
    if (shares.rows() > 0) shares.row(0).setConstant(own.severity_weight());
    if (own.fits.empty()) return shares;
    const Matrix<double> followed = law_.anchors(group).followed(variables);
    for (const DriverFit& fit : own.fits) {
      const Matrix<double> part = column_products(fit.shares, followed);
      for (Index l = 0; l < size_of(fit.drivers); ++l) {
        shares.row(at(fit.drivers, l)) += fit.weight * part.row(l);
      }
    }
    return shares;
  }

 private:
  std::shared_ptr<SharedFields> shared_fields() const {
    const std::lock_guard<std::mutex> lock(mutex_);
    std::shared_ptr<SharedFields> held = fields_.lock();
    if (!held) fields_ = held = std::make_shared<SharedFields>();
    return held;
  }

  bool has_fits() const {
    return std::any_of(groups().begin(), groups().end(),
                       [](const GroupDrivers& group) { return !group.fits.empty(); });
  }

  /// A variable by itself has the same law in every form.
  bool has_fits(const std::vector<Index>& variables) const {
    const auto places = law_.by_group(variables);
    return std::any_of(places.begin(), places.end(), [&](const auto& entry) {
      return entry.second.size() > 1 && !at(groups(), entry.first).fits.empty();
    });
  }

  SeverityCopula single_;
  DriverLaw law_;
  mutable std::mutex mutex_;
  mutable std::weak_ptr<SharedFields> fields_;
};

}  // namespace maxpca::detail
