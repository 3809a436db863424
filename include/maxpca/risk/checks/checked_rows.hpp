#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>
#include <maxpca/risk/query/joint_model.hpp>
#include <maxpca/risk/query/query.hpp>

namespace maxpca::detail {

/// The rows of the record in which a query's event is counted: those in which all of its variables
/// are observed. Among many variables those may be few. Each row that has half of them then serves,
/// and is asked for the same share of those.
class CheckedRows {
 public:
  /// An event, as it is for some of the rows.
  struct Part {
    Query query;
    Index rows;
  };

  CheckedRows(const JointModel& fitted, const Query& query) : fitted_(fitted) {
    constexpr Index many = 8;
    constexpr double half = 0.5 - 1e-9;
    const AnnualCycles* seasons = fitted_.law->copula().seasons();
    const std::vector<double> shares = shares_seen(query);
    std::vector<Index> usable;
    for (Index i = 0; i < size_of(shares); ++i) {
      if (seasons != nullptr && !seasons->has_row(i)) continue;
      if (at(shares, i) == 1) rows_.push_back(i);
      if (at(shares, i) >= half) usable.push_back(i);
    }
    if (query.count(Role::event) + size_of(query.terms) < many || 2 * count() >= size_of(usable))
      return;
    rows_ = std::move(usable);
    seen_ = items_at(shares, rows_);
  }

  /// In the record. Everything else takes a place among these.
  const std::vector<Index>& rows() const { return rows_; }
  Index count() const { return size_of(rows_); }
  bool have_gaps() const { return !seen_.empty(); }

  /// A variable's places in all rows of the record.
  const std::vector<std::int32_t>& places(Index variable) const {
    return at(fitted_.law->record(), variable).places;
  }

  /// What a variable counts for in a row's sum. A gap counts as its median.
  double value(Index variable, Index row) const {
    const std::vector<double>& record = fitted_.margins[variable].record();
    const std::int32_t place = at(places(variable), at(rows_, row));
    return at(record, place > 0 ? place - 1 : size_of(record) / 2);
  }

  /// What the weights of the passed levels must add up to in a row.
  double needed(const Query& query, Index row) const {
    if (!have_gaps()) return query.needed_total();
    const double share = query.needed_total() * at(seen_, row);
    return query.is_weighted() ? share : std::ceil(share - 1e-6);
  }

  /// Rows with about as many gaps go together, and have those of the middle one.
  std::vector<Part> parts(const Query& query) const {
    if (rows_.empty()) return {};
    if (!have_gaps()) return {{query, count()}};
    const std::vector<Index> order =
        sorted_indices(count(), [&](Index a, Index b) { return at(seen_, a) < at(seen_, b); });
    const double range = at(seen_, order.back()) - at(seen_, order.front());
    const Index kinds =
        std::min<Index>(count(), 3 + (query.terms.empty() ? std::lround(10 * range) : 0));
    std::vector<Part> found;
    for (Index p = 0; p < kinds; ++p) {
      const Index first = p * count() / kinds;
      const Index end = (p + 1) * count() / kinds;
      found.push_back({with_gaps_of(query, at(order, (first + end) / 2)), end - first});
    }
    return found;
  }

 private:
  /// For each row of the record, the share of the event's levels or of its terms that it has. It is
  /// at most 0 where a condition is missing.
  std::vector<double> shares_seen(const Query& query) const {
    std::vector<double> shares(static_cast<std::size_t>(fitted_.law->rows()), 1);
    auto total = static_cast<double>(query.terms.size());
    for (const Limit& limit : query.limits) total += limit.role == Role::event ? limit.weight : 0;
    const auto take = [&](Index k, double share) {
      const std::vector<std::int32_t>& own = places(k);
      for (Index i = 0; i < size_of(own); ++i) {
        if (at(own, i) == 0) at(shares, i) -= share;
      }
    };
    for (const Limit& limit : query.limits)
      take(limit.variable, limit.role == Role::event ? std::max(limit.weight / total, 1e-12) : 1);
    for (const Term& term : query.terms) take(term.variable, 1 / total);
    return shares;
  }

  /// A level in a gap is never passed.
  Query with_gaps_of(const Query& whole, Index row) const {
    const auto is_gap = [&](Index k) { return at(places(k), at(rows_, row)) == 0; };
    Query query = whole;
    for (Limit& limit : query.limits) limit.chance = is_gap(limit.variable) ? 0 : limit.chance;
    query.needed = whole.is_weighted() ? 1 : static_cast<Index>(needed(whole, row));
    if (whole.is_weighted()) query.needed_weight = needed(whole, row);
    query.terms.clear();
    for (const Term& term : whole.terms) {
      if (is_gap(term.variable)) {
        query.above -= term.weight * value(term.variable, row);
      } else {
        query.terms.push_back(term);
      }
    }
    return query;
  }

  JointModel fitted_;
  std::vector<Index> rows_;
  std::vector<double> seen_;  // The share of the event that each has. Empty if none has a gap.
};

}  // namespace maxpca::detail
