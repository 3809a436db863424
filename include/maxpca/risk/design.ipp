#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/law/detail/aimed_rows.hpp>
#include <maxpca/risk/checks/spread_check.hpp>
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
    SpreadCheck::run(fitted_, beyond.importance, aim_.variables(), seed_, workers, found.notes);
    if (aim_.query().limits.empty()) found.level = aim_.shown(beyond.level);
    if (rows_per_year_) found.return_period = 1 / (beyond.chance * *rows_per_year_);

    const std::vector<Kind> kinds = kinds_of(beyond, workers);
    double total = 0;
    for (const Kind& kind : kinds) total += kind.weight;
    std::vector<Vector<double>> events;
    double left = 1;
    for (const Kind& kind : kinds) {
      if (events.size() == most_events ||
          kind.weight < std::min(least_weight * total, kinds.front().weight / 4))
        break;
      // If the medians fall short, as when the rows reach the target in opposite ways, one stands
      // in.
      std::optional<Vector<double>> values = reaching(median_scores(kind, workers), beyond.level);
      if (!values)
        values = reaching(
            Eigen::Map<const Vector<double>>(kind.rows.front().scores, fitted_.model.variables()),
            beyond.level);
      if (!values) continue;
      events.push_back(*values);
      found.drivers.push_back(kind.name);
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
  struct Row {
    const double* scores;
    double weight;
    double importance;
  };

  /// The rows beyond the target that one driver brings, the mildest first.
  struct Kind {
    std::string name;
    double weight = 0;
    std::vector<Row> rows = {};
  };

  struct Beyond {
    ImportanceFunction importance;
    std::vector<WeightedScores> batches;
    double goal = 0;   ///< Of the function.
    double level = 0;  ///< The same, but never beyond the greatest loss.
    double chance = 0;
  };

  Beyond sample(Workers& workers) const {
    constexpr double most_cells = 8e6;
    Beyond beyond{aim_.importance(aim_.query().above), {}};
    const ImportanceFunction& importance = beyond.importance;
    const double rows =
        std::clamp(most_cells / static_cast<double>(fitted_.variables.size()), 3e3, 6e4);
    AimedRows drawn(fitted_.law->copula(), importance, aim_.rarity(), std::lround(rows), seed_,
                    workers);
    beyond.batches = std::move(drawn.batches);
    beyond.level = beyond.goal =
        aim_.rarity() ? drawn.values.level(*aim_.rarity()) : importance.goal();
    beyond.chance = aim_.rarity().value_or(drawn.values.chance_above(beyond.goal).value);
    require(beyond.chance > 0, "the target cannot be reached within the ends of the fitted tails");
    if (const auto& curves = aim_.curves()) {
      require(beyond.goal > 1e-7 * curves->greatest(),
              "so common an event has no loss; ask for a rarer one");
      beyond.level = std::min(beyond.goal, curves->greatest() * (1 - 1e-12));
    }
    return beyond;
  }

  /// The heaviest comes first.
  std::vector<Kind> kinds_of(const Beyond& beyond, Workers& workers) const {
    std::vector<std::vector<std::pair<std::string, Row>>> named(beyond.batches.size());
    workers.for_each(size_of(named), [&](Index b) {
      const WeightedScores& batch = at(beyond.batches, b);
      for (Index i = 0; i < batch.weights.size(); ++i) {
        const Row row{&batch.scores(0, i), batch.weights(i),
                      beyond.importance(&batch.scores(0, i))};
        if (row.importance > beyond.goal && row.weight > 0)
          at(named, b).emplace_back(cause_of(row.scores, beyond.importance), row);
      }
    });
    std::map<std::string, Index> places;
    std::vector<Kind> kinds;
    for (const auto& batch : named) {
      for (const auto& [name, row] : batch) {
        if (places.emplace(name, size_of(kinds)).second) kinds.push_back({name});
        at(kinds, places[name]).weight += at(kinds, places[name]).rows.emplace_back(row).weight;
      }
    }
    for (Kind& kind : kinds) {
      const std::vector<Row>& rows = kind.rows;
      kind.rows = items_at(rows, sorted_indices(size_of(rows), [&](Index a, Index b) {
                             return at(rows, a).importance < at(rows, b).importance;
                           }));
    }
    return items_at(kinds, sorted_indices(size_of(kinds), [&](Index a, Index b) {
                      return at(kinds, a).weight > at(kinds, b).weight;
                    }));
  }

  /// What brings a row's largest part in the target or, among equal parts, the rarest.
  std::string cause_of(const double* scores, const ImportanceFunction& importance) const {
    Vector<double> parts = importance.parts(scores);
    Vector<double> pareto(parts.size());
    for (Index k = 0; k < parts.size(); ++k) {
      const double score = std::clamp(scores[k], lowest_score, score_reach);
      pareto(k) = 1 / quick_normal_tail(score);
      parts(k) *= 1 + 1e-6 * score;
    }
    const Index main = std::max_element(parts.data(), parts.data() + parts.size()) - parts.data();
    // A fall, as of a short position, is put down to what brings its group's highest value.
    Index raised = main;
    for (Index k = 0; k < parts.size() && scores[main] < 0; ++k) {
      if (fitted_.law->group_of(k) == fitted_.law->group_of(main) && scores[k] > scores[raised])
        raised = k;
    }
    const Index driver = driver_(pareto, raised);
    return at(driver_.names(), driver) +
           (driver_.is_local(driver) ? " (" + at(fitted_.variables, main) + ")" : "");
  }

  /// Of the milder half of a kind's rows, which lie close to the target.
  Vector<double> median_scores(const Kind& kind, Workers& workers) const {
    Index count = 0;
    double weight = 0;
    while (weight < kind.weight / 2) weight += at(kind.rows, count++).weight;
    Vector<double> medians(fitted_.model.variables());
    workers.for_each(medians.size(), [&](Index k) {
      WeightedSample own(count);
      for (Index i = 0; i < count; ++i)
        at(own.draws, i) = {at(kind.rows, i).scores[k], at(kind.rows, i).weight, 0};
      medians(k) = own.level(weight / 2 / static_cast<double>(count));
    });
    return medians;
  }

  /// The values at the least multiple of some scores that reaches the target, if a modest one does.
  std::optional<Vector<double>> reaching(const Vector<double>& scores, double level) const {
    constexpr double furthest = 1.5;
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
    if (high > furthest) return std::nullopt;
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
