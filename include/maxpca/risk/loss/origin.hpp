#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <maxpca/detail/digest.hpp>
#include <maxpca/law/copula.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/loss/damage_curves.hpp>
#include <maxpca/risk/loss_piece.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// A margin is known by its levels, which show its tails, known levels and conditions alike.
inline void add_margin(Digest& digest, const Margin& margin) {
  for (const double chance : {1e-9, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.03, 0.1, 0.3, 0.5}) {
    digest.add_rounded(margin.level(chance));
    digest.add_rounded(margin.level(1 - chance));
  }
}

inline void add_drivers(Digest& digest, const GroupDrivers& group) {
  digest.add_all(group.anchors);
  for (const DriverFit& fit : group.fits) {
    for (const double parameter : {fit.weight, fit.pattern, fit.common}) digest.add(parameter);
    for (const Vector<double>* all : {&fit.gains, &fit.lifts, &fit.scales}) digest.add_all(*all);
    digest.add_all(fit.shares);
  }
}

inline void add_law(Digest& digest, const JointLaw& law) {
  for (const RankedColumn& column : law.record()) digest.add_all(column.places);
  for (const LawGroup& group : law.groups()) {
    const Dependence& own = group.dependence;
    digest.add_all(group.variables);
    digest.add(static_cast<int>(own.family));
    for (const double parameter : {own.parameter, own.pattern, own.common}) digest.add(parameter);
  }
  if (const Drivers* drivers = law.copula().drivers()) {
    for (const GroupDrivers& group : drivers->groups()) add_drivers(digest, group);
  }
  if (const AnnualCycles* seasons = law.copula().seasons()) {
    for (const auto& cycle : seasons->cycles()) {
      if (cycle) digest.add_all(cycle->terms);
    }
  }
}

/// Of a model under its conditions, whose drivers have some names.
inline std::uint64_t digest_of(const DataModel& fitted, const std::vector<std::string>& drivers) {
  Digest digest;
  digest.add_all(fitted.variables);
  digest.add_all(drivers);
  digest.add_all(fitted.days_of_year);
  digest.add(fitted.seed);  // With the record, it fixes the fills and the doubts of the law.
  digest.add(fitted.years.variance);
  digest.add(fitted.years.has_one_row);
  for (Index k = 0; k < fitted.margins.variables(); ++k) {
    digest.add(fitted.margins.sign(k));
    add_margin(digest, fitted.margins[k]);
  }
  add_law(digest, *fitted.law);
  return digest.value();
}

inline std::uint64_t digest_of(const DamageCurves& curves) {
  Digest digest;
  for (const DamageCurve& curve : curves.all()) {
    digest.add(curve.variable());
    for (const auto& [level, loss] : curve.points()) {
      digest.add(level);
      digest.add(loss);
    }
  }
  return digest.value();
}

/// Completes "it was drawn" for a piece that does not belong to a run. It is empty if it does.
inline std::string difference(const LossOrigin& own, const LossOrigin& run) {
  if (own.version != run.version)
    return "by maxpca " + text::printable(own.version) + ", but this is " + run.version;
  if (own.conditions != run.conditions && !own.conditions.empty() && !run.conditions.empty())
    return "for " + text::printable(own.conditions) + ", but these losses are for " +
           run.conditions;
  if (own.model != run.model) return "from another model";
  if (own.damage != run.damage) return "with other damage curves";
  if (own.seed != run.seed)
    return "with the seed " + std::to_string(own.seed) + ", but these losses have the seed " +
           std::to_string(run.seed);
  if (own.rows_per_year != run.rows_per_year)
    return "with " + text::exact(own.rows_per_year) + " rows in a year, but these losses have " +
           text::exact(run.rows_per_year);
  return {};
}

}  // namespace maxpca::detail
