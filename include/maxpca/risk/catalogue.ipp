#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <maxpca/risk/catalogue.hpp>
#include <maxpca/risk/conditions/setting.hpp>
#include <maxpca/risk/events/blocks.hpp>
#include <maxpca/risk/events/event_stream.hpp>
#include <maxpca/risk/events/piece_ids.hpp>
#include <maxpca/risk/events/seasons.hpp>

namespace maxpca {

namespace detail {

/// Draws the years of a catalogue in batches.
class CatalogueDrawing {
 public:
  CatalogueDrawing(const DataModel& fitted, YearRange years, const CatalogueOptions& options,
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
    if (options.first_year) ids_.emplace(plan_.year_law(), draws_.rate(), years.last);
  }

  double rough_count() const { return draws_.rate() * static_cast<double>(years_.count()); }

  void run() {
    if (options_.block_years) {
      draw_blocks(*options_.block_years);
    } else {
      const BlockLaw& law = draws_.as_fitted();
      stream_.run(draws_.batches(years_), options_.threads, [&](Index b) {
        return events_of(draws_.batch(law, years_, b, options_.seed), law);
      });
    }
    stream_.close({plan_.last_note(stream_.sent(), years_.count())});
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
    if (ids_) events.ids = (*ids_)(events.dates);
    return events;
  }

  /// A few blocks for each thread are prepared at a time. No batch spans two.
  void draw_blocks(Index length) {
    Workers workers(options_.threads);
    const BlockLaws drawn(fitted_, plan_, options_.seed, workers);
    const Index blocks = ceil_div(years_.last, length);
    const Index span = draws_.span();
    const Index in_block = ceil_div(length, span);
    const auto batch_of = [&](Index year) {
      return (year - 1) / length * in_block + (year - 1) % length / span;
    };
    std::vector<BlockLaw> laws(2 * static_cast<std::size_t>(workers.size()));
    for (Index first = (years_.first - 1) / length; first < blocks; first += size_of(laws)) {
      const Index count = std::min(size_of(laws), blocks - first);
      workers.for_each(count, [&](Index b) {
        at(laws, b).sampler.reset();  // It refers to the copula.
        at(laws, b) = drawn[first + b];
      });
      const Index begin = std::max(first * in_block, batch_of(years_.first));
      const Index end = std::min((first + count) * in_block, batch_of(years_.last) + 1);
      stream_.run(end - begin, options_.threads, [&](Index j) {
        const Index number = begin + j;
        const Index block = number / in_block;
        const Index done = number % in_block * span;
        const BlockLaw& law = at(laws, block - first);
        const PeriodRun run{1 + block * length + done, std::min(span, length - done)};
        return events_of(draws_.draw(law, run, years_, number, options_.seed), law);
      });
    }
  }

  Setting setting_;
  const DataModel& fitted_;
  YearRange years_;
  const CatalogueOptions& options_;
  CataloguePlan plan_;
  YearDraws draws_;
  EventStream stream_;
  std::optional<PieceIds> ids_;
};

inline CatalogueDrawing checked_drawing(const DataModel& fitted, Index years,
                                        const CatalogueOptions& options, const EventSink& sink) {
  check_has_law(fitted);
  check_at_least(years, 1, "the number of years");
  check_at_least(options.block_years.value_or(1), 1, "the years of a block");
  const YearRange wanted{options.first_year.value_or(1), years};
  check_piece(wanted);
  return {fitted, wanted, options, sink};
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
