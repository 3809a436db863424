#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include <maxpca/law/detail/event.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca::detail {

/// A level of a question, on the side that the margins describe: negated for the lower tail.
struct Limit {
  Index variable;
  Role role;
  double level;
  double chance;
  bool in_data_units;  ///< Then its chance is an estimate; otherwise its level is.
  double weight = 1;   ///< What it counts toward the event.
};

struct Term {
  Index variable;
  double weight;
};

/// A question in the model's terms: variables by index, and each level with its chance.
struct Query {
  std::vector<Limit> limits;
  Index needed = 0;  ///< How many of the event's levels must be passed.
  std::vector<Term> terms;
  double above = 0;  ///< The sum's level.
  std::optional<double> quantile;
  double unit = 1;  ///< The weights and that level are divided by this, so that no sum overflows.
  /// If it is above 0, the weights of the passed levels must add up to it, and `needed` is the
  /// fewest that can.
  double needed_weight = 0;
  /// If it is set, the event may be spread over the events of a year that has so many rows.
  std::optional<double> rows_of_year = {};
  std::optional<double> life = {};
  bool has_interval = true;

  bool is_weighted() const { return needed_weight > 0; }

  /// What the weights of the passed levels must add up to, where each is 1 in a plain count.
  double needed_total() const {
    return is_weighted() ? needed_weight : static_cast<double>(needed);
  }

  Index count(Role role) const {
    return std::count_if(limits.begin(), limits.end(),
                         [&](const Limit& limit) { return limit.role == role; });
  }

  /// Whether some of the event's levels may stay unpassed.
  bool is_partial() const { return needed < count(Role::event); }

  /// Whether it only asks each variable to lie in an interval.
  bool is_box() const { return terms.empty() && !is_partial(); }

  /// The event that the given levels are passed.
  Query given() const {
    Query condition;
    for (const Limit& limit : limits) {
      if (limit.role == Role::given) condition.limits.push_back(limit);
    }
    return condition;
  }

  std::vector<Index> variables() const {
    std::vector<Index> found;
    for (const Limit& limit : limits) found.push_back(limit.variable);
    for (const Term& term : terms) found.push_back(term.variable);
    if (!std::is_sorted(found.begin(), found.end())) std::sort(found.begin(), found.end());
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }
};

/// That some variables each pass the level of one chance, or `needed` of them do.
inline Query query_by_chance(const std::vector<Index>& variables, double chance, Index needed) {
  Query query;
  query.needed = needed;
  for (const Index k : variables) query.limits.push_back({k, Role::event, 0, chance, false});
  return query;
}

/// What the levels of a query ask of its variables.
inline Event event_of(const Query& query) {
  const bool partial = query.is_partial();
  Event event{query.variables(), {}, partial ? query.needed : 0};
  event.constraints.resize(event.variables.size());
  event.needed_weight = query.needed_weight;
  for (const Limit& limit : query.limits) {
    Constraint& own = at(event.constraints, event.place_of(limit.variable));
    if (limit.role == Role::below) {
      own.stays = limit.chance;
    } else if (limit.role == Role::event && partial) {
      own.counted = limit.chance;
      own.weight = limit.weight;
    } else {
      own.passes = std::min(own.passes, limit.chance);
    }
  }
  // A level that is sure to be passed needs no computing.
  for (Constraint& own : event.constraints) {
    if (own.counted.value_or(-1) < own.passes) continue;
    own.counted.reset();
    event.needed = std::max<Index>(0, event.needed - 1);
    if (!query.is_weighted()) continue;
    event.needed_weight -= own.weight;
    event.needed = event.needed_weight > 0 ? std::max<Index>(1, event.needed) : 0;
  }
  for (Constraint& own : event.constraints) {
    if (event.needed == 0) own.counted.reset();
  }
  return event;
}

}  // namespace maxpca::detail
