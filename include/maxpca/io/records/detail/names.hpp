#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/spelling.hpp>
#include <maxpca/io/records/detail/quantities.hpp>

// Decides which series are the same variable, and what it is called.
namespace maxpca::io::detail {

/// A file's name without its folder and its extensions.
inline std::string stem_of(std::string_view path) {
  path.remove_prefix(path.find_last_of("/\\") + 1);
  if (ends_with(lower(path), ".gz")) path.remove_suffix(3);
  const std::size_t dot = path.rfind('.');
  const bool extension = dot != npos && dot > 0 && dot + 1 < path.size() &&
                         dot + 5 >= path.size() && is_letter(path[dot + 1]);
  return printable(extension ? path.substr(0, dot) : path);
}

/// The first and the last time of a file, as years with a fraction.
inline std::pair<double, double> span_of(const Clock& clock) {
  const auto [first, last] =
      std::minmax_element(clock.moments.begin(), clock.moments.end(),
                          [](const Moment& a, const Moment& b) { return a.local < b.local; });
  const auto year = static_cast<double>(clock.key == Key::time ? stamp_of({1, 1, 1}) : 1);
  return {static_cast<double>(first->local) / year, static_cast<double>(last->local) / year};
}

/// A file's stem without the dates in it that the file itself covers: "Alder" of "Alder_2019-07".
inline std::string undated_stem(const Clock& clock) {
  const auto [first, last] = span_of(clock);
  const std::string stem = stem_of(clock.source);
  const auto is_joint = [](char c) { return c == '_' || c == '-' || c == ' ' || c == '.'; };
  std::string kept;
  bool in_date = false;
  for (std::string_view rest = stem; !rest.empty();) {
    const std::string_view joint = take_while(rest, is_joint);
    const std::string_view digits = take_while(rest, is_digit);
    const int year = digits.size() >= 4 && digits.size() <= 8 && digits.size() % 2 == 0
                         ? std::stoi(std::string(digits.substr(0, 4)))
                         : -1;
    in_date = (year > first - 1 && year <= last) || (in_date && digits.size() == 2);
    if (!in_date) (kept += kept.empty() ? "" : joint) += digits;
    if (digits.empty()) {
      kept += take_while(rest, [&](char c) { return !is_joint(c) && !is_digit(c); });
    }
  }
  return kept;
}

/// Names the stations of files that hold one each and do not say which. Files whose names differ
/// only in their own dates continue each other, if each adds more time than it shares.
inline void name_after_files(const std::vector<Series*>& nameless) {
  std::map<std::string, std::map<std::pair<double, double>, std::vector<Series*>>> groups;
  for (Series* series : nameless) {
    series->station = stem_of(series->rows->clock->source);
    groups[undated_stem(*series->rows->clock)][span_of(*series->rows->clock)].push_back(series);
  }
  for (const auto& [stem, spans] : groups) {
    bool continued = spans.size() > 1;
    double end = -HUGE_VAL;
    for (const auto& [span, members] : spans) {
      continued = continued && span.first + span.second > 2 * end &&
                  members.front()->station == members.back()->station;
      end = span.second;
    }
    for (const auto& span : spans) {
      for (Series* series : span.second) {
        if (continued) series->station = stem.empty() ? series->column : stem;
      }
    }
  }
}

/// Gives a station to each series that lacks one. The columns of a wide table are stations; a table
/// of one column, or one from which a quantity was asked, is the station that its file is named
/// after. In an ensemble, a file of one member is named after that, and not after its station.
inline void name_stations(SeriesList& all, bool quantity_asked) {
  std::map<const Clock*, std::map<std::string, std::size_t>> widths;  // For each member.
  for (const Series& series : all)
    widths[series.rows->clock.get()][series.member] += series.station.empty();
  std::map<std::string, std::size_t> uses;
  for (const Series& series : all) ++uses[series.column];
  std::set<std::string> in_wide_tables;
  for (const Series& series : all) {
    const bool wide = widths[series.rows->clock.get()][series.member] > 1 ||
                      (series.singled_out && uses[series.column] == 1);
    if (wide && !quantity_asked && series.station.empty()) in_wide_tables.insert(series.column);
  }
  std::vector<Series*> nameless;
  for (Series& series : all) {
    if (!series.station.empty()) continue;
    const bool is_one_member =
        !series.member.empty() && widths[series.rows->clock.get()].size() == 1;
    if (is_one_member || in_wide_tables.count(series.column) > 0) series.station = series.column;
    if (series.station.empty()) nameless.push_back(&series);
    if (!quantity_asked) series.quantity.clear();
  }
  name_after_files(nameless);
}

/// The different quantities that have a value, of the series that tell theirs.
inline std::vector<std::string> quantities_in(const SeriesList& all) {
  std::vector<std::string> found;
  std::set<std::string> seen{""};
  for (const Series& series : all) {
    const auto is_value = [](double x) { return !std::isnan(x); };
    if (seen.count(series.quantity) > 0 ||
        std::none_of(series.values.begin(), series.values.end(), is_value)) {
      continue;
    }
    seen.insert(found.emplace_back(series.quantity));
  }
  return found;
}

/// Gives a station one spelling: that of a model, or else its shortest, which has the composed
/// letters.
inline void respell_stations(SeriesList& all, const std::vector<std::string>& model_variables) {
  std::vector<std::string> names;
  for (const Series& series : all) {
    if (!std::all_of(series.station.begin(), series.station.end(), is_ascii))
      names.push_back(series.station);
  }
  if (names.empty()) return;
  std::stable_sort(names.begin(), names.end(),
                   [](const std::string& a, const std::string& b) { return a.size() < b.size(); });
  names.insert(names.begin(), model_variables.begin(), model_variables.end());
  Spellings spelt(names);
  for (Series& series : all) series.station = spelt(series.station);
}

/// Names each series' variable. With `by_column`, the series are the quantities of one station.
inline void name_variables(SeriesList& all, bool quantity_asked, bool by_column,
                           const std::vector<std::string>& model_variables) {
  if (by_column) {
    for (Series& series : all) series.variable = series.column;
    return;
  }
  name_stations(all, quantity_asked);
  respell_stations(all, model_variables);
  if (const std::vector<std::string> found = quantities_in(all);
      !quantity_asked && !found.empty()) {
    if (found.size() > 1) Quantities::refuse_several(found);
    const auto is_other = [&](const Series& series) {
      return !series.quantity.empty() && series.quantity != found[0];
    };
    all.erase(std::remove_if(all.begin(), all.end(), is_other), all.end());
  }
  std::map<std::string, std::set<std::string>> measured;
  for (const Series& series : all) measured[series.station].insert(lower(series.quantity));
  for (Series& series : all) {
    series.variable =
        series.station +
        (quantity_asked && measured[series.station].size() > 1 ? "_" + series.quantity : "");
  }
}

/// A name without what often differs between two entries of it: its letter case, the width of its
/// letters, underscores and other kinds of space, characters that do not show, marks at its end,
/// and leading zeros, which a spreadsheet drops.
inline std::u32string loose_spelling(const std::string& name) {
  constexpr char32_t first_wide = 0xFF01;  // Full-width forms of ASCII, from "!" on.
  std::u32string loose = characters_of(name);
  for (char32_t& c : loose) {
    if (c - first_wide < 94) c -= first_wide - U'!';
    if (c - U'A' < 26) c += U'a' - U'A';
    if (c == U'_' || c == U'\u00A0' || c == U'\u3000') c = U' ';
  }
  const auto is_unseen = [](char32_t c) {
    return c == U'\u00AD' || c - U'\u200B' < 5 || c == U'\uFEFF';
  };
  loose.erase(std::remove_if(loose.begin(), loose.end(), is_unseen), loose.end());
  loose.erase(loose.find_last_not_of(U" .,;:") + 1);
  return loose.erase(0, loose.find_first_not_of(U'0'));
}

/// Warns of two names with the same loose spelling.
inline void warn_of_twins(const std::vector<std::string>& names, Remarks& remarks) {
  std::map<std::u32string, const std::string*> seen;
  for (const std::string& name : names) {
    const auto [twin, is_new] = seen.try_emplace(loose_spelling(name), &name);
    if (!is_new) {
      return remarks.warn(in_quotes(*twin->second) + " and " + in_quotes(name) +
                          " are read as two stations, but may be one");
    }
  }
}

}  // namespace maxpca::io::detail
