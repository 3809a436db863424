#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/risk/chance/event_chance.hpp>

namespace maxpca::detail {

/// A set of a query's levels, and the chance that a row passes just these.
struct PassingSet {
  std::vector<Index> levels;  ///< Places among the query's limits.
  double chance;
};

/// What each of a query's levels counts toward its event, and how much that needs.
struct Tally {
  explicit Tally(const Query& query) : needed(query.needed_total()) {
    for (const Limit& limit : query.limits) weights.push_back(limit.weight);
  }

  bool is_met_by(const std::vector<Index>& levels) const {
    double sum = 0;
    for (const Index j : levels) sum += at(weights, j);
    return sum >= needed;
  }

  std::vector<double> weights;
  double needed;
};

/// Finds the sets of levels that a row can pass without having a query's event. The query has no
/// other limits than those of its event.
///
/// No one sampler finds both small and large sets, or those of common and of rare levels. So
/// several are aimed, and each kind of set is taken from the one that has it most often.
class PassingSets {
 public:
  PassingSets(const JointModel& fitted, const Query& query)
      : fitted_(fitted), query_(query), tally_(query), variables_(query.variables()) {
    for (const Limit& limit : query.limits) commonest_ = std::max(commonest_, limit.chance);
    for (const Limit& limit : query.limits) {
      classes_.push_back(limit.chance > 0 ? std::lround(std::log10(commonest_ / limit.chance))
                                          : -1);
    }
  }

  /// `chances` has each level's own chance in the rows that count, and `whole` is that of the
  /// event.
  std::vector<PassingSet> find(const std::vector<double>& chances, double whole, std::uint64_t seed,
                               Workers& workers) const {
    std::map<Kind, Found> best;
    for (const Event& aim : aims()) {
      for (auto& [kind, found] : sampled(aim, seed = mix(seed + 1), workers)) {
        if (found.effective_rows() > best[kind].effective_rows()) best[kind] = std::move(found);
      }
    }
    std::vector<PassingSet> sets;
    std::vector<double> left = chances;
    double of_events = 0;
    for (const auto& [kind, found] : best) of_events += kind.second < 0 ? found.sum : 0;
    for (const auto& [kind, found] : best) {
      if (kind.second >= 0) {
        found.add_thinned(sets);
        continue;
      }
      for (const auto& [levels, chance] : found.sets) {
        for (const Index j : levels) at(left, j) -= chance * whole / of_events;
      }
    }
    rake(left, sets);
    return sets;
  }

 private:
  /// The class of a set's rarest level, and the band of its size. That is −1 if it has the event.
  using Kind = std::pair<Index, Index>;

  struct Found {
    std::map<std::vector<Index>, double> sets;
    double sum = 0;
    double squares = 0;

    double effective_rows() const { return squares > 0 ? sum * sum / squares : 0; }

    /// Where there are many, a light set is kept in proportion to its chance, and stands for
    /// others.
    void add_thinned(std::vector<PassingSet>& kept) const {
      constexpr double most = 1500;
      const double least = static_cast<double>(sets.size()) > most ? sum / most : 0;
      double owed = least / 2;
      for (const auto& [levels, chance] : sets) {
        if (chance < least && (owed += chance) < least) continue;
        if (chance < least) owed -= least;
        kept.push_back({levels, std::max(chance, least)});
      }
    }
  };

  /// The least sizes of the bands.
  std::vector<Index> bands() const {
    std::set<Index> sizes{1, (query_.needed + 7) / 8, (query_.needed + 2) / 3,
                          (2 * query_.needed + 1) / 3};
    return {sizes.begin(), sizes.end()};
  }

  /// That any level of a class is passed, and that so many of all are.
  std::vector<Event> aims() const {
    const auto event_for = [&](Index needed, std::optional<Index> only) {
      Event event{variables_, std::vector<Constraint>(variables_.size()), needed};
      for (Index j = 0; j < size_of(classes_); ++j) {
        const Limit& limit = at(query_.limits, j);
        if (at(classes_, j) >= 0 && only.value_or(at(classes_, j)) == at(classes_, j))
          at(event.constraints, event.place_of(limit.variable)).counted =
              std::min(limit.chance, 0.999);
      }
      return event;
    };
    std::vector<Event> events;
    for (const Index own : std::set<Index>(classes_.begin(), classes_.end())) {
      if (own >= 0) events.push_back(event_for(1, own));
    }
    const Index possible = count_where(classes_, [](Index own) { return own >= 0; });
    for (const Index size : bands()) {
      if (size > 1 && size <= possible) events.push_back(event_for(size, std::nullopt));
    }
    return events;
  }

  std::map<Kind, Found> sampled(const Event& aim, std::uint64_t seed, Workers& workers) const {
    constexpr double most_cells = 4e6;
    const ImportanceFunction importance(aim, {}, 0);
    const auto sampler = fitted_.law->copula().importance_sampler(importance, seed);
    sampler->adapt(importance, std::nullopt, workers);
    const Index rows =
        std::lround(std::clamp(most_cells / static_cast<double>(variables_.size()), 4e3, 6e4));
    std::vector<std::vector<PassingSet>> batches(
        static_cast<std::size_t>(ceil_div(rows, sampler->batch_size())));
    workers.for_each(size_of(batches),
                     [&](Index b) { at(batches, b) = sets_in(sampler->draw(b, {}, aim), aim); });
    const auto drawn = static_cast<double>(size_of(batches) * sampler->batch_size());
    const std::vector<Index> sizes = bands();
    std::map<Kind, Found> kinds;
    for (const std::vector<PassingSet>& batch : batches) {
      for (const auto& [levels, weight] : batch) {
        Kind kind{0, std::upper_bound(sizes.begin(), sizes.end(), size_of(levels)) - sizes.begin()};
        for (const Index j : levels) kind.first = std::max(kind.first, at(classes_, j));
        if (tally_.is_met_by(levels)) kind.second = -1;
        Found& found = kinds[kind];
        found.sets[levels] += weight / drawn;
        found.sum += weight / drawn;
        found.squares += std::pow(weight / drawn, 2);
      }
    }
    return kinds;
  }

  /// Each has its row's weight for a chance.
  std::vector<PassingSet> sets_in(const WeightedScores& rows, const Event& aim) const {
    std::vector<PassingSet> sets;
    for (const double weight : entries(rows.weights)) sets.push_back({{}, weight});
    for (Index j = 0; j < size_of(query_.limits); ++j) {
      const Index place = aim.place_of(at(query_.limits, j).variable);
      const double level = normal_level(at(query_.limits, j).chance);
      for (Index i = 0; i < size_of(sets); ++i) {
        if (rows.scores(place, i) > level) at(sets, i).levels.push_back(j);
      }
    }
    const auto is_idle = [](const PassingSet& set) {
      return set.levels.empty() || !(set.chance > 0);
    };
    sets.erase(std::remove_if(sets.begin(), sets.end(), is_idle), sets.end());
    return sets;
  }

  /// Scales the sets until each level has its chance, which takes out most of the draws' error.
  void rake(const std::vector<double>& chances, std::vector<PassingSet>& sets) const {
    constexpr int rounds = 8;
    std::vector<std::vector<Index>> holding(chances.size());
    for (Index s = 0; s < size_of(sets); ++s) {
      for (const Index j : at(sets, s).levels) at(holding, j).push_back(s);
    }
    for (Index j = 0; j < size_of(chances); ++j) {
      if (at(holding, j).empty() && at(chances, j) > 0 && !tally_.is_met_by({j}))
        sets.push_back({{j}, at(chances, j)});
    }
    for (Index step = 0; step < rounds * size_of(chances); ++step) {
      const Index j = step % size_of(chances);
      double sum = 0;
      for (const Index s : at(holding, j)) sum += at(sets, s).chance;
      // Where the event has nearly all of a level's chance, the rest is too uncertain to go by.
      const double factor = std::clamp(at(chances, j) / sum, 0.8, 1.25);
      for (const Index s : at(holding, j)) at(sets, s).chance *= factor;
    }
  }

  JointModel fitted_;
  const Query& query_;
  Tally tally_;
  std::vector<Index> variables_;
  double commonest_ = 0;
  std::vector<Index>
      classes_;  // By how many powers of ten each level is rarer; −1 if never passed.
};

}  // namespace maxpca::detail
