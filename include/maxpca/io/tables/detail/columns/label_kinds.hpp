#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/label_column.hpp>
#include <maxpca/io/tables/detail/cells/calendar.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/detail/columns/body.hpp>
#include <maxpca/io/tables/detail/columns/companions.hpp>
#include <maxpca/io/tables/detail/layout/layout.hpp>

// Tells labels from variables. A column of numbers is a label only if its name says so, or if its
// values follow a pattern that no measurement does.
namespace maxpca::io::detail {

/// Whole numbers that are all different and leave few out, as row numbers and years in any order.
inline bool is_dense(Values values) {
  if (!whole_between(values, 0, 1e15) ||
      !all_steps(values, [](double step) { return std::abs(step) > 0; })) {
    return false;
  }
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  if (!(*most - *least <= 1.25 * static_cast<double>(values.size - 1))) return false;
  std::vector<bool> seen(static_cast<std::size_t>(*most - *least) + 1);
  for (const double x : values) {
    const auto place = static_cast<std::size_t>(x - *least);
    if (seen[place]) return false;
    seen[place] = true;
  }
  return true;
}

inline bool runs_through_years(Values values) {
  return all_numbers(values, is_likely_year) && values.size >= (is_sorted(values) ? 5U : 20U) &&
         is_dense(values);
}

/// Whether two columns are a year and a month that move through the calendar together.
inline bool are_year_and_month(Values years, Values months) {
  if (years.size < 5 || !all_numbers(years, is_likely_year) || !whole_between(years, 0, 9999) ||
      !whole_between(months, 1, 12)) {
    return false;
  }
  std::size_t same_year = 0;
  for (std::size_t i = 1; i < years.size; ++i) {
    if (!(12 * years[i] + months[i] >= 12 * years[i - 1] + months[i - 1])) return false;
    if (years[i] == years[i - 1]) ++same_year;
  }
  return same_year >= 4;
}

inline std::optional<LabelKind> kind_by_name(std::string_view name, Values values) {
  const bool whole = whole_between(values, 0, 1e18);
  const bool years = all_numbers(values, is_likely_year);
  const auto counts = [&] { return is_sorted(values) || is_dense(values); };
  if (names_year(name) ? whole || years : whole && years && has_word(name, {"year", "jahr"})) {
    return LabelKind::year;
  }
  const bool serial = all_numbers(values, [](double x) { return x > 2300; });
  if ((names_date(name) && (whole || serial || counts())) || (names_time(name) && counts())) {
    if (years) return LabelKind::year;
    return serial ? LabelKind::date : LabelKind::index;
  }
  if (whole && (names_identifier(name) || (names_counter(name) && counts()))) {
    return LabelKind::index;
  }
  return std::nullopt;
}

/// Most patterns count only in a `leading` column: one with no variable to its left.
inline std::optional<LabelKind> kind_by_values(Values values, bool leading) {
  if ((leading || values.size >= 3) && all_numbers(values, is_compact_date)) {
    return LabelKind::date;
  }
  if (!leading) return std::nullopt;
  if (runs_through_years(values)) return LabelKind::year;
  if (values.size < 10) return std::nullopt;
  if (is_sorted(values) && all_numbers(values, is_compact_month)) {
    return LabelKind::date;
  }
  const double first_step = values[1] - values[0];
  if (!all_steps(values, [&](double step) { return step == first_step; })) return std::nullopt;
  if (first_step == 1 && (values[0] == 0 || values[0] == 1)) return LabelKind::index;
  // A spreadsheet's serial numbers of the days or weeks from 1927 to 2064.
  if ((first_step == 1 || first_step == 7) && whole_between(values, 10'000, 60'000)) {
    return LabelKind::date;
  }
  return std::nullopt;
}

/// A column is text if less than a fifth of it is numbers; with more, the words are faults.
inline std::optional<LabelKind> kind_by_census(const ColumnSummary& summary) {
  const std::size_t numbers = summary.numbers() + summary.spoilt;
  if (4 * numbers >= summary.others.count - summary.spoilt) return std::nullopt;
  return summary.dates >= summary.words.count ? LabelKind::date : LabelKind::text;
}

/// Whether column `j` is the month, day, hour or minute that follows on a column of years.
inline bool continues_date(const Layout& layout, const Body& body, std::size_t year,
                           std::size_t j) {
  const Values values = body.column(j);
  const std::string name = lower(layout.names[j]);
  switch (j - year) {
    case 1:
      return whole_between(values, 1, 12) &&
             (names_month(name) || is_one_of(name, {"m", "mm", "mo", "mon"}) ||
              are_year_and_month(body.column(year), values));
    case 2:
      if (!whole_between(values, 1, 31)) return false;
      if (!name.empty()) return names_day(name) || is_one_of(name, {"d", "dd", "dy", "da", "tt"});
      for (std::size_t i = 1; i < values.size; ++i) {
        const bool same_month = body.column(j - 1)[i] == body.column(j - 1)[i - 1] &&
                                body.column(year)[i] == body.column(year)[i - 1];
        if (same_month && values[i] < values[i - 1]) return false;
      }
      return !all_steps(body.column(j - 1), [](double step) { return step != 0; });
    case 3:
      return whole_between(values, 0, 24) && is_one_of(name, {"h", "hh", "hr", "hour"});
    default:
      return j - year == 4 && whole_between(values, 0, 59) &&
             is_one_of(name, {"mm", "mi", "mn", "min"});
  }
}

/// The kind of label that each column is; nothing for a variable.
inline std::vector<std::optional<LabelKind>> find_label_kinds(const Layout& layout,
                                                              const Body& body) {
  const std::size_t width = layout.names.size();
  std::vector<std::optional<LabelKind>> kinds(width);
  bool leading = true;
  std::size_t year = npos;
  for (std::size_t j = 0; j < width; ++j) {
    const ColumnSummary& summary = body.summary[j];
    const Values values = body.column(j);
    const std::string& name = layout.names[j];
    std::optional<LabelKind>& kind = kinds[j];
    const bool row_names = layout.has_header && name.empty() && (j == 0 || j + 1 == width);
    if (summary.others.count > 0) {
      kind = kind_by_census(summary);
      if (!kind && ((row_names && j == 0) || names_identifier(name) || names_station(name))) {
        kind = LabelKind::text;
      }
    } else if (summary.numbers() > 0) {
      if (year != npos && continues_date(layout, body, year, j)) {
        kind = LabelKind::index;
        continue;
      }
      kind = kind_by_name(name, values);
      if (!kind) kind = kind_by_values(values, leading || row_names);
      if (!kind && leading && j + 1 < width && body.summary[j + 1].numbers() == body.rows() &&
          are_year_and_month(values, body.column(j + 1))) {
        kind = LabelKind::year;
      }
      if (!kind && row_names && j == 0 && (whole_between(values, 0, 1e18) || is_sorted(values))) {
        kind = LabelKind::index;
      }
      leading = leading && kind;
    }
    year = kind == LabelKind::year ? j : npos;
  }
  label_companions(layout, body, kinds);
  return kinds;
}

}  // namespace maxpca::io::detail
