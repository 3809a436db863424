#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <optional>
#include <vector>

#include <maxpca/conditions/conditions.hpp>
#include <maxpca/detail/linkage.hpp>
#include <maxpca/risk/event_set.hpp>
#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/risk/question.hpp>

namespace maxpca {

/// What counts as an event of a catalogue, and how the events are drawn.
struct CatalogueOptions {
  /// An event is a row in which any of these levels is passed. By default they are each variable's
  /// 1-year level, so that with one row a year every row is an event.
  std::vector<NamedLevel> above;

  std::optional<double> rows_per_year;  ///< The rows in a year; by default the model's.
  std::uint64_t seed = 1;  ///< It fixes the events; another seed gives an independent catalogue.
  int threads = 0;         ///< 0 takes all that the hardware has. The count changes no result.

  /// Draws the tails and the joint law anew for each block of so many years, from what the record
  /// leaves open. The blocks then differ as the intervals of `ask` say, and the whole catalogue
  /// carries that uncertainty. By default all years follow the fit.
  std::optional<Index> block_years = {};

  /// The conditions of all years, if the model has a covariate or volatility. By default they are
  /// the latest.
  std::optional<Conditions> at = {};

  /// Draws only a piece of the catalogue: its years from this one on. They have the same events as
  /// in the whole, and cost their share of its time. Only the ids differ. Each is the event's year,
  /// followed by its place in that year, so that they do not depend on the cuts and never collide.
  std::optional<Index> first_year = {};
};

/// Streams the events of many years, drawn from the law that `ask` answers by. Memory does not grow
/// with the years, and a longer catalogue begins with the events of a shorter one.
///
/// The number of events in a year is Poisson, at a rate that varies between wet and dry years if
/// the record does. Their dates come from the seasons of the law or, if it has none, follow those
/// of the record; see notes_on_dates.
MAXPCA_INLINE void draw_catalogue(const DataModel& fitted, Index years,
                                  const CatalogueOptions& options, const EventSink& sink);

/// The events that the streaming overload gives, all in memory at once.
MAXPCA_INLINE EventSet draw_catalogue(const DataModel& fitted, Index years,
                                      const CatalogueOptions& options = {});

/// What a user of a catalogue's months and days should know.
MAXPCA_INLINE std::vector<Note> notes_on_dates(const DataModel& fitted);

}  // namespace maxpca

#ifndef MAXPCA_COMPILED
#include <maxpca/risk/catalogue.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
