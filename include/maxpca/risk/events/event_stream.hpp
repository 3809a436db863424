#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/detail/memory.hpp>
#include <maxpca/risk/checks/order_check.hpp>
#include <maxpca/risk/drivers/event_drivers.hpp>
#include <maxpca/risk/event_set.hpp>
#include <maxpca/risk/events/year_draws.hpp>
#include <maxpca/risk/query/margin_notes.hpp>
#include <maxpca/risk/query/notes.hpp>

namespace maxpca::detail {

/// Margin::level for many chances. The record is read first, in a loop without branches, so that
/// its waits for memory overlap.
inline Vector<double> levels_of(const Margin& margin, const Vector<double>& chances) {
  const Index count = size_of(margin.record());
  const bool is_plain = margin.parts().shift.empty() && margin.known().empty();
  const double rarest =
      is_plain ? std::max(margin.upper().share, 2 / static_cast<double>(count)) : 2;
  const double commonest = margin.lower() ? 1 - margin.lower()->share : 2;
  Vector<double> levels(chances.size());
  Vector<Index> beyond(chances.size());
  Index found = 0;
  for (Index i = 0; i < chances.size(); ++i) {
    const auto place = static_cast<Index>(chances(i) * static_cast<double>(count));
    levels(i) = at(margin.record(), std::min(place, count - 1));
    beyond(found) = i;
    found += static_cast<Index>(chances(i) < rarest) | static_cast<Index>(chances(i) > commonest);
  }
  for (Index j = 0; j < found; ++j) levels(beyond(j)) = margin.level(chances(beyond(j)));
  return levels;
}

/// Turns rows of normal scores into events, and hands them on in order.
class EventStream {
 public:
  /// `notes` go with the first batch.
  EventStream(const DataModel& fitted, std::vector<Note> notes, const EventSink& sink)
      : fitted_(fitted),
        sink_(sink),
        drivers_(fitted),
        names_(driver_names(fitted)),
        notes_(std::move(notes)) {}

  /// The values and the drivers of some rows. With `margins`, those take the place of the fitted
  /// ones.
  EventSet events(DrawnRows drawn, const std::vector<MarginReplicate>& margins = {}) const {
    EventSet batch;
    if (has_law_drivers(fitted_)) batch.causes = drivers_.of(drawn);
    batch.drivers = drivers_.components(drawn.scores);
    Matrix<double>& scores = drawn.scores;
    for (Index k = 0; k < scores.cols(); ++k) {
      auto column = scores.col(k);
      for (double& cell : entries(column)) cell = quick_normal_tail(cell);
      if (margins.empty()) {
        column = levels_of(fitted_.margins[k], column);
      } else {
        for (double& cell : entries(column)) cell = at(margins, k).level(cell);
      }
      column *= fitted_.margins.sign(k);
      require(count_where(column, [](double value) { return !std::isfinite(value); }) == 0,
              "a simulated value of ", at(fitted_.variables, k).c_str(),
              " is too large for a double");
    }
    batch.values = std::move(scores);
    return batch;
  }

  /// Draws the batches 0, …, count − 1, and sends them.
  void run(Index count, int threads, const std::function<EventSet(Index)>& draw) {
    in_order<EventSet>(count, threads, draw, [&](EventSet batch) { send(std::move(batch)); });
  }

  Index sent() const { return sent_; }

  /// Ends the stream with an empty batch, which has these notes and those on the values.
  void close(const std::vector<Note>& notes) {
    for (Note& note : crossing_notes(fitted_, crosses_)) notes_.push_back(std::move(note));
    for (Note& note : orders_.notes()) notes_.push_back(std::move(note));
    notes_.insert(notes_.end(), notes.begin(), notes.end());
    send(events({Matrix<double>(0, fitted_.model.variables())}));
  }

 private:
  void send(EventSet batch) {
    if (has_law_drivers(fitted_)) batch.law_drivers = drivers_.names();
    batch.variables = fitted_.variables;
    batch.components = names_;
    batch.first_id = sent_ + 1;
    batch.notes = std::exchange(notes_, {});
    sent_ += batch.size();
    mark_crossings(fitted_.margins, batch.values, crosses_);
    orders_.add(batch.values);
    sink_(batch);
  }

  const DataModel& fitted_;
  const EventSink& sink_;
  EventDrivers drivers_;
  std::vector<std::string> names_;  // Of the components.
  std::vector<Note> notes_;
  std::vector<bool> crosses_;
  OrderCheck orders_{fitted_};
  Index sent_ = 0;
};

/// All batches of a stream as one.
inline EventSet collected(const std::function<void(const EventSink&)>& stream) {
  std::vector<Matrix<double>> parts;
  EventSet all;
  stream([&](const EventSet& batch) {
    if (parts.empty()) {
      all.variables = batch.variables;
      all.components = batch.components;
      all.law_drivers = batch.law_drivers;
    }
    parts.push_back(batch.values);
    all.drivers.insert(all.drivers.end(), batch.drivers.begin(), batch.drivers.end());
    all.causes.insert(all.causes.end(), batch.causes.begin(), batch.causes.end());
    all.ids.insert(all.ids.end(), batch.ids.begin(), batch.ids.end());
    all.dates.insert(all.dates.end(), batch.dates.begin(), batch.dates.end());
    all.notes.insert(all.notes.end(), batch.notes.begin(), batch.notes.end());
  });
  all.values.resize(size_of(all.drivers), size_of(all.variables));
  Index row = 0;
  for (const Matrix<double>& part : parts) {
    all.values.middleRows(row, part.rows()) = part;
    row += part.rows();
  }
  return all;
}

/// Refuses to collect so many events that the memory could not hold them.
inline void check_room(double events, Index variables) {
  constexpr double beside_values = 64;
  // The values are held twice, while their batches are put together.
  const double bytes =
      events * (2 * sizeof(double) * static_cast<double>(variables) + beside_values);
  if (bytes < 1e8) return;
  require(bytes <= memory_bytes(), "about ", text::significant(events, 2).c_str(),
          " events would need ", text::significant(bytes / 1e9, 2).c_str(),
          " GB of memory, which is more than there is; draw fewer, or let the program write them "
          "to a file as it draws them");
}

/// A model that events can be drawn from.
inline void check_has_law(const DataModel& fitted) {
  check_consistent(fitted);
  require(fitted.law.has_value(),
          "this model has no joint law, which catalogues and scenarios come from; fit it again");
}

/// The notes on all tails and all twins, and on the levels of a query.
inline std::vector<Note> notes_on_drawing(const DataModel& fitted, const Query& query) {
  std::vector<Note> notes = MarginNotes(fitted).on_all();
  note_drawing(fitted, query, notes);
  return notes;
}

}  // namespace maxpca::detail
