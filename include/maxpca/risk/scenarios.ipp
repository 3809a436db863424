#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/law/copula.hpp>
#include <maxpca/risk/checks/spread_check.hpp>
#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/query/resolver.hpp>
#include <maxpca/risk/scenarios.hpp>

namespace maxpca {

MAXPCA_INLINE void draw_scenarios(const DataModel& model, Index rows,
                                  const std::vector<NamedLevel>& given,
                                  const ScenarioOptions& options, const EventSink& sink) {
  detail::check_has_law(model);
  const detail::Setting setting(model, options.at, {}, options.threads);
  const DataModel& fitted = setting.model();
  detail::check_at_least(rows, 0, "the number of rows");
  detail::require(!given.empty(), "a scenario needs at least one given level");
  const auto rows_per_year = options.rows_per_year ? options.rows_per_year : fitted.rows_per_year;
  if (rows_per_year) detail::check_rows_per_year(*rows_per_year);
  const detail::Query query = detail::Resolver(fitted, rows_per_year)(Question::all(given));
  Vector<double> chances = Vector<double>::Ones(fitted.model.variables());
  for (const detail::Limit& limit : query.limits) {
    detail::require(limit.chance > 0, "the level of ",
                    detail::at(fitted.variables, limit.variable).c_str(),
                    " is beyond the end of its fitted tail, so it is never passed");
    chances(limit.variable) = limit.chance;
  }
  const auto sampler = fitted.law->copula().conditional_sampler(chances, options.seed);

  std::vector<Note> notes = detail::notes_on_drawing(fitted, query);
  setting.introduce(notes);
  {
    detail::Workers workers(options.threads);  // The stream has threads of its own.
    detail::SpreadCheck::run(fitted, {detail::event_of(query), {}, 0}, query.variables(),
                             options.seed, workers, notes);
  }
  // Below this, a trial of the proposals holds too few of those that matter to bound their weights.
  constexpr double least_acceptance = 0.003;
  if (sampler->acceptance() < least_acceptance) {
    notes.push_back({NoteKind::numerical_error,
                     "the given levels are too many to be drawn evenly, so the scenarios follow "
                     "the law only roughly"});
  }
  notes.push_back({NoteKind::event_rate,
                   "the given levels are passed in a row with a chance of "
                   "about " +
                       text::significant(sampler->chance(), 2)});
  detail::EventStream stream(fitted, std::move(notes), sink);
  const Index size = std::min<Index>(detail::events_in_batch(fitted.model.variables()), 256);
  stream.run(detail::ceil_div(rows, size), options.threads, [&](Index b) {
    return stream.events(sampler->draw(b * size, std::min(size, rows - b * size)));
  });
  stream.close({});
}

MAXPCA_INLINE EventSet draw_scenarios(const DataModel& fitted, Index rows,
                                      const std::vector<NamedLevel>& given,
                                      const ScenarioOptions& options) {
  detail::check_room(static_cast<double>(rows), fitted.model.variables());
  return detail::collected(
      [&](const EventSink& sink) { draw_scenarios(fitted, rows, given, options, sink); });
}

MAXPCA_INLINE void draw_rows(const DataModel& model, Index rows, const ScenarioOptions& options,
                             const EventSink& sink) {
  detail::check_has_law(model);
  detail::check_at_least(rows, 0, "the number of rows");
  const detail::Setting setting(model, options.at, {}, options.threads);
  const DataModel& fitted = setting.model();
  std::vector<Note> notes = detail::notes_on_drawing(fitted, {});
  setting.introduce(notes);

  const detail::PlainRows sampler(fitted.law->copula(), fitted.model.variables());
  detail::EventStream stream(fitted, std::move(notes), sink);
  const Index size = detail::events_in_batch(fitted.model.variables());
  stream.run(detail::ceil_div(rows, size), options.threads, [&](Index b) {
    auto sample = sampler.draw(b, size, options.seed);
    sample.keep(detail::all_indices(std::min(size, rows - b * size)));
    return stream.events({std::move(sample.scores), std::move(sample.drivers)});
  });
  stream.close({});
}

MAXPCA_INLINE EventSet draw_rows(const DataModel& fitted, Index rows,
                                 const ScenarioOptions& options) {
  detail::check_room(static_cast<double>(rows), fitted.model.variables());
  return detail::collected([&](const EventSink& sink) { draw_rows(fitted, rows, options, sink); });
}

}  // namespace maxpca
