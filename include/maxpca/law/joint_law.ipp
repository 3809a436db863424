#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/copula.hpp>
#include <maxpca/law/drivers/learning/learn.hpp>
#include <maxpca/law/joint_law.hpp>
#include <maxpca/law/seasonal/copula.hpp>
#include <maxpca/law/seasonal/find_cycles.hpp>
#include <maxpca/law/seasonal/residuals.hpp>
#include <maxpca/law/severity/learning/learn.hpp>
#include <maxpca/margins/detail/long_run.hpp>

namespace maxpca {

namespace detail {

inline std::shared_ptr<const JointRecord> checked_record(JointRecord record) {
  require(!record.empty(), "a joint law needs at least one variable");
  for (const RankedColumn& column : record) check_column(column, record.front().rows());
  return std::make_shared<const JointRecord>(std::move(record));
}

inline std::optional<AnnualCycles> seasons_of(const JointRecord& record,
                                              const std::vector<int>& days, Workers& workers) {
  if (days.empty()) return std::nullopt;
  require(size_of(days) == record.front().rows(), "there must be a day of the year for each row (",
          record.front().rows(), "), got ", days.size());
  check_days(days);
  Cycles cycles = find_cycles(record, days, workers);
  if (cycles.empty()) return std::nullopt;
  return AnnualCycles(days, std::move(cycles));
}

MAXPCA_INLINE JointLaw learn_joint_law(const View<double>& data, const JointLawOptions& options) {
  Workers workers(options.threads);
  JointRecord record = ranked_record(data, workers);
  const LongRun long_run(data, workers);
  workers.for_each(data.cols(),
                   [&](Index k) { at(record, k).shift = long_run.extension(k).shift; });
  const std::optional<AnnualCycles> seasons = seasons_of(record, options.days_of_year, workers);
  JointRecord residuals =
      seasons ? residual_record(record, *seasons, workers) : std::exchange(record, {});

  std::vector<LawGroup> groups = learn_groups(residuals, options.seed, workers);
  auto joined = checked_record(std::move(residuals));
  SeverityLaw severities(joined, std::move(groups));
  std::vector<GroupDrivers> drivers = learn_drivers(severities, options.seed, workers);
  auto copula = std::make_shared<DriverCopula>(std::move(severities), std::move(drivers));
  if (!seasons) return {std::move(joined), std::move(copula)};

  for (Index k = 0; k < size_of(record); ++k) at(record, k).fills = at(*joined, k).fills;
  return {std::make_shared<const JointRecord>(std::move(record)),
          std::make_shared<SeasonalCopula>(*seasons, std::move(joined), std::move(copula))};
}

MAXPCA_INLINE JointRecord anomaly_ranks(const View<double>& data, const JointLawOptions& options) {
  Workers workers(options.threads);
  const JointRecord record = ranked_record(data, workers);
  const std::optional<AnnualCycles> seasons = seasons_of(record, options.days_of_year, workers);
  return seasons ? residual_record(record, *seasons, workers) : record;
}

MAXPCA_INLINE bool can_show_seasons(const std::vector<int>& days) {
  return !days.empty() && SeasonTest(days).is_possible();
}

inline const SeasonalCopula* as_seasonal(const Copula& copula) {
  return dynamic_cast<const SeasonalCopula*>(&copula);
}

MAXPCA_INLINE JointLaw gaussian_law(JointRecord record, std::uint64_t seed) {
  const std::vector<Index> variables = all_indices(size_of(record));
  for (RankedColumn& column : record) column.fills.clear();
  fill_gaps(record, variables, seed);
  return {std::move(record), {gaussian_group(variables)}, {GroupDrivers{{0}, {}, {0}, {}, {}}}};
}

}  // namespace detail

MAXPCA_INLINE JointLaw::JointLaw(detail::JointRecord record, std::vector<LawGroup> groups)
    : record_(detail::checked_record(std::move(record))),
      copula_(std::make_shared<detail::SeverityCopula>(
          detail::SeverityLaw(record_, std::move(groups)))) {}

MAXPCA_INLINE JointLaw::JointLaw(detail::JointRecord record, std::vector<LawGroup> groups,
                                 std::vector<detail::GroupDrivers> drivers)
    : record_(detail::checked_record(std::move(record))),
      copula_(std::make_shared<detail::DriverCopula>(
          detail::SeverityLaw(record_, std::move(groups)), std::move(drivers))) {}

MAXPCA_INLINE JointLaw::JointLaw(detail::JointRecord record, std::vector<LawGroup> groups,
                                 std::vector<detail::GroupDrivers> drivers,
                                 const detail::AnnualCycles& seasons, int threads)
    : record_(detail::checked_record(std::move(record))) {
  using namespace detail;
  require(size_of(seasons.cycles()) == variables() && size_of(seasons.days()) == rows(),
          "the seasons must have a cycle for each variable and a day for each row");
  Workers workers(threads);
  auto residuals = checked_record(residual_record(*record_, seasons, workers));
  auto inner =
      std::make_shared<DriverCopula>(SeverityLaw(residuals, std::move(groups)), std::move(drivers));
  copula_ = std::make_shared<SeasonalCopula>(seasons, std::move(residuals), std::move(inner));
}

MAXPCA_INLINE JointLaw::JointLaw(std::shared_ptr<const detail::JointRecord> record,
                                 std::shared_ptr<const detail::Copula> copula)
    : record_(std::move(record)), copula_(std::move(copula)) {}

MAXPCA_INLINE const std::vector<LawGroup>& JointLaw::groups() const {
  const auto* seasonal = detail::as_seasonal(*copula_);
  const detail::Copula* inner = seasonal != nullptr ? &seasonal->residuals() : copula_.get();
  if (const auto* with_drivers = dynamic_cast<const detail::DriverCopula*>(inner)) {
    return with_drivers->severities().groups();
  }
  const auto* severity = dynamic_cast<const detail::SeverityCopula*>(copula_.get());
  detail::require(severity != nullptr, "this law's copula has no groups with a severity");
  return severity->law().groups();
}

MAXPCA_INLINE bool JointLaw::has_season(Index variable) const {
  detail::check_variable(variable, variables());
  return copula_->seasons() != nullptr && copula_->seasons()->has_season(variable);
}

MAXPCA_INLINE JointLaw JointLaw::within(Season months) const {
  const auto* seasonal = detail::as_seasonal(*copula_);
  return seasonal != nullptr ? JointLaw(record_, seasonal->within(months)) : *this;
}

MAXPCA_INLINE const detail::JointRecord& JointLaw::residuals() const {
  const auto* seasonal = detail::as_seasonal(*copula_);
  return seasonal != nullptr ? seasonal->record() : *record_;
}

MAXPCA_INLINE Index JointLaw::group_of(Index variable) const {
  detail::check_variable(variable, variables());
  return copula_->group_of(variable);
}

}  // namespace maxpca
