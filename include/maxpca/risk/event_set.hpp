#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <functional>
#include <string>
#include <vector>

#include <maxpca/detail/types.hpp>
#include <maxpca/note.hpp>

namespace maxpca {

/// When an event of a catalogue happens. No year has a 29 February.
struct EventDate {
  Index year;  ///< The year of the catalogue, from 1.
  int month;   ///< From 1 to 12.
  int day;     ///< The day of the month, from 1.
};

/// Events that were drawn from a model's joint law: all of them, or one batch of a stream.
struct EventSet {
  std::vector<std::string> variables;   ///< The names of the columns of `values`.
  std::vector<std::string> components;  ///< Each by the name of its leading variable.

  Index first_id = 1;     ///< The first event's number, from 1 through all batches; see id_of().
  Matrix<double> values;  ///< An event a row, in data units.
  std::vector<Index> drivers;    ///< Each event's dominant component, counting from 0.
  std::vector<EventDate> dates;  ///< In order of time. Scenarios have none.

  /// In a stream, the first batch has the notes that are known at the start, and the last batch
  /// those on the whole set.
  std::vector<Note> notes;

  /// The law's drivers, each by the name of its leading variable, and last `local`. A model of
  /// version 0.2 has none.
  std::vector<std::string> law_drivers = {};
  /// For each event, the place in `law_drivers` of what brought its most extreme value.
  std::vector<Index> causes = {};

  /// The ids of the events in a piece of a catalogue. Other events have none but their numbers.
  std::vector<Index> ids = {};

  /// An event's number or, in a piece of a catalogue, the id that takes its place.
  Index id_of(Index event) const {
    return ids.empty() ? first_id + event : ids.at(static_cast<std::size_t>(event));
  }

  /// The name of what brought an event: one of the law's drivers or, without any, a component.
  const std::string& driver_of(Index event) const {
    const auto row = static_cast<std::size_t>(event);
    return law_drivers.empty() ? components.at(static_cast<std::size_t>(drivers.at(row)))
                               : law_drivers.at(static_cast<std::size_t>(causes.at(row)));
  }

  /// The number of events in this set or batch.
  Index size() const { return values.rows(); }
};

/// Takes the batches of a stream in order, on the thread that asked for them. There is at least
/// one, and any may be empty. To stop the stream, throw.
using EventSink = std::function<void(const EventSet&)>;

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
