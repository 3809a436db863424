#pragma once

#include <algorithm>
#include <vector>

#include <maxpca/law/detail/event.hpp>
#include <maxpca/law/seasonal/annual_cycles.hpp>

namespace maxpca::detail {

/// The seasons of some variables. It turns what an event asks of them in the whole year into what
/// it asks in each half month.
class SeasonalVariables {
 public:
  SeasonalVariables(const AnnualCycles& seasons, const std::vector<Index>& variables)
      : seasons_(seasons) {
    scores_.reserve(variables.size());
    for (const Index k : variables) scores_.push_back(seasons.scores(k));
  }

  const AnnualCycles& seasons() const { return seasons_; }
  Index size() const { return size_of(scores_); }
  const SeasonalScores& operator[](Index place) const { return at(scores_, place); }

  /// For each part of the year. The event has these variables.
  std::vector<Event> in_parts(const Event& event) const {
    std::vector<Event> events(seasons_.parts().size(), event);
    for (Index j = 0; j < size(); ++j) {
      const Constraint& own = at(event.constraints, j);
      const std::vector<double> passes = at(scores_, j).chances(own.passes);
      const std::vector<double> stays = at(scores_, j).chances(own.stays);
      const std::vector<double> counted = at(scores_, j).chances(own.counted.value_or(0));
      for (Index p = 0; p < size_of(events); ++p) {
        Constraint& in_part = at(at(events, p).constraints, j);
        in_part.passes = at(passes, p);
        in_part.stays = at(stays, p);
        if (own.counted) in_part.counted = at(counted, p);
        // A copula tells the kinds of constraint by these ends, so none may round to one.
        if (own.passes < 1) in_part.passes = std::min(in_part.passes, almost_sure);
        if (own.stays > 0) in_part.stays = std::max(in_part.stays, least_chance);
      }
    }
    return events;
  }

  /// The event that holds those of all of some parts.
  Event envelope(const Event& event, const std::vector<Index>& parts) const {
    const std::vector<Event> events = in_parts(event);
    Event widest = at(events, parts.front());
    for (const Index p : parts) {
      for (Index j = 0; j < size(); ++j) {
        Constraint& all = at(widest.constraints, j);
        const Constraint& own = at(at(events, p).constraints, j);
        all.passes = std::max(all.passes, own.passes);
        all.stays = std::min(all.stays, own.stays);
        if (own.counted) all.counted = std::max(*all.counted, *own.counted);
      }
    }
    return widest;
  }

  /// Turns a row of scores in one part into scores in the whole year. The two may be one array.
  void to_year(Index part, const double* scores, double* in_year) const {
    for (Index j = 0; j < size(); ++j) in_year[j] = at(scores_, j).in_year(part, scores[j]);
  }

 private:
  static constexpr double almost_sure = 1 - 1e-12;

  const AnnualCycles& seasons_;
  std::vector<SeasonalScores> scores_;
};

/// Divides the chosen parts into at most so many runs of neighbours.
inline std::vector<std::vector<Index>> runs_of_parts(const AnnualCycles& seasons, Index most) {
  const std::vector<Index>& chosen = seasons.chosen();
  const Index count = std::min(most, size_of(chosen));
  std::vector<std::vector<Index>> runs(static_cast<std::size_t>(count));
  for (Index c = 0; c < size_of(chosen); ++c)
    at(runs, c * count / size_of(chosen)).push_back(at(chosen, c));
  return runs;
}

}  // namespace maxpca::detail
