#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/detail/types.hpp>
#include <maxpca/law/detail/event.hpp>

namespace maxpca::detail {

/// The log of the chance that an event would have if its variables were independent. A level that
/// cannot be passed counts as a very rare one, so it is finite.
inline double log_chance_if_independent(const Event& event) {
  constexpr double least = 1e-45;
  double log_bounds = 0;
  std::vector<double> passes{1};  // The law of their number. The last entry is for enough.
  passes.resize(static_cast<std::size_t>(event.needed + 1));
  for (const Constraint& own : event.constraints) {
    const double width = std::max(own.passes - own.stays, least);
    log_bounds += std::log(width);
    if (!own.counted) continue;
    const double chance =
        std::clamp((std::min(*own.counted, own.passes) - own.stays) / width, least, 1.0);
    for (Index count = event.needed - 1; count >= 0; --count) {
      at(passes, count + 1) += chance * at(passes, count);
      at(passes, count) *= 1 - chance;
    }
  }
  return log_bounds + std::log(std::max(passes.back(), 1e-300));
}

/// Half months in which an event is so alike that one integral serves them all.
struct SimilarParts {
  std::vector<Index> parts;
  std::vector<double> shares;  ///< Of the event's chance in the year, roughly.

  double share() const {
    double sum = 0;
    for (const double own : shares) sum += own;
    return sum;
  }

  /// The event whose levels have the mean scores of those in the parts.
  Event mean(const std::vector<Event>& events) const {
    Event found = at(events, parts.front());
    const double total = share();
    for (Index j = 0; j < size_of(found.constraints) && parts.size() > 1; ++j) {
      const auto mean_of = [&](double first, auto chance_in) {
        if (first <= 0 || first >= 1) return first;
        double score = 0;
        for (Index m = 0; m < size_of(parts); ++m)
          score += at(shares, m) / total *
                   score_of(chance_in(at(at(events, at(parts, m)).constraints, j)));
        return normal_tail(score);
      };
      Constraint& own = at(found.constraints, j);
      own.passes = mean_of(own.passes, [](const Constraint& one) { return one.passes; });
      own.stays = mean_of(own.stays, [](const Constraint& one) { return one.stays; });
      if (own.counted)
        own.counted = mean_of(*own.counted, [](const Constraint& one) { return *one.counted; });
    }
    return found;
  }

  static double score_of(double chance) { return std::clamp(normal_level(chance), -7.0, 30.0); }
};

/// Joins the parts that are most alike and matter least, by Ward's method, until a few are left.
/// `events` has one for each part of the year.
inline std::vector<SimilarParts> joined_parts(std::vector<SimilarParts> sets,
                                              const std::vector<Event>& events) {
  constexpr Index most = 6;
  constexpr double harmless =
      5e-4;  // A variance of the scores that changes a chance by under 0.1%.
  const auto scores_of = [&](const SimilarParts& set) {
    std::vector<double> scores;
    const Event mean = set.mean(events);
    for (const Constraint& own : mean.constraints) {
      for (const double chance : {own.passes, own.stays, own.counted.value_or(0)})
        scores.push_back(
            std::max(SimilarParts::score_of(chance), -2.0));  // Lower ones hardly matter.
    }
    return scores;
  };
  std::vector<std::vector<double>> centres;
  centres.reserve(sets.size());
  for (const SimilarParts& set : sets) centres.push_back(scores_of(set));
  const auto cost = [&](Index a, Index b) {
    double squares = 0;
    for (Index c = 0; c < size_of(centres.front()); ++c)
      squares += std::pow(at(at(centres, a), c) - at(at(centres, b), c), 2);
    const double first = at(sets, a).share();
    const double second = at(sets, b).share();
    return first * second / (first + second) * squares /
           static_cast<double>(events.front().variables.size());
  };
  while (sets.size() > 1) {
    Index kept = 0;
    Index joining = 1;
    double least = HUGE_VAL;
    for (Index b = 1; b < size_of(sets); ++b) {
      for (Index a = 0; a < b; ++a) {
        if (const double own = cost(a, b); own < least) {
          least = own;
          kept = a;
          joining = b;
        }
      }
    }
    if (size_of(sets) <= most && least > harmless) break;
    SimilarParts& both = at(sets, kept);
    both.parts.insert(both.parts.end(), at(sets, joining).parts.begin(),
                      at(sets, joining).parts.end());
    both.shares.insert(both.shares.end(), at(sets, joining).shares.begin(),
                       at(sets, joining).shares.end());
    at(centres, kept) = scores_of(both);
    sets.erase(sets.begin() + joining);
    centres.erase(centres.begin() + joining);
  }
  return sets;
}

}  // namespace maxpca::detail
