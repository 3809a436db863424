#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/risk/checks/checked_rows.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/query.hpp>

namespace maxpca::detail {

/// How many standard deviations a count lies above what is expected of it, by the root of the
/// Poisson deviance.
inline double surprise(double observed, double expected) {
  const double log_ratio = observed > 0 ? std::log(observed / expected) : 0;
  const double deviance = 2 * (observed * log_ratio - observed + expected);
  return std::copysign(std::sqrt(std::max(0.0, deviance)), observed - expected);
}

/// A query's event in the record, at levels low enough for the record to hold about twenty of it.

class RecordCheck {
 public:
  /// So many rows show an error of a factor of two, and are still rare.
  static constexpr Index wanted = 20;

  RecordCheck(const JointModel& fitted, const Query& query)
      : fitted_(fitted), asked_(query), rows_(fitted, query) {
    asked_.quantile.reset();
    // With a sum, the conditions make room for twice the rows, of which its level takes half.
    const bool has_sum = !query.terms.empty();
    const Index enough =
        std::min(has_sum ? 2 * wanted : wanted, (size_of(meeting(at_power(lowest))) + 1) / 2);
    double power = 1;
    if (size_of(meeting(at_power(1))) < enough) {
      double too_high = 1;
      power = lowest;
      std::vector<Index> left = all_indices(rows());  // A higher level can only lose rows.
      for (int step = 0; step < 16; ++step) {
        const double middle = (power + too_high) / 2;
        std::vector<Index> met = meeting(at_power(middle), left);
        const bool has_enough = size_of(met) >= enough;
        (has_enough ? power : too_high) = middle;
        if (has_enough) left = std::move(met);
      }
    }
    lowered_ = at_power(power);
    hits_ = meeting(lowered_);
    if (has_other_margins() || rows_.have_gaps()) take_own_shares();
    if (has_sum) lower_sum(query.quantile);
  }

  /// The event that was counted, as it is for rows with each kind of gaps.
  std::vector<CheckedRows::Part> parts() const { return rows_.parts(lowered_); }
  Index rows() const { return rows_.count(); }
  Index observed() const { return size_of(hits_); }

  /// How much more the count varies than one of independent rows would, as when a storm fills
  /// several. It compares the batches' counts with their shares of the rows.
  double clustering() const {
    if (hits_.empty()) return 1;
    const Batches batches(fitted_.law->rows());
    Vector<double> excess = Vector<double>::Zero(batches.count());
    const double rate = static_cast<double>(observed()) / static_cast<double>(rows());
    for (const Index row : rows_.rows()) excess(batches.of(row)) -= rate;
    for (const Index hit : hits_) excess(batches.of(at(rows_.rows(), hit))) += 1;
    return std::max(1.0, excess.squaredNorm() / static_cast<double>(observed()));
  }

 private:
  /// The least power that a chance is raised to. Even 10⁻³⁰ then becomes a level that most rows
  /// pass.
  static constexpr double lowest = 1e-3;
  /// A level beyond the end of its tail has the chance 0, which no power would raise.
  static constexpr double least_raised = 1e-30;

  /// The query in which each level to be passed has its chance raised to a power. A level that was
  /// given by its chance is taken from the record, so that the fitted tail plays no part in it.
  Query at_power(double power) const {
    Query query = asked_;
    for (Limit& limit : query.limits) {
      const Margin& margin = fitted_.margins[limit.variable];
      const bool moves = limit.role != Role::below && power < 1;
      if (moves) limit.chance = std::pow(std::max(limit.chance, least_raised), power);
      if (limit.in_data_units) {
        if (moves && limit.chance < 1) {
          limit.level = std::min(limit.level, margin.level(limit.chance));
        }
        limit.chance = margin.exceedance_probability(limit.level);
      } else {
        const std::vector<double>& record = margin.record();
        const auto count = static_cast<double>(record.size());
        limit.level =
            at(record, std::min(static_cast<Index>(limit.chance * count), size_of(record) - 1));
        limit.chance = share_above(record, limit.level);
      }
    }
    return query;
  }

  /// Whether a margin rests on more than its record, so that the two need not agree.
  bool has_other_margins() const {
    const std::vector<Index> variables = asked_.variables();
    return std::any_of(variables.begin(), variables.end(), [&](Index k) {
      const MarginParts& parts = fitted_.margins[k].parts();
      return !parts.shift.empty() || !parts.known.empty();
    });
  }

  /// Gives each level the share of the rows that pass it, so that only the dependence is
  /// checked.
  void take_own_shares() {
    const AnnualCycles* seasons = fitted_.law->copula().seasons();
    for (Limit& limit : lowered_.limits) {
      const Index passing = count_above(fitted_.margins[limit.variable].record(), limit.level);
      double seen = 0;
      double passes = 0;
      for (const Index i : rows_.rows()) {
        const std::int32_t place = at(rows_.places(limit.variable), i);
        seen += place > 0 ? 1 : 0;
        passes += place > 0 && place <= passing ? 1 : 0;
      }
      if (seen > 0) limit.chance = passes / seen;
      if (seasons != nullptr && !seasons->is_whole_year() && limit.chance > 0 && limit.chance < 1)
        limit.chance = seasons->chance_in_year(seasons->scores(limit.variable), limit.chance);
      limit.in_data_units = false;
    }
  }

  /// Those of some places among the rows that meet a query's levels.
  std::vector<Index> meeting(const Query& query, const std::vector<Index>& among) const {
    const std::vector<Index> tried = items_at(rows_.rows(), among);
    std::vector<double> passes(tried.size());
    std::vector<double> faults(tried.size());
    for (const Limit& limit : query.limits) {
      const std::int32_t* own = rows_.places(limit.variable).data();
      const Index passing = count_above(fitted_.margins[limit.variable].record(), limit.level);
      double* counts = (limit.role == Role::event ? passes : faults).data();
      const double weights[] = {limit.role == Role::given ? limit.weight : 0,
                                limit.role == Role::given ? 0 : limit.weight};
      for (const Index i : tried)
        *counts++ += weights[static_cast<int>(own[i] > 0) & static_cast<int>(own[i] <= passing)];
    }
    std::vector<Index> found;
    for (Index i = 0; i < size_of(among); ++i) {
      if (at(faults, i) == 0 && at(passes, i) >= rows_.needed(query, at(among, i)))
        found.push_back(at(among, i));
    }
    return found;
  }

  std::vector<Index> meeting(const Query& query) const {
    return meeting(query, all_indices(rows()));
  }

  void lower_sum(const std::optional<double>& quantile) {
    if (hits_.empty()) return;
    Vector<double> sums = Vector<double>::Zero(rows());
    for (const Term& term : asked_.terms) {
      for (Index i = 0; i < rows(); ++i) sums(i) += term.weight * rows_.value(term.variable, i);
    }
    std::stable_sort(hits_.begin(), hits_.end(),
                     [&](Index a, Index b) { return sums(a) > sums(b); });
    const auto asked =
        static_cast<Index>((1 - quantile.value_or(1)) * static_cast<double>(observed()));
    const Index place =
        std::clamp<Index>(std::max(asked, std::min(wanted, observed() / 2)), 1, observed());
    // The level lies between two different sums, so that rounding decides no tie.
    const double last = sums(at(hits_, place - 1));
    const auto next =
        std::find_if(hits_.begin(), hits_.end(), [&](Index i) { return sums(i) < last; });
    const double level = next == hits_.end() ? last : (last + sums(*next)) / 2;
    lowered_.above = quantile ? level : std::min(level, asked_.above);
    while (!hits_.empty() && sums(hits_.back()) <= lowered_.above) hits_.pop_back();
  }

  JointModel fitted_;
  Query asked_;
  CheckedRows rows_;
  Query lowered_;
  std::vector<Index> hits_;
};

}  // namespace maxpca::detail
