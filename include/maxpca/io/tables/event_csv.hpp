#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/detail/linkage.hpp>
#include <maxpca/io/tables/csv_writer.hpp>
#include <maxpca/risk/event_set.hpp>

namespace maxpca::io {

/// The columns that an EventWriter writes.
enum class EventTable {
  catalogue,   ///< event_id, year, the variables, and driver.
  occurrence,  ///< The occurrence table of the Oasis loss modelling framework.
  variables,   ///< The variables alone.
};

/// Oasis keeps a date as a number of days in four bytes, which limits a catalogue's years.
inline constexpr Index most_occurrence_years = 5'000'000;

/// Writes a set of events as CSV, or each batch of a stream in turn. Numbers and text are written
/// as by `write_csv`. Throws an Error if the stream fails.
///
///     floods.catalogue(10'000, {}, maxpca::io::EventWriter(file));
class EventWriter {
 public:
  /// Writes to `out`, which must outlive this writer and its copies.
  explicit EventWriter(std::ostream& out, EventTable table = EventTable::catalogue)
      : out_(&out), table_(table) {}

  /// Writes a batch and flushes it; the first call also writes the header. Throws
  /// std::invalid_argument if the table needs dates or drivers that the events lack.
  void operator()(const EventSet& events);

 private:
  void check(const EventSet& events) const;
  std::vector<std::string_view> header(const EventSet& events) const;
  void append_row(std::string& csv, const EventSet& events, Index i) const;
  static void append_values(std::string& csv, const EventSet& events, Index i);

  std::ostream* out_;
  EventTable table_;
  bool has_header_ = false;
};

}  // namespace maxpca::io

#ifndef MAXPCA_COMPILED
#include <maxpca/io/tables/event_csv.ipp>
#endif

#include <maxpca/detail/restore_macros.inl>
