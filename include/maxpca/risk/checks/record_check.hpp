#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/detail/record.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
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
/// It uses the rows in which all of the query's variables are observed.
class RecordCheck {
 public:
  /// So many rows show an error of a factor of two, and are still rare.
  static constexpr Index wanted = 20;

  RecordCheck(const JointModel& fitted, const Query& query) : fitted_(fitted), asked_(query) {
    read_rows();
    asked_.quantile.reset();
    // With a sum, the conditions make room for twice the rows, of which its level takes half.
    const bool has_sum = !query.terms.empty();
    const Index enough =
        std::min(has_sum ? 2 * wanted : wanted, (size_of(meeting(at_power(lowest))) + 1) / 2);
    double power = 1;
    if (size_of(meeting(at_power(1))) < enough) {
      double too_high = 1;
      power = lowest;
      for (int step = 0; step < 16; ++step) {
        const double middle = (power + too_high) / 2;
        (size_of(meeting(at_power(middle))) >= enough ? power : too_high) = middle;
      }
    }
    lowered_ = at_power(power);
    hits_ = meeting(lowered_);
    if (has_other_margins()) take_own_shares();
    if (has_sum) lower_sum(query.quantile);
  }

  /// The event whose rows were counted.
  const Query& lowered() const { return lowered_; }
  Index rows() const { return size_of(rows_); }
  Index observed() const { return size_of(hits_); }

  /// How much more the count varies than one of independent rows would, as when a storm fills
  /// several. It compares the batches' counts with their shares of the rows.
  double clustering() const {
    if (hits_.empty()) return 1;
    const Batches batches(fitted_.law->rows());
    Vector<double> excess = Vector<double>::Zero(batches.count());
    const double rate = static_cast<double>(observed()) / static_cast<double>(rows());
    for (const Index row : rows_) excess(batches.of(row)) -= rate;
    for (const Index hit : hits_) excess(batches.of(at(rows_, hit))) += 1;
    return std::max(1.0, excess.squaredNorm() / static_cast<double>(observed()));
  }

 private:
  /// The least power that a chance is raised to. Even 10⁻³⁰ then becomes a level that most rows
  /// pass.
  static constexpr double lowest = 1e-3;
  /// A level beyond the end of its tail has the chance 0, which no power would raise.
  static constexpr double least_raised = 1e-30;

  void read_rows() {
    const std::vector<Index> variables = asked_.variables();
    const JointRecord& record = fitted_.law->record();
    const AnnualCycles* seasons = fitted_.law->copula().seasons();
    for (Index i = 0; i < fitted_.law->rows(); ++i) {
      if (seasons != nullptr && !seasons->has_row(i)) continue;
      const auto is_seen = [&](Index k) { return at(at(record, k).places, i) > 0; };
      if (std::all_of(variables.begin(), variables.end(), is_seen)) rows_.push_back(i);
    }
    for (const Index k : variables) {
      Vector<double>& values = values_[k] = Vector<double>(rows());
      for (Index i = 0; i < rows(); ++i) {
        values(i) = at(fitted_.margins[k].record(), at(at(record, k).places, at(rows_, i)) - 1);
      }
    }
  }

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
    return std::any_of(values_.begin(), values_.end(), [&](const auto& entry) {
      const MarginParts& parts = fitted_.margins[entry.first].parts();
      return !parts.shift.empty() || !parts.known.empty();
    });
  }

  /// Gives each level the share of the complete rows that pass it, so that only the dependence is
  /// checked.
  void take_own_shares() {
    const AnnualCycles* seasons = fitted_.law->copula().seasons();
    for (Limit& limit : lowered_.limits) {
      const Index passes =
          count_where(values_.at(limit.variable), [&](double x) { return x > limit.level; });
      if (rows() > 0) limit.chance = static_cast<double>(passes) / static_cast<double>(rows());
      if (seasons != nullptr && !seasons->is_whole_year() && limit.chance > 0 && limit.chance < 1)
        limit.chance = seasons->chance_in_year(seasons->scores(limit.variable), limit.chance);
      limit.in_data_units = false;
    }
  }

  /// The places, among the complete rows, of those that meet a query's levels.
  std::vector<Index> meeting(const Query& query) const {
    std::vector<double> passes(rows_.size());
    std::vector<double> faults(rows_.size());
    for (const Limit& limit : query.limits) {
      const Vector<double>& values = values_.at(limit.variable);
      std::vector<double>& counts = limit.role == Role::event ? passes : faults;
      const bool counts_passes = limit.role != Role::given;
      for (Index i = 0; i < rows(); ++i)
        at(counts, i) += (values(i) > limit.level) == counts_passes ? limit.weight : 0;
    }
    std::vector<Index> found;
    for (Index i = 0; i < rows(); ++i) {
      if (at(faults, i) == 0 && at(passes, i) >= query.needed_total()) found.push_back(i);
    }
    return found;
  }

  void lower_sum(const std::optional<double>& quantile) {
    if (hits_.empty()) return;
    Vector<double> sums = Vector<double>::Zero(rows());
    for (const Term& term : asked_.terms) sums += term.weight * values_.at(term.variable);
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
  Query lowered_;
  std::vector<Index> rows_;
  std::map<Index, Vector<double>> values_;
  std::vector<Index> hits_;
};

}  // namespace maxpca::detail
