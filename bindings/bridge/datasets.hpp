#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/frames.hpp>
#include <maxpca/io/tables/stations.hpp>

#include "call.hpp"

// A Dataset as a record, and back.
namespace bridge {

using maxpca::Dataset;
using maxpca::Index;
using maxpca::LabelKind;

inline const Choices<LabelKind> label_kinds = {{"date", LabelKind::date},
                                               {"year", LabelKind::year},
                                               {"index", LabelKind::index},
                                               {"text", LabelKind::text}};

inline bool is_year(const std::string& text) {
  return text.size() == 4 && text.find_first_not_of("0123456789") == std::string::npos;
}

/// A path comes as the system's bytes, which need not be UTF-8.
inline std::filesystem::path path_in(Arguments& given, const std::string& name,
                                     const Value& value) {
  const auto* path = value.as<Bytes>();
  if (path == nullptr || path->bytes.empty() || path->bytes.find('\0') != std::string::npos) {
    given.refuse(name, "the name of a file", value);
  }
  return path->bytes;
}

/// From a file, or from the columns name, lat, lon and optionally downstream.
inline std::vector<maxpca::Station> stations_in(Arguments& given, const Texts& variables) {
  if (given["stations"].as<Bytes>() != nullptr) {
    return maxpca::io::read_stations(path_in(given, "stations", given["stations"]), variables);
  }
  Arguments table = given.part("stations");
  const auto names = table.get<Texts>("name");
  const auto latitudes = table.get<Numbers>("lat");
  const auto longitudes = table.get<Numbers>("lon");
  const auto below = table.get<Texts>("downstream");
  if (latitudes.size() != names.size() || longitudes.size() != names.size() ||
      (!below.empty() && below.size() != names.size())) {
    given.refuse("stations", "a file, or a table with the columns name, lat and lon", {});
  }
  std::vector<maxpca::Station> stations;
  std::map<std::string, std::optional<std::size_t>> places;  // None without coordinates.
  for (std::size_t s = 0; s < names.size(); ++s) {
    if (!places.try_emplace(names[s]).second) given.refuse("stations", "named once each", names[s]);
    if (std::isnan(latitudes[s] + longitudes[s])) continue;
    places[names[s]] = stations.size();
    stations.push_back({names[s], latitudes[s], longitudes[s]});
  }
  for (std::size_t s = 0; s < below.size(); ++s) {
    if (below[s].empty()) continue;
    if (places.count(below[s]) == 0) given.refuse("downstream", "one of the stations", below[s]);
    if (const auto own = places[names[s]]) stations[*own].downstream = places[below[s]];
  }
  return stations;
}

inline Value stations_out(const std::vector<maxpca::Station>& stations) {
  using maxpca::Station;
  if (stations.empty()) return {};
  const auto below = [&](const Station& one) {
    return one.downstream ? stations[*one.downstream].name : "";
  };
  return Record{{"name", column_of<Texts>(stations, &Station::name)},
                {"lat", column_of<Numbers>(stations, &Station::latitude)},
                {"lon", column_of<Numbers>(stations, &Station::longitude)},
                {"downstream", column_of<Texts>(stations, below)}};
}

/// The times come as `seconds` in a `calendar`, as `seconds` on clocks with `offsets`, or `written`
/// in a column.
inline void read_times(Arguments& given, Dataset& data) {
  if (given.has("offsets")) {
    return maxpca::io::set_times(data, given.get<Wholes>("seconds"), given.get<Wholes>("offsets"));
  }
  given.read("seconds", data.times.seconds);
  given.choose("calendar", data.times.calendar, choices_to(maxpca::Calendar::days_360));
  given.read("utc", data.times.utc);
  given.read("clock_offsets", data.times.offsets);
  if (!given.has("written")) return;
  Arguments written = given.part("written");
  maxpca::LabelColumn column{written.get<std::string>("name"), LabelKind::year,
                             written.get<Texts>("cells")};
  if (std::all_of(column.cells.begin(), column.cells.end(), is_year)) {
    return data.labels.push_back(std::move(column));
  }
  try {
    maxpca::io::set_times(data, column);
  } catch (const maxpca::io::Error& error) {
    if (!error.message().mentions(maxpca::Option::date_order)) throw;
    throw Failure(
        error.message().text([](const maxpca::Mention&) { return "it as dates, not as text"; }));
  }
}

/// The argument `data`. The user has heard of the notes that it brings, and is told of new ones.
inline Dataset dataset_in(Call& call) {
  Arguments given = call.part("data");
  Dataset data(given.need<Eigen::MatrixXd>("values"), given.get<Texts>("names"));
  data.labels = each_in(given, "labels", [](Arguments& fields) {
    maxpca::LabelColumn label{fields.get<std::string>("name"), {}, fields.get<Texts>("cells")};
    fields.choose("kind", label.kind, label_kinds);
    return label;
  });
  given.read("rows_per_year", data.rows_per_year);
  given.read("peak_lists", data.peak_lists);
  given.read("members", data.members);
  if (given.has("time_fault")) data.time_fault = given.get<std::string>("time_fault");
  data.stations = stations_in(given, data.names);
  given.read("source", data.source);
  given.read("lines", data.lines);
  data.notes = notes_in(given);
  const std::size_t told = data.notes.size();
  read_times(given, data);
  if (given.get<bool>("may_hold_labels")) {
    for (maxpca::Note& note : maxpca::io::notes_on_labels(data))
      data.notes.push_back(std::move(note));
  }
  call.tell(data.notes, told);
  return data;
}

inline Record dataset_out(Dataset data, const Language& language) {
  const auto label_out = [](const maxpca::LabelColumn& label) {
    return Record{{"name", label.name},
                  {"kind", label_kinds[static_cast<std::size_t>(label.kind)].first},
                  {"cells", label.cells}};
  };
  // Neither language has dates of its own for the other calendars.
  const bool is_usual = data.times.calendar == maxpca::Calendar::proleptic_gregorian ||
                        (data.times.calendar == maxpca::Calendar::standard && !data.times.empty() &&
                         data.times.date(0).year > 1582);
  return {{"values", std::move(data.values)},
          {"names", data.names},
          {"labels", column_of<List>(data.labels, label_out)},
          {"seconds", data.times.empty() ? Value() : data.times.seconds},
          {"calendar", name_of(data.times.calendar)},
          {"utc", data.times.utc},
          {"clock_offsets", data.times.offsets.empty() ? Value() : data.times.offsets},
          {"peak_lists", data.peak_lists ? Value(*data.peak_lists) : Value()},
          {"members", data.members.empty() ? Value() : data.members},
          {"iso", is_usual || data.times.empty() ? Value() : data.times.iso()},
          {"rows_per_year", data.rows_per_year},
          {"time_fault", data.time_fault ? data.time_fault->text(spelling_of(language)) : Value()},
          {"stations", stations_out(data.stations)},
          {"source", data.source},
          {"lines", Wholes(data.lines.begin(), data.lines.end())},
          {"notes", notes_out(data.notes, language)}};
}

}  // namespace bridge
