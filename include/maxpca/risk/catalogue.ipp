#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/risk/catalogue.hpp>
#include <maxpca/risk/events/catalogue_plan.hpp>
#include <maxpca/risk/events/seasons.hpp>

namespace maxpca {

MAXPCA_INLINE void draw_catalogue(const DataModel& fitted, Index years,
                                  const CatalogueOptions& options, const EventSink& sink) {
  detail::check_has_law(fitted);
  detail::check_at_least(years, 1, "the number of years");
  const detail::CataloguePlan plan(fitted, options.rows_per_year, options.above);
  const auto sampler =
      fitted.law->copula().exceedance_sampler(plan.chances(), plan.rows_per_year());
  const detail::Seasons seasons(fitted, plan.rows_per_year());
  detail::EventStream stream(fitted, plan.first_notes(), sink);
  constexpr double most_years =
      1e5;  // In one batch, so that a short catalogue of rare events is quick.
  const auto span = static_cast<Index>(std::clamp(
      static_cast<double>(stream.batch_size()) / sampler->rough_rate(), 1.0, most_years));
  stream.run(detail::ceil_div(years, span), options.threads, [&](Index b) {
    auto sample = sampler->draw(1 + b * span, span, options.seed);
    std::vector<EventDate> dates =
        detail::put_in_time(sample, years, seasons, {options.seed, detail::Stream::date, b});
    EventSet batch = stream.events({std::move(sample.scores), std::move(sample.drivers)});
    batch.dates = std::move(dates);
    return batch;
  });
  stream.close({plan.last_note(stream.sent(), years)});
}

MAXPCA_INLINE EventSet draw_catalogue(const DataModel& fitted, Index years,
                                      const CatalogueOptions& options) {
  return detail::collected(
      [&](const EventSink& sink) { draw_catalogue(fitted, years, options, sink); });
}

MAXPCA_INLINE std::vector<Note> notes_on_dates(const DataModel& fitted) {
  if (!fitted.days_of_year.empty()) return {};
  return {{NoteKind::no_seasons,
           "the model's record has no dates, so the events are spread evenly over the year"}};
}

}  // namespace maxpca
