#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include <maxpca/io/records/detail/join.hpp>

// A wide table that was joined on exact times has its series in rows of their own, if their stamps
// differ.
namespace maxpca::io::detail {

/// The columns of a dated table, each without its gaps.
inline SeriesList series_in(const Dataset& wide) {
  using maxpca::detail::at;
  const auto clock = std::make_shared<Clock>(Clock{wide.source, {}});
  for (Index row = 0; row < wide.rows(); ++row) {
    const std::int64_t ahead = wide.times.offsets.empty() ? 0 : at(wide.times.offsets, row);
    Moment& moment = clock->moments.emplace_back();
    moment.local = stamp_at(at(wide.times.seconds, row) + ahead, wide.times.calendar);
    if (wide.times.utc) moment.offset = static_cast<std::int32_t>(ahead);
  }
  const std::vector<Index> members = maxpca::detail::member_numbers(wide);
  SeriesList all;
  for (Index k = 0; k < wide.variables(); ++k) {
    const std::size_t first = all.size();
    std::vector<std::shared_ptr<Rows>> rows;  // Of each member.
    for (Index row = 0; row < wide.rows(); ++row) {
      const auto member = static_cast<std::size_t>(members.empty() ? 0 : at(members, row));
      if (member == rows.size()) {
        rows.push_back(std::make_shared<Rows>(Rows{clock}));
        Series& series = all.emplace_back(Series{wide.name(k), {}, wide.name(k), rows.back()});
        series.variable = wide.name(k);
        if (!members.empty()) series.member = at(wide.members, row);
      }
      if (std::isnan(wide.values(row, k))) continue;
      all[first + member].values.push_back(wide.values(row, k));
      rows[member]->moments.push_back(static_cast<Code>(row));
      rows[member]->lines.push_back(static_cast<Code>(at(wide.lines, row)));
    }
  }
  return all;
}

/// Joins such a table's columns anew, if that saves a fifth of its rows or the user asks for it.
inline Dataset unstaggered(Dataset wide, const ReadOptions& options) {
  if (wide.times.empty() || options.join == JoinBy::exact) return wide;
  if (!options.join) {
    const std::vector<std::int64_t> times = maxpca::detail::end_to_end(wide, wide.times).seconds;
    const auto has_clock = [](std::int64_t time) { return time % seconds_in_day != 0; };
    if (std::none_of(times.begin(), times.end(), has_clock) || wide.missing_share() < 0.2 ||
        std::set(times.begin(), times.end()).size() < times.size()) {
      return wide;
    }
  }
  SeriesList all = series_in(wide);
  all.erase(std::remove_if(all.begin(), all.end(),
                           [](const Series& series) { return series.values.empty(); }),
            all.end());
  if (all.empty()) return wide;
  Remarks remarks{wide.notes};
  Dataset joined = Join(all, options, remarks).dataset();
  const Index filled = (!wide.values.array().isNaN()).rowwise().any().count();
  if (!options.join && 5 * joined.rows() > 4 * filled) return wide;
  remarks.note("gathered the " + counted(wide.rows(), "row") + " into " +
               std::to_string(joined.rows()) + ", without their labels and any empty columns; " +
               mention(Option::join, "exact") + " keeps them as they stand");
  joined.source = std::move(wide.source);
  joined.notes = std::move(remarks.notes);
  return joined;
}

}  // namespace maxpca::io::detail
