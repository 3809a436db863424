#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/io/frames.hpp>
#include <maxpca/io/records/detail/wide.hpp>

namespace maxpca::io {

MAXPCA_INLINE bool is_written_date(const std::string& text) {
  return detail::split_date(detail::trim(text)).has_value();
}

MAXPCA_INLINE void set_times(Dataset& data, const LabelColumn& dates) {
  if (dates.cells.empty()) return;
  const auto place = [&](std::size_t row) {
    return "column " + detail::in_quotes(dates.name) + ", row " + std::to_string(row + 1);
  };
  detail::Remarks remarks;
  data.times = detail::times_at(
      detail::read_moments(dates.cells, std::nullopt, place), dates.cells.size(),
      [](std::size_t row) { return row; }, std::nullopt, remarks);
  data.notes.insert(data.notes.end(), remarks.notes.begin(), remarks.notes.end());
}

MAXPCA_INLINE void set_times(Dataset& data, const std::vector<std::int64_t>& local,
                             const std::vector<std::int64_t>& offsets) {
  maxpca::detail::require(offsets.size() == local.size(), "each time must have an offset");
  if (local.empty()) return;
  detail::Moments moments;
  moments.reserve(local.size());
  for (std::size_t row = 0; row < local.size(); ++row) {
    moments.push_back({detail::stamp_at(local[row], Calendar::proleptic_gregorian),
                       static_cast<std::int32_t>(offsets[row])});
  }
  const bool daily = detail::are_daily(moments);
  data.times = {{}, Calendar::proleptic_gregorian, !daily};
  for (std::size_t row = 0; row < local.size(); ++row) {
    data.times.seconds.push_back(local[row] -
                                 (daily ? detail::second_in(moments[row].local) : offsets[row]));
  }
  if (!daily) detail::keep_offsets(data.times, offsets);
}

MAXPCA_INLINE std::vector<Note> notes_on_labels(const Dataset& data) {
  std::vector<std::string> suspects;
  for (Index k = 0; k < data.variables() && data.rows() > 0; ++k) {
    const detail::Values values{data.values.col(k).data(), static_cast<std::size_t>(data.rows())};
    const bool is_calendar =
        detail::calendar_part_named(data.name(k)) && detail::whole_between(values, 0, 366);
    const bool is_member =
        detail::names_member(data.name(k)) && detail::whole_between(values, 0, 1e9);
    if (is_calendar || is_member || detail::kind_by_name(data.name(k), values))
      suspects.push_back(data.name(k));
  }
  std::vector<Note> notes;
  maxpca::detail::note_variables(
      notes, NoteKind::doubtful_reading,
      "these columns look like labels of the rows, but are taken for measurements: ", suspects,
      "; leave them out if they are none");
  return notes;
}

}  // namespace maxpca::io
