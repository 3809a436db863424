#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/tables/detail/csv_text.hpp>
#include <maxpca/io/tables/event_csv.hpp>

namespace maxpca::io {

MAXPCA_INLINE void EventWriter::operator()(const EventSet& events) {
  check(events);
  if (!has_header_) detail::write_names(*out_, header(events));
  has_header_ = true;
  std::string csv;
  for (Index i = 0; i < events.size(); ++i) {
    append_row(csv, events, i);
    csv += '\n';
    if (csv.size() >= std::size_t{1} << 16) detail::send(*out_, csv);
  }
  detail::send(*out_, csv);
  if (!out_->flush()) throw Error("cannot write the table");
}

MAXPCA_INLINE void EventWriter::check(const EventSet& events) const {
  using maxpca::detail::require, maxpca::detail::size_of;
  require(size_of(events.variables) == events.values.cols(), "the events have ",
          events.variables.size(), " names for ", events.values.cols(), " variables");
  if (table_ == EventTable::variables) return;
  require(size_of(events.dates) == events.size() && size_of(events.drivers) == events.size(),
          "this table needs a date and a driver for each event, as a catalogue has them");
  if (table_ != EventTable::occurrence || events.size() == 0) return;
  const Index last_year = events.dates.back().year;
  const Index last_id = events.id_of(events.size() - 1);
  require(events.ids.empty() || last_id <= INT32_MAX, "an occurrence table holds ids up to ",
          INT32_MAX, ", but in a piece the year ", last_year, " has the id ", last_id,
          "; draw so long a catalogue at once");
  require(last_year <= most_occurrence_years && last_id <= INT32_MAX,
          "an occurrence table holds at most ", most_occurrence_years, " years and ", INT32_MAX,
          " events");
}

MAXPCA_INLINE std::vector<std::string_view> EventWriter::header(const EventSet& events) const {
  if (table_ == EventTable::occurrence) {
    return {"event_id", "period_no", "occ_year", "occ_month", "occ_day"};
  }
  std::vector<std::string_view> names(events.variables.begin(), events.variables.end());
  if (table_ == EventTable::variables) return names;
  for (const char* own : {"event_id", "year", "driver"}) {
    maxpca::detail::require(std::count(names.begin(), names.end(), own) == 0,
                            "a catalogue has a column '", own,
                            "' of its own; give the variable of that name another");
  }
  names.insert(names.begin(), {"event_id", "year"});
  names.emplace_back("driver");
  return names;
}

MAXPCA_INLINE void EventWriter::append_row(std::string& csv, const EventSet& events,
                                           Index i) const {
  if (table_ == EventTable::variables) return append_values(csv, events, i);
  const auto row = static_cast<std::size_t>(i);
  const EventDate& date = events.dates[row];
  const std::string year = std::to_string(date.year) + ',';
  csv += std::to_string(events.id_of(i)) + ',' + year;
  if (table_ == EventTable::occurrence) {
    csv += year + std::to_string(date.month) + ',' + std::to_string(date.day);
    return;
  }
  append_values(csv, events, i);
  csv += ',';
  const std::string& driver = events.driver_of(i);
  detail::append_text(csv, driver, detail::needs_quotes(driver));
}

MAXPCA_INLINE void EventWriter::append_values(std::string& csv, const EventSet& events, Index i) {
  for (Index k = 0; k < events.values.cols(); ++k) {
    if (k > 0) csv += ',';
    detail::append_number(csv, events.values(i, k));
  }
}

}  // namespace maxpca::io
