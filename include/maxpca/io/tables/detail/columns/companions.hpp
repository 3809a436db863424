#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <maxpca/io/label_column.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/detail/columns/body.hpp>

// Columns of numbers that come with measurements and are none: flags, and parts of the calendar.
namespace maxpca::io::detail {

/// Whether a column holds a few different whole numbers, as codes do.
inline bool holds_codes(Values values) {
  constexpr std::size_t most = 24;
  std::set<double> seen;
  for (const double x : values) {
    if (!std::isnan(x) && (x != std::floor(x) || (seen.insert(x).second && seen.size() > most))) {
      return false;
    }
  }
  return true;
}

/// Whether column `j` is a quality flag: by a name that says so, or as Q_RR or RR_qf beside RR.
inline bool is_flag_column(const Layout& layout, const Body& body, std::size_t j) {
  const std::string name = lower(layout.names[j]);
  if (ends_with(name, "flag")) return whole_between(body.column(j), -1e18, 1e18);
  const auto qualifies = [&](std::size_t other) {
    const std::string stem = other < layout.names.size() ? lower(layout.names[other]) : "";
    if (stem.empty() || !(starts_with(name, stem) || ends_with(name, stem))) return false;
    return is_one_of(starts_with(name, stem) ? name.substr(stem.size())
                                             : name.substr(0, name.size() - stem.size()),
                     {"q_", "qf_", "_q", "_qf", "_f", "_fl", ".q", " q"});
  };
  return (names_flag(name) || qualifies(j - 1) || qualifies(j + 1)) && holds_codes(body.column(j));
}

/// The part of the calendar that a column holds, by a short name such as mo or doy and its values.
inline std::optional<CalendarPart> calendar_part_in(const std::string& name, Values values) {
  const std::optional<CalendarPart> part = calendar_part_named(name);
  if (!part) return std::nullopt;
  constexpr double ranges[][2] = {{1, 12}, {1, 366}, {0, 366}, {0, 24}, {0, 59}, {0, 53}};
  const auto& [least, most] = ranges[static_cast<int>(*part)];
  return whole_between(values, least, most) ? part : std::nullopt;
}

/// Whether the columns start with a station's number, a year, a month and a day, and have no names.
inline bool starts_with_station_and_date(const Layout& layout, const Body& body) {
  if (layout.has_header || layout.names.size() < 5 || body.rows() < 5) return false;
  for (std::size_t j = 1; j < 4; ++j) {
    if (body.summary[j].numbers() != body.rows()) return false;
  }
  const Values days = body.column(3);
  std::size_t next_days = 0;
  for (std::size_t i = 1; i < days.size; ++i) {
    next_days += days[i] == days[i - 1] + 1 && body.column(0)[i] == body.column(0)[i - 1];
  }
  return 2 * next_days > days.size && whole_between(body.column(0), 0, 1e18) &&
         whole_between(body.column(1), 1600, 2300) && whole_between(body.column(2), 1, 12) &&
         whole_between(days, 1, 31);
}

/// Makes labels of the companions that are none yet.
inline void label_companions(const Layout& layout, const Body& body,
                             std::vector<std::optional<LabelKind>>& kinds) {
  if (starts_with_station_and_date(layout, body)) {
    kinds[0] = kinds[2] = kinds[3] = LabelKind::index;
    kinds[1] = LabelKind::year;
  }
  const bool dated = std::any_of(kinds.begin(), kinds.end(), [](auto kind) {
    return kind == LabelKind::date || kind == LabelKind::year;
  });
  for (std::size_t j = 0; j < kinds.size(); ++j) {
    const ColumnSummary& summary = body.summary[j];
    if (kinds[j]) continue;
    if (is_flag_column(layout, body, j) ||
        (dated && summary.others.count == 0 && summary.numbers() > 0 &&
         calendar_part_in(layout.names[j], body.column(j)))) {
      kinds[j] = summary.others.count > 0 ? LabelKind::text : LabelKind::index;
    }
  }
}

}  // namespace maxpca::io::detail
