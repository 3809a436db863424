#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include <maxpca/law/drivers/copula.hpp>
#include <maxpca/law/drivers/learning/learn.hpp>
#include <maxpca/law/joint_law.hpp>
#include <maxpca/law/severity/learning/learn.hpp>
#include <maxpca/margins/detail/long_run.hpp>

namespace maxpca {

namespace detail {

inline std::shared_ptr<const JointRecord> checked_record(JointRecord record) {
  require(!record.empty(), "a joint law needs at least one variable");
  for (const RankedColumn& column : record) check_column(column, record.front().rows());
  return std::make_shared<const JointRecord>(std::move(record));
}

MAXPCA_INLINE JointLaw learn_joint_law(const View<double>& data, const JointLawOptions& options) {
  Workers workers(options.threads);
  JointRecord record = ranked_record(data, workers);
  const LongRun long_run(data, workers);
  workers.for_each(data.cols(),
                   [&](Index k) { at(record, k).shift = long_run.extension(k).shift; });
  std::vector<LawGroup> groups = learn_groups(record, options.seed, workers);
  auto shared = checked_record(std::move(record));
  SeverityLaw severities(shared, std::move(groups));
  std::vector<GroupDrivers> drivers = learn_drivers(severities, options.seed, workers);
  return {std::move(shared),
          std::make_shared<DriverCopula>(std::move(severities), std::move(drivers))};
}

MAXPCA_INLINE JointLaw gaussian_law(JointRecord record, std::uint64_t seed) {
  const std::vector<Index> variables = all_indices(size_of(record));
  for (RankedColumn& column : record) column.fills.clear();
  fill_gaps(record, variables, seed);
  return {std::move(record), {gaussian_group(variables)}};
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

MAXPCA_INLINE JointLaw::JointLaw(std::shared_ptr<const detail::JointRecord> record,
                                 std::shared_ptr<const detail::Copula> copula)
    : record_(std::move(record)), copula_(std::move(copula)) {}

MAXPCA_INLINE const std::vector<LawGroup>& JointLaw::groups() const {
  if (const auto* with_drivers = dynamic_cast<const detail::DriverCopula*>(copula_.get())) {
    return with_drivers->severities().groups();
  }
  const auto* severity = dynamic_cast<const detail::SeverityCopula*>(copula_.get());
  detail::require(severity != nullptr, "this law's copula has no groups with a severity");
  return severity->law().groups();
}

MAXPCA_INLINE Index JointLaw::group_of(Index variable) const {
  detail::check_variable(variable, variables());
  return copula_->group_of(variable);
}

}  // namespace maxpca
