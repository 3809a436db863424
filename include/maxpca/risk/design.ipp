#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/design.hpp>
#include <maxpca/risk/drivers/likely_driver.hpp>
#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/rating/design_aim.hpp>

namespace maxpca {

namespace detail {

/// Sorts the rows beyond a target into kinds, and makes an event of each kind that matters.
class DesignSearch {
 public:
  DesignSearch(const DataModel& fitted, const DesignTarget& target, const DesignOptions& options)
      : setting_(fitted, options.at, {}, options.threads),
        fitted_(setting_.model()),
        rows_per_year_(options.rows_per_year ? options.rows_per_year : fitted.rows_per_year),
        aim_(fitted_, target, rows_per_year_),
        driver_(fitted_),
        seed_(options.seed.value_or(fitted.seed)) {}

  DesignEvents run(Workers& workers) const {
    constexpr double least_weight = 0.05;  // Or a quarter of the greatest.
    constexpr std::size_t most_events = 6;
    for (const Limit& limit : aim_.query().limits) {
      require(limit.chance > 0, "the level of ", at(fitted_.variables, limit.variable).c_str(),
              " is beyond the end of its fitted tail, so it is never passed");
    }
    const Beyond beyond = sample(workers);
    DesignEvents found{fitted_.variables, {}, {}, {}, {}, beyond.chance, {}, notes()};
    if (aim_.query().limits.empty()) found.level = aim_.shown(beyond.level);
    if (rows_per_year_) found.return_period = 1 / (beyond.chance * *rows_per_year_);

    std::vector<std::pair<Key, Kind>> kinds(beyond.kinds.begin(), beyond.kinds.end());
    double total = 0;
    for (const auto& entry : kinds) total += entry.second.weight;
    kinds = items_at(kinds, sorted_indices(size_of(kinds), [&](Index a, Index b) {
                       return at(kinds, a).second.weight > at(kinds, b).second.weight;
                     }));
    std::vector<Vector<double>> events;
    double left = 1;
    for (const auto& [key, kind] : kinds) {
      if (events.size() == most_events ||
          kind.weight < std::min(least_weight * total, kinds.front().second.weight / 4))
        break;
      const std::optional<Vector<double>> values = reaching(kind, beyond.level);
      if (!values) continue;
      events.push_back(*values);
      found.drivers.push_back(
          at(driver_.names(), key.first) +
          (key.second < 0 ? "" : " (" + at(fitted_.variables, key.second) + ")"));
      left -= found.weights.emplace_back(kind.weight / total);
    }
    require(!events.empty(), "the target cannot be reached within the ends of the fitted tails");
    found.values.resize(size_of(events), fitted_.model.variables());
    for (Index cell = 0; cell < found.values.size(); ++cell) {
      const Index k = cell / size_of(events);
      found.values(cell) = fitted_.margins.sign(k) * at(events, cell % size_of(events))(k);
    }
    if (left >= 0.01) {
      found.notes.push_back(
          {NoteKind::other_events,
           "in " + text::fixed(100 * left, 0) +
               "% of the rows beyond the target, it is reached in other ways than these"});
    }
    return found;
  }

 private:
  /// A driver and, if that is local, its variable; or else −1.
  using Key = std::pair<Index, Index>;

  struct Kind {
    double weight = 0;
    Vector<double> scores;    ///< Their weighted sum.
    Vector<double> heaviest;  ///< The row that counts most.
    double greatest = 0;      ///< Its weight.

    void add(const Vector<double>& sum, double own, const Vector<double>& row, double of_row) {
      scores = weight > 0 ? Vector<double>(scores + sum) : sum;
      weight += own;
      if (of_row > std::exchange(greatest, std::max(greatest, of_row))) heaviest = row;
    }
  };

  struct Beyond {
    double level;
    double chance;
    std::map<Key, Kind> kinds = {};
  };

  /// The same rows are drawn twice, for the level and for the kinds, so that none need be kept.
  Beyond sample(Workers& workers) const {
    constexpr double most_cells = 8e6;
    const ImportanceFunction first = aim_.importance(aim_.query().above);
    const auto sampler = fitted_.law->copula().importance_sampler(first, seed_);
    sampler->adapt(first, aim_.rarity(), workers);
    const double rows =
        std::clamp(most_cells / static_cast<double>(fitted_.variables.size()), 4e3, 6e4);
    const Index batches = ceil_div(std::lround(rows), sampler->batch_size());
    WeightedSample values(batches * sampler->batch_size());
    workers.for_each(batches, [&](Index b) {
      values.record(b * sampler->batch_size(), sampler->draw(b, {}, first.event()), first);
    });
    const double level = aim_.rarity() ? values.level(*aim_.rarity()) : first.goal();
    Beyond beyond{level, aim_.rarity().value_or(values.chance_above(level).value)};
    require(beyond.chance > 0, "the target cannot be reached within the ends of the fitted tails");
    if (aim_.curves()) {
      double greatest = 0;
      for (const DamageCurve& curve : aim_.curves()->all()) greatest += curve.greatest();
      require(level > 1e-7 * greatest, "so common an event has no loss; ask for a rarer one");
      beyond.level = std::min(level, greatest * (1 - 1e-12));
    }
    in_order<std::map<Key, Kind>>(
        batches, workers.size(),
        [&](Index b) { return kinds_in(sampler->draw(b, {}, first.event()), first, level); },
        [&](const std::map<Key, Kind>& own) {
          for (const auto& [key, kind] : own)
            beyond.kinds[key].add(kind.scores, kind.weight, kind.heaviest, kind.greatest);
        });
    return beyond;
  }

  std::map<Key, Kind> kinds_in(const WeightedScores& rows, const ImportanceFunction& importance,
                               double level) const {
    std::map<Key, Kind> kinds;
    for (Index i = 0; i < rows.weights.size(); ++i) {
      const Vector<double> scores = rows.scores.col(i).cwiseMax(lowest_score).cwiseMin(score_reach);
      if (!(importance(scores.data()) > level && rows.weights(i) > 0)) continue;
      // The event is named after what brings its largest part; among equal parts, the rarest.
      Vector<double> parts = importance.parts(scores.data());
      Vector<double> pareto = scores;
      for (Index k = 0; k < scores.size(); ++k) {
        pareto(k) = 1 / quick_normal_tail(scores(k));
        parts(k) *= 1 + 1e-6 * scores(k);
      }
      const Index main = std::max_element(parts.data(), parts.data() + parts.size()) - parts.data();
      // A fall, as of a short position, is put down to what brings its group's highest value.
      Index raised = main;
      for (Index k = 0; k < scores.size() && scores(main) < 0; ++k) {
        if (fitted_.law->group_of(k) == fitted_.law->group_of(main) && scores(k) > scores(raised))
          raised = k;
      }
      const Index driver = driver_(pareto, raised);
      const Key key{driver, driver_.is_local(driver) ? main : -1};
      kinds[key].add(rows.weights(i) * scores, rows.weights(i), scores, rows.weights(i));
    }
    return kinds;
  }

  /// The values at the least multiple of a kind's mean scores that reaches the target. If none
  /// does, as when the kind's rows reach it in opposite ways, one of those rows stands in.
  std::optional<Vector<double>> reaching(const Kind& kind, double level) const {
    constexpr double furthest = 1.5;
    for (const Vector<double>& scores :
         {Vector<double>(kind.scores / kind.weight), kind.heaviest}) {
      const auto values_at = [&](double factor) {
        Vector<double> values(scores.size());
        for (Index k = 0; k < values.size(); ++k)
          values(k) = fitted_.margins[k].level(
              normal_tail(std::clamp(factor * scores(k), lowest_score, score_reach)));
        return values;
      };
      double low = 0;
      double high = 1;
      while (high <= furthest && aim_.excess(values_at(high), level) < 0) high += 0.125;
      if (high > furthest) continue;
      for (int step = 0; step < 44; ++step) {
        const double middle = (low + high) / 2;
        (aim_.excess(values_at(middle), level) < 0 ? low : high) = middle;
      }
      Vector<double> values = values_at(high);
      // A level that decides is met exactly, though the record may lack that value.
      const Vector<double> short_of = values_at(low);
      for (const Limit& limit : aim_.query().limits) {
        if (short_of(limit.variable) < limit.level) values(limit.variable) = limit.level;
      }
      return values;
    }
    return std::nullopt;
  }

  std::vector<Note> notes() const {
    std::vector<Note> found = aim_.curves() ? aim_.curves()->notes() : std::vector<Note>();
    setting_.introduce(found);
    for (Note& note : MarginNotes(fitted_).on(aim_.variables())) found.push_back(std::move(note));
    note_drawing(fitted_, aim_.query(), found);
    note_misfits(*fitted_.law, "how far an event spreads", found);
    if (fitted_.clustered) QueryNotes(fitted_, aim_.query(), found).on_clusters();
    return found;
  }

  Setting setting_;
  const DataModel& fitted_;
  std::optional<double> rows_per_year_;
  DesignAim aim_;
  LikelyDriver driver_;
  std::uint64_t seed_;
};

}  // namespace detail

MAXPCA_INLINE DesignEvents design_events(const DataModel& fitted, const DesignTarget& target,
                                         const DesignOptions& options) {
  detail::check_has_law(fitted);
  if (options.rows_per_year) detail::check_rows_per_year(*options.rows_per_year);
  detail::Workers workers(options.threads);
  return detail::DesignSearch(fitted, target, options).run(workers);
}

}  // namespace maxpca
