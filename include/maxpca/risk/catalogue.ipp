#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <maxpca/risk/catalogue.hpp>
#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/events/blocks.hpp>
#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/events/seasons.hpp>

namespace maxpca {

namespace detail {

/// Draws the years of a catalogue in batches.
class CatalogueDrawing {
 public:
  CatalogueDrawing(const DataModel& fitted, Index years, const CatalogueOptions& options,
                   const EventSink& sink)
      : setting_(fitted, options.at, {}, options.threads),
        fitted_(setting_.model()),
        years_(years),
        options_(options),
        plan_(fitted_, options.rows_per_year, options.above),
        draws_(fitted_, plan_),
        stream_(fitted_, first_notes(), sink) {
    require(plan_.chances().sum() > 0,
            "each level lies beyond the end of its fitted tail, so there is no event");
  }

  double rough_count() const { return draws_.rate() * static_cast<double>(years_); }

  void run() {
    if (options_.block_years) {
      draw_blocks(*options_.block_years);
    } else {
      const BlockLaw& law = draws_.as_fitted();
      stream_.run(ceil_div(years_, draws_.span()), options_.threads, [&](Index b) {
        return events_of(draws_.batch(law, b, years_, options_.seed), law);
      });
    }
    stream_.close({plan_.last_note(stream_.sent(), years_)});
  }

 private:
  std::vector<Note> first_notes() const {
    std::vector<Note> notes = MarginNotes(fitted_).on_all();
    plan_.add_notes(notes);
    setting_.introduce(notes);
    return notes;
  }

  EventSet events_of(DatedRows rows, const BlockLaw& law) const {
    EventSet events =
        stream_.events({std::move(rows.scores), std::move(rows.drivers)}, law.margins);
    events.dates = std::move(rows.dates);
    return events;
  }

  /// A few blocks for each thread are prepared at a time. No batch spans two.
  void draw_blocks(Index length) {
    Workers workers(options_.threads);
    const BlockLaws drawn(fitted_, plan_, options_.seed, workers);
    const Index blocks = ceil_div(years_, length);
    const Index span = draws_.span();
    const Index pieces = ceil_div(length, span);
    std::vector<BlockLaw> laws(2 * static_cast<std::size_t>(workers.size()));
    for (Index first = 0; first < blocks; first += size_of(laws)) {
      const Index count = std::min(size_of(laws), blocks - first);
      workers.for_each(count, [&](Index b) {
        at(laws, b).sampler.reset();  // It refers to the copula.
        at(laws, b) = drawn[first + b];
      });
      const Index left = std::min(count * length, years_ - first * length);
      stream_.run(
          left / length * pieces + ceil_div(left % length, span), options_.threads, [&](Index j) {
            const Index block = first + j / pieces;
            const Index done = j % pieces * span;
            const BlockLaw& law = at(laws, j / pieces);
            const PeriodRun run{1 + block * length + done, std::min(span, length - done)};
            return events_of(draws_.draw(law, run, years_, first * pieces + j, options_.seed), law);
          });
    }
  }

  Setting setting_;
  const DataModel& fitted_;
  Index years_;
  const CatalogueOptions& options_;
  CataloguePlan plan_;
  YearDraws draws_;
  EventStream stream_;
};

inline CatalogueDrawing checked_drawing(const DataModel& fitted, Index years,
                                        const CatalogueOptions& options, const EventSink& sink) {
  check_has_law(fitted);
  check_at_least(years, 1, "the number of years");
  check_at_least(options.block_years.value_or(1), 1, "the years of a block");
  return {fitted, years, options, sink};
}

}  // namespace detail

MAXPCA_INLINE void draw_catalogue(const DataModel& fitted, Index years,
                                  const CatalogueOptions& options, const EventSink& sink) {
  detail::checked_drawing(fitted, years, options, sink).run();
}

MAXPCA_INLINE EventSet draw_catalogue(const DataModel& fitted, Index years,
                                      const CatalogueOptions& options) {
  return detail::collected([&](const EventSink& sink) {
    detail::CatalogueDrawing drawing = detail::checked_drawing(fitted, years, options, sink);
    detail::check_room(drawing.rough_count(), fitted.model.variables());
    drawing.run();
  });
}

MAXPCA_INLINE std::vector<Note> notes_on_dates(const DataModel& fitted) {
  if (!fitted.days_of_year.empty()) return {};
  return {{NoteKind::no_seasons,
           "the model's record has no dates, so the events are spread evenly over the year"}};
}

}  // namespace maxpca
