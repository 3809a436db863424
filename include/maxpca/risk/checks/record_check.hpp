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
///
/// It uses the rows in which all of the query's variables are observed. Among many variables those
/// may be few. It then uses each row that has half of them, and asks for the same share of those.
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
    if (has_other_margins() || !is_complete()) take_own_shares();
    if (has_sum) lower_sum(query.quantile);
  }

  /// The event that was counted, as it is for some of the rows.
  struct Part {
    Query query;
    Index rows;
  };

  /// Rows with about as many gaps go together, and have those of the middle one.
  std::vector<Part> parts() const {
    if (rows_.empty()) return {};
    if (is_complete()) return {{lowered_, rows()}};
    const std::vector<Index> order =
        sorted_indices(rows(), [&](Index a, Index b) { return at(seen_, a) < at(seen_, b); });
    const double range = at(seen_, order.back()) - at(seen_, order.front());
    const Index count = std::min(rows(), asked_.terms.empty() ? 3 + std::lround(10 * range) : 3);
    std::vector<Part> found;
    for (Index p = 0; p < count; ++p) {
      const Index first = p * rows() / count;
      const Index end = (p + 1) * rows() / count;
      found.push_back({with_gaps_of(at(order, (first + end) / 2)), end - first});
    }
    return found;
  }

  /// Whether the rows have no gaps.
  bool is_complete() const { return seen_.empty(); }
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

  const std::vector<std::int32_t>& places(Index variable) const {
    return at(fitted_.law->record(), variable).places;
  }

  /// For each row of the record, the share of the event's levels or of its terms that it has. It is
  /// 0 where a condition is missing.
  std::vector<double> shares_seen() const {
    std::vector<double> shares(static_cast<std::size_t>(fitted_.law->rows()), 1);
    double total = static_cast<double>(asked_.terms.size());
    for (const Limit& limit : asked_.limits) total += limit.role == Role::event ? limit.weight : 0;
    const auto take = [&](Index k, double share) {
      const std::vector<std::int32_t>& own = places(k);
      for (Index i = 0; i < size_of(own); ++i) {
        if (at(own, i) == 0) at(shares, i) -= share;
      }
    };
    for (const Limit& limit : asked_.limits)
      take(limit.variable, limit.role == Role::event ? std::max(limit.weight / total, 1e-12) : 1);
    for (const Term& term : asked_.terms) take(term.variable, 1 / total);
    return shares;
  }

  void read_rows() {
    constexpr Index many = 8;
    constexpr double half = 0.5 - 1e-9;
    const AnnualCycles* seasons = fitted_.law->copula().seasons();
    const std::vector<double> shares = shares_seen();
    std::vector<Index> usable;
    for (Index i = 0; i < size_of(shares); ++i) {
      if (seasons != nullptr && !seasons->has_row(i)) continue;
      if (at(shares, i) == 1) rows_.push_back(i);
      if (at(shares, i) >= half) usable.push_back(i);
    }
    if (asked_.count(Role::event) + size_of(asked_.terms) < many || 2 * rows() >= size_of(usable))
      return;
    rows_ = std::move(usable);
    seen_ = items_at(shares, rows_);
  }

  /// What the weights of the passed levels must add up to in a row.
  double needed_in(const Query& query, Index row) const {
    if (is_complete()) return query.needed_total();
    const double needed = query.needed_total() * at(seen_, row);
    return query.is_weighted() ? needed : std::ceil(needed - 1e-6);
  }

  /// What a gap counts for in a sum.
  double usual_value(Index variable) const {
    const std::vector<double>& record = fitted_.margins[variable].record();
    return record[record.size() / 2];
  }

  /// A level in a gap is never passed.
  Query with_gaps_of(Index row) const {
    const auto is_gap = [&](Index k) { return at(places(k), at(rows_, row)) == 0; };
    Query query = lowered_;
    const double needed = needed_in(query, row);
    for (Limit& limit : query.limits) limit.chance = is_gap(limit.variable) ? 0 : limit.chance;
    query.needed = query.is_weighted() ? 1 : static_cast<Index>(needed);
    if (query.is_weighted()) query.needed_weight = needed;
    query.terms.clear();
    for (const Term& term : lowered_.terms) {
      if (is_gap(term.variable)) {
        query.above -= term.weight * usual_value(term.variable);
      } else {
        query.terms.push_back(term);
      }
    }
    return query;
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
      for (const Index i : rows_) {
        const std::int32_t place = at(places(limit.variable), i);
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
    const std::vector<Index> tried = items_at(rows_, among);
    std::vector<double> passes(tried.size());
    std::vector<double> faults(tried.size());
    for (const Limit& limit : query.limits) {
      const std::int32_t* own = places(limit.variable).data();
      const Index passing = count_above(fitted_.margins[limit.variable].record(), limit.level);
      double* counts = (limit.role == Role::event ? passes : faults).data();
      const double weights[] = {limit.role == Role::given ? limit.weight : 0,
                                limit.role == Role::given ? 0 : limit.weight};
      for (const Index i : tried)
        *counts++ += weights[static_cast<int>(own[i] > 0) & static_cast<int>(own[i] <= passing)];
    }
    std::vector<Index> found;
    for (Index i = 0; i < size_of(among); ++i) {
      if (at(faults, i) == 0 && at(passes, i) >= needed_in(query, at(among, i)))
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
      const std::vector<double>& record = fitted_.margins[term.variable].record();
      for (Index i = 0; i < rows(); ++i) {
        const std::int32_t place = at(places(term.variable), at(rows_, i));
        sums(i) += term.weight * (place > 0 ? at(record, place - 1) : usual_value(term.variable));
      }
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
  Query lowered_;
  std::vector<Index> rows_;
  std::vector<double> seen_;  // The share of the event that each row has, if they have gaps.
  std::vector<Index> hits_;
};

}  // namespace maxpca::detail
