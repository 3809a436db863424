#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/detail/linear_algebra.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/ranked_column.hpp>
#include <maxpca/law/seasonal/importance_sampler.hpp>
#include <maxpca/law/seasonal/integral.hpp>
#include <maxpca/law/seasonal/row_samplers.hpp>

namespace maxpca::detail {

/// The copula of a row from a random day. The day gives each level its chance, and another copula
/// joins what is left. A level is still known by its chance in the whole year, so nothing above a
/// copula has to know of days.
class SeasonalCopula final : public Copula, Drivers {
 public:
  /// `residuals` is the copula of the `record` of residuals, and has drivers.
  SeasonalCopula(AnnualCycles seasons, std::shared_ptr<const JointRecord> record,
                 std::shared_ptr<const Copula> residuals)
      : seasons_(std::move(seasons)),
        record_(std::move(record)),
        residuals_(std::move(residuals)) {}

  const Copula& residuals() const { return *residuals_; }
  const JointRecord& record() const { return *record_; }

  std::shared_ptr<const Copula> within(Season months) const {
    return std::make_shared<SeasonalCopula>(seasons_.within(months), record_, residuals_);
  }

  const AnnualCycles* seasons() const override { return &seasons_; }
  Index group_of(Index variable) const override { return residuals_->group_of(variable); }
  const Drivers* drivers() const override { return this; }

  std::unique_ptr<EventIntegral> integral(const Event& event, double precision,
                                          Workers& workers) const override {
    return matters_to(event)
               ? SeasonalIntegral::of(seasons_, *residuals_, event, precision, workers)
               : residuals_->integral(event, precision, workers);
  }

  std::unique_ptr<CountChance> count_chance(const Event& event, const LevelsByPart& levels,
                                            double precision, std::uint64_t seed,
                                            Workers& workers) const override {
    return residuals_->count_chance(event,
                                    matters_to(event) ? by_part(event, levels, workers) : levels,
                                    precision, seed, workers);
  }

  std::shared_ptr<void> share_draws() const override { return residuals_->share_draws(); }

  std::unique_ptr<ImportanceSampler> importance_sampler(const ImportanceFunction& importance,
                                                        std::uint64_t seed) const override {
    if (!matters_to(importance.event())) return residuals_->importance_sampler(importance, seed);
    return std::make_unique<SeasonalImportanceSampler>(seasons_, *residuals_, importance, seed);
  }

  std::unique_ptr<ExceedanceSampler> exceedance_sampler(const Vector<double>& chances,
                                                        double rows_per_period) const override {
    return std::make_unique<SeasonalExceedanceSampler>(seasons_, *residuals_, chances,
                                                       rows_per_period);
  }

  std::unique_ptr<ConditionalSampler> conditional_sampler(const Vector<double>& chances,
                                                          std::uint64_t seed) const override {
    return std::make_unique<SeasonalConditionalSampler>(seasons_, *residuals_, chances, seed);
  }

  std::shared_ptr<const Copula> redrawn(Random random) const override {
    std::shared_ptr<const Copula> other = residuals_->redrawn(random);
    if (!other) return nullptr;
    return std::make_shared<SeasonalCopula>(seasons_, record_, std::move(other));
  }

  /// The counts are those of drawn rows. A replicate differs from them by the factor by which it
  /// differs among the residuals.
  std::vector<CountChances> count_chances(const std::vector<double>& chances,
                                          const std::vector<CopulaReplicate>& replicates,
                                          std::uint64_t seed, Workers& workers) const override {
    std::vector<CountChances> found = residuals_->count_chances(chances, replicates, seed, workers);
    for (Index c = 0; c < size_of(chances); ++c) {
      const CountChances without = std::move(at(found, c));
      CountChances& own = at(found, c);
      own.fitted = counted(at(chances, c), seed, workers);
      own.replicates.resize(size_of(replicates), own.fitted.size());
      for (Index k = 0; k < own.fitted.size(); ++k) {
        const Index nearest = std::min(k, without.fitted.size() - 1);
        own.replicates.col(k) =
            without.replicates.col(nearest) * (own.fitted(k) / without.fitted(nearest));
      }
    }
    return found;
  }

  const std::vector<GroupDrivers>& groups() const override {
    return residuals_->drivers()->groups();
  }

  std::map<DriverPlace, double> shares(const ImportanceFunction& importance, std::uint64_t seed,
                                       Workers& workers) const override {
    const SeasonalVariables variables(seasons_, importance.event().variables);
    return residuals_->drivers()->shares(in_best_season(importance, variables), seed, workers);
  }

  Matrix<double> footprints(Index group, const std::vector<Index>& variables) const override {
    return residuals_->drivers()->footprints(group, variables);
  }

 private:
  /// A variable by itself has its own law in the whole year.
  bool matters_to(const Event& event) const {
    return (event.variables.size() > 1 || !seasons_.is_whole_year()) &&
           std::any_of(event.variables.begin(), event.variables.end(),
                       [&](Index k) { return seasons_.has_season(k); });
  }

  /// From levels of the whole year, for the half months that are asked about.
  LevelsByPart by_part(const Event& event, const LevelsByPart& in_year, Workers& workers) const {
    const std::vector<Index>& parts = seasons_.chosen();
    LevelsByPart levels{Matrix<double>::Zero(in_year.chances.rows(), size_of(parts)),
                        Vector<double>(size_of(parts))};
    for (Index p = 0; p < size_of(parts); ++p)
      levels.weights(p) = at(seasons_.weights(), at(parts, p));
    workers.for_each(levels.chances.rows(), [&](Index j) {
      if (in_year.chances(j) == 0) return;
      const std::vector<double> chances =
          seasons_.scores(at(event.variables, j)).chances(in_year.chances(j));
      for (Index p = 0; p < size_of(parts); ++p)
        levels.chances(j, p) = std::max(at(chances, at(parts, p)), least_chance);
    });
    return levels;
  }

  /// The chance that k or more variables pass, for k = 1, 2, … as far as enough rows have that.
  Vector<double> counted(double chance, std::uint64_t seed, Workers& workers) const {
    constexpr Index batches = 32;
    constexpr double cells_in_batch = 1 << 14;
    constexpr double enough_rows = 100;
    const Index variables = size_of(*record_);
    // A period holds one passed level, on average.
    const double rows = 1 / (chance * static_cast<double>(variables));
    const auto sampler = exceedance_sampler(Vector<double>::Constant(variables, chance), rows);
    const auto periods = static_cast<Index>(
        std::clamp(cells_in_batch / static_cast<double>(variables), 8.0, 1024.0) /
            sampler->rough_rate() +
        1);
    const double level = normal_level(chance);
    Matrix<double> tallies = Matrix<double>::Zero(variables + 1, batches);
    workers.for_each(batches, [&](Index b) {
      const Matrix<double> scores = sampler->draw({b * periods, periods}, seed).scores;
      std::vector<Index> passes(static_cast<std::size_t>(scores.rows()));
      for (Index cell = 0; cell < scores.size(); ++cell)
        at(passes, cell % scores.rows()) += scores(cell) > level ? 1 : 0;
      for (const Index count : passes) ++tallies(count, b);
    });
    Vector<double> reaching = times(tallies, Vector<double>::Ones(batches));
    for (Index k = variables; k > 0; --k) reaching(k - 1) += reaching(k);
    Index reach = 1;
    while (reach < variables && reaching(reach + 1) >= enough_rows) ++reach;
    return reaching.segment(1, reach) / (rows * static_cast<double>(batches * periods));
  }

  AnnualCycles seasons_;
  std::shared_ptr<const JointRecord> record_;
  std::shared_ptr<const Copula> residuals_;
};

}  // namespace maxpca::detail
