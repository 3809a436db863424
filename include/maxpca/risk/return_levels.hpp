#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include <maxpca/risk/ask.hpp>

namespace maxpca {

/// The levels that one variable passes once in given periods, and its record to set beside them.
struct ReturnLevels {
  /// Whether the periods count years. If the rows in a year are not known, they count rows.
  bool in_years = true;

  std::vector<double> periods;  ///< The return period of each of `levels`, in years or rows.

  /// The level for each period, in data units. The intervals are NaN for a model without a joint
  /// law.
  std::vector<Figure> levels;

  std::vector<double> record;  ///< The more extreme half of the record, the extreme first.
  /// The empirical period of each value of `record`, in the unit of `periods`. The i-th of n values
  /// is passed once in (n + 1) / i rows.
  std::vector<double> record_periods;

  /// They warn of a tail that could not be fitted, and of clustered rows.
  std::vector<Note> notes;
};

namespace detail {

/// A variable's level at any chance, with the interval that `ask` allows its tail.
class LevelCurve {
 public:
  LevelCurve(const DataModel& fitted, Index variable, std::uint64_t seed, double confidence)
      : margin_(fitted.margins[variable]), sign_(fitted.margins.sign()), confidence_(confidence) {
    if (!fitted.law) return;
    Query query;
    query.limits.push_back({variable, Role::event, 0, 1, true});
    Workers alone(1);
    const PossibleLaws laws(fitted, query, seed, alone);
    for (Index r = 0; r < PossibleLaws::count; ++r) possible_.push_back(laws[r].margin(variable));
  }

  Figure operator()(double chance) const {
    const double level = sign_ * margin_.level(chance);
    if (possible_.empty()) return {level, {gap, gap}};
    std::vector<double> levels;
    levels.reserve(possible_.size());
    for (const PossibleMargin& margin : possible_) levels.push_back(sign_ * margin.level(chance));
    return with_middle(level, levels, confidence_);
  }

 private:
  const Margin& margin_;
  double sign_;
  double confidence_;
  std::vector<PossibleMargin> possible_;
};

}  // namespace detail

/// The levels that a variable passes once in each of some numbers of years.
///
///     maxpca::return_levels(fitted, "Passau", {10, 100}).levels.back().value;
///
/// Without `years` it gives a curve to draw, from two rows to ten times the record's length.
inline ReturnLevels return_levels(const DataModel& fitted, const std::string& variable,
                                  const std::vector<double>& years = {}, RiskOptions options = {}) {
  detail::check_consistent(fitted);
  if (!options.rows_per_year) options.rows_per_year = fitted.rows_per_year;
  detail::check_options(options);
  const detail::Resolver resolve(fitted, options.rows_per_year);
  const auto query_at = [&](Level level) { return resolve(Question::all({{variable, level}})); };
  const detail::Query own = query_at(Level::chance(0.5));
  detail::require(own.limits.size() == 1, "return levels are those of one variable, not of '*'");
  const Index k = own.limits.front().variable;
  const std::vector<double>& record = fitted.margins[k].record();
  const auto count = static_cast<double>(record.size());
  const double rows = options.rows_per_year.value_or(1);

  ReturnLevels found{options.rows_per_year.has_value(), years, {}, {}, {}, {}};
  for (const double period : years) query_at(Level::years(period));  // It refuses a wrong one.
  for (int step = 0; years.empty() && step <= 40; ++step) {
    found.periods.push_back(2 * std::pow(5 * count, step / 40.0) / rows);
  }
  const detail::LevelCurve curve(fitted, k, options.seed.value_or(fitted.seed), options.confidence);
  for (const double period : found.periods) found.levels.push_back(curve(1 / (period * rows)));
  for (std::size_t place = 1; 2 * place <= record.size(); ++place) {
    found.record.push_back(fitted.margins.sign() * record[place - 1]);
    found.record_periods.push_back((count + 1) / (static_cast<double>(place) * rows));
  }
  found.notes = detail::fallback_notes(fitted, {k});
  if (fitted.clustered) detail::NoteTaker(fitted, own, found.notes).on_clusters();
  return found;
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
