#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/risk/detail/event_stream.hpp>
#include <maxpca/risk/detail/seasons.hpp>
#include <maxpca/risk/detail/year_sampler.hpp>

namespace maxpca {

/// What counts as an event of a catalogue, and how the events are drawn.
struct CatalogueOptions {
  /// An event is a row in which any of these levels is passed. By default they are each variable's
  /// 1-year level, so that with one row a year every row is an event.
  std::vector<NamedLevel> above;

  std::optional<double> rows_per_year;  ///< The rows in a year; by default the model's.
  std::uint64_t seed = 1;  ///< It fixes the events; another seed gives an independent catalogue.
  int threads = 0;         ///< 0 takes all that the hardware has. The count changes no result.
};

namespace detail {

/// What a catalogue holds, in the model's terms.
class CataloguePlan {
 public:
  CataloguePlan(const DataModel& fitted, const CatalogueOptions& options)
      : fitted_(fitted), chances_(Vector<double>::Ones(fitted.model.variables())) {
    const auto known = options.rows_per_year ? options.rows_per_year : fitted.rows_per_year;
    if (!known) refuse_years("a catalogue counts years");
    check_rows_per_year(rows_per_year_ = *known);
    if (!options.above.empty() || rows_per_year_ > 1) {
      query_ = Resolver(fitted, known)(Question::any(
          options.above.empty() ? std::vector<NamedLevel>{{"*", Level::years(1)}} : options.above));
      chances_.setZero();
      for (const Limit& limit : query_.limits) chances_(limit.variable) = limit.chance;
    }
    require(chances_.sum() > 0,
            "each level lies beyond the end of its fitted tail, so there is no event");
    const double most_events = rows_per_year_ * std::min(1.0, chances_.sum());
    require(most_events * static_cast<double>(chances_.size()) <= 2e8,
            "one year could hold over 200 million values; choose higher levels");
  }

  const Vector<double>& chances() const { return chances_; }
  double rows_per_year() const { return rows_per_year_; }

  std::vector<Note> first_notes() const {
    std::vector<Note> notes = notes_on_drawing(fitted_, query_);
    if (fitted_.clustered) NoteTaker(fitted_, query_, notes).on_clusters();
    return notes;
  }

  Note last_note(Index events, Index years) const {
    const double rate = static_cast<double>(events) / static_cast<double>(years);
    const std::string count = text::counted(events, "event") + " in " +
                              text::counted(years, "year") + ", " + text::significant(rate, 3) +
                              " a year";
    if (rate < rows_per_year_ / 2 || events < 100) return {NoteKind::event_rate, count};
    return {NoteKind::common_events,
            count + "; most rows are events, and their number varies from year to year even " +
                "where that of the record's rows does not"};
  }

 private:
  const DataModel& fitted_;
  Query query_;
  Vector<double> chances_;
  double rows_per_year_ = 0;
};

inline EventDate date_in(Index year, int day) {
  constexpr int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  int month = 0;
  while (day > lengths[month]) day -= lengths[month++];
  return {year, month + 1, day};
}

/// Dates the events of a sample up to the year `last`, and keeps those in order of time.
inline std::vector<EventDate> put_in_time(YearSampler::Sample& sample, Index last,
                                          const Seasons& seasons, Random random) {
  Vector<double> highest = Vector<double>::Constant(sample.scores.rows(), -HUGE_VAL);
  std::vector<Index> variables(sample.years.size());
  for (Index k = 0; k < sample.scores.cols(); ++k) {
    for (Index i = 0; i < highest.size(); ++i) {
      if (sample.scores(i, k) <= highest(i)) continue;
      highest(i) = sample.scores(i, k);
      at(variables, i) = k;
    }
  }
  std::vector<std::pair<Index, int>> times;
  for (Index i = 0; i < highest.size() && at(sample.years, i) <= last; ++i) {
    times.emplace_back(at(sample.years, i), seasons.draw(at(variables, i), random));
  }
  const std::vector<Index> order =
      sorted_indices(size_of(times), [&](Index a, Index b) { return at(times, a) < at(times, b); });
  sample.scores = select_rows<double>(sample.scores, order);
  std::vector<EventDate> dates;
  dates.reserve(order.size());
  for (const Index i : order) dates.push_back(date_in(at(times, i).first, at(times, i).second));
  return dates;
}

}  // namespace detail

/// Streams the events of many years, drawn from the law that `ask` answers by. Memory does not grow
/// with the years, and a longer catalogue begins with the events of a shorter one.
///
/// Events are independent, so their number in a year is Poisson. Their dates follow the seasons of
/// the record; see notes_on_dates.
inline void draw_catalogue(const DataModel& fitted, Index years, const CatalogueOptions& options,
                           const EventSink& sink) {
  detail::check_has_law(fitted);
  detail::check_at_least(years, 1, "the number of years");
  const detail::CataloguePlan plan(fitted, options);
  const detail::YearSampler sampler(*fitted.law, plan.chances(), plan.rows_per_year());
  const detail::Seasons seasons(fitted, plan.rows_per_year());
  detail::EventStream stream(fitted, plan.first_notes(), sink);
  const auto span = static_cast<Index>(
      std::clamp(static_cast<double>(stream.batch_size()) / sampler.rough_rate(), 1.0, 1e5));
  stream.run(detail::ceil_div(years, span), options.threads, [&](Index b) {
    auto sample = sampler.draw(1 + b * span, span, options.seed);
    std::vector<EventDate> dates =
        detail::put_in_time(sample, years, seasons, {options.seed, detail::Stream::date, b});
    EventSet batch = stream.events(std::move(sample.scores));
    batch.dates = std::move(dates);
    return batch;
  });
  stream.close({plan.last_note(stream.sent(), years)});
}

/// The events that the streaming overload gives, all in memory at once.
inline EventSet draw_catalogue(const DataModel& fitted, Index years,
                               const CatalogueOptions& options = {}) {
  return detail::collected(
      [&](const EventSink& sink) { draw_catalogue(fitted, years, options, sink); });
}

/// What a user of a catalogue's months and days should know.
inline std::vector<Note> notes_on_dates(const DataModel& fitted) {
  if (!fitted.days_of_year.empty()) return {};
  return {{NoteKind::no_seasons,
           "the model's record has no dates, so the events are spread evenly over the year"}};
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
