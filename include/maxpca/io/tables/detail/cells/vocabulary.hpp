#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include <maxpca/io/detail/text.hpp>

// The words that the reader knows.
namespace maxpca::io::detail {

inline bool is_gap_word(std::string_view text) {
  return text.size() <= 9 &&
         is_one_of(lower(text), {"na",           "nan",         "n/a",       "n.a.", "n.a",
                                 "#n/a",         "#na",         "#nv",       "<na>", "-nan",
                                 "+nan",         "nan(ind)",    "-nan(ind)", "nat",  "null",
                                 "none",         "missing",     "\\n",       "?",    ".",
                                 "..",           "...",         "-",         "--",   "---",
                                 "\xE2\x80\x93", "\xE2\x80\x94"});
}

inline bool is_infinity_word(std::string_view text) {
  take(text, {"-", "+", "\xE2\x88\x92"});
  return text.size() <= 8 && is_one_of(lower(text), {"inf", "infinity", "1.#inf", "\xE2\x88\x9E"});
}

/// #DIV/0! and its kin in any language, and the hashes of a column that was too narrow.
inline bool is_spreadsheet_error(std::string_view text) {
  if (take(text, {"Err:"})) return all_digits(text);
  if (!take(text, {"#"}) || text.size() < 3) return false;
  if (text.find_first_not_of('#') == npos) return true;
  take_while(text, [](char c) { return (c >= 'A' && c <= 'Z') || c == '/' || c == '0'; });
  return text == "!" || text == "?";
}

/// The likes of mm, m3/s, [anything] and the 14n of a USGS format row.
inline bool is_unit(std::string_view text) {
  if (text.empty()) return false;
  if ((text[0] == '[' && text.back() == ']') || (text[0] == '(' && text.back() == ')')) return true;
  if (text.size() > 12) return false;
  const std::string unit = lower(text);
  std::string_view rest = unit;
  if (!take_while(rest, is_digit).empty()) return is_one_of(rest, {"s", "n", "d", "/s"});
  if (ends_with(unit, "-1") && unit.find(' ') != npos) return true;
  for (const char* sign :
       {"/", "%", "^", "$", "\xC2\xB0", "\xC2\xB2", "\xC2\xB3", "\xE2\x82\xAC"}) {
    if (unit.find(sign) != npos) return unit.find_first_of(" ([_") == npos;
  }
  return is_one_of(
      unit, {"-",   "mm",  "cm",  "m",   "km",   "in",  "ft",  "cfs", "cms",  "cumecs", "m3",
             "l",   "s",   "h",   "g",   "kg",   "t",   "k",   "c",   "degc", "deg c",  "degf",
             "deg", "pa",  "hpa", "kpa", "mbar", "bar", "kn",  "kt",  "mph",  "w",      "kw",
             "mw",  "kwh", "mwh", "ppm", "ppb",  "eur", "usd", "gbp", "chf",  "unit",   "units"});
}

/// The label of a row that sums up the others.
inline bool is_summary_word(std::string_view text) {
  if (text.size() > 24) return false;
  const std::string word = lower(text.substr(0, text.find_last_not_of(":. ") + 1));
  return starts_with(word, "total ") || ends_with(word, " total") ||
         is_one_of(
             word,
             {"total",      "totals",       "subtotal", "sum",     "mean",    "average",   "avg",
              "median",     "min",          "max",      "minimum", "maximum", "std",       "sd",
              "stdev",      "std dev",      "count",    "summe",   "gesamt",  "insgesamt", "mittel",
              "mittelwert", "durchschnitt", "somme",    "moyenne", "totale",  "totaal",    "suma"});
}

/// Whether one of the words in a column's name, such as MESS_DATUM, is among `words`.
inline bool has_word(std::string_view name, std::initializer_list<std::string_view> words) {
  const std::string lowered = lower(name);
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || !is_ascii(c); };
  for (std::string_view rest = lowered; !rest.empty();) {
    if (is_one_of(take_while(rest, in_word), words)) return true;
    take_while(rest, [&](char c) { return !in_word(c); });
  }
  return false;
}

inline bool names_date(std::string_view name) {
  return has_word(name, {"date", "dates", "datum", "datetime", "timestamp", "zeitstempel", "fecha",
                         "yyyymmdd", "yyyymm"});
}
inline bool names_time(std::string_view name) {
  return is_one_of(lower(name), {"time", "zeit", "day", "tag", "period", "step"}) ||
         starts_with(lower(name), "time ") || starts_with(lower(name), "time_");
}
inline bool names_year(std::string_view name) {
  return is_one_of(lower(name), {"year", "years", "yr", "yy", "yyyy", "jahr", "jjjj", "annee",
                                 "ann\xC3\xA9\x65", "a\xC3\xB1o", "anno", "jaar", "wy",
                                 "water year", "water_year", "wateryear", "season"});
}
inline bool names_month(std::string_view name) {
  return is_one_of(lower(name), {"month", "monat", "mois", "mes"});
}
inline bool names_day(std::string_view name) {
  return is_one_of(lower(name), {"day", "tag", "jour", "dia"});
}
/// Names of numbers that identify a row or place it in time, in whatever order the rows are.
inline bool names_identifier(std::string_view name) {
  const std::string word = lower(name);
  return names_month(word) || names_day(word) || ends_with(word, "_id") || ends_with(word, " id") ||
         is_one_of(word,
                   {"id", "#", "unnamed: 0", "...1", "rownames", "row.names", "station", "site_no",
                    "stn", "doy", "week", "hour", "stunde", "minute", "staid", "souid"});
}
/// Names of a row number that a variable may have too, so that the values must agree.
inline bool names_counter(std::string_view name) {
  return is_one_of(lower(name), {"index", "idx", "row", "no", "no.", "nr", "nr.", "number", "obs",
                                 "observation", "event", "record", "sample", "case"});
}
inline bool names_label(std::string_view name) {
  return names_date(name) || names_time(name) || names_year(name) || names_identifier(name) ||
         names_counter(name);
}

/// The likes of "site" and "STATIONS_ID", but not "site_a", which is a variable.
inline bool names_station(std::string_view name) {
  std::string word = lower(name);
  word.erase(std::remove_if(word.begin(), word.end(),
                            [](char c) { return c == '_' || c == ' ' || c == '.' || c == '-'; }),
             word.end());
  std::string_view rest = word;
  take(rest, {"monitoring", "usgs"});
  if (is_one_of(rest, {"id", "name", "symbol", "staid", "codestation", "idstation"})) return true;
  return take(rest, {"stations", "station", "stn", "site", "gauge", "gage", "pegel", "messstelle",
                     "location", "ticker", "asset"}) &&
         is_one_of(rest, {"", "id", "identifier", "no", "nr", "num", "number", "nummer", "code",
                          "cd", "name"});
}
/// Names of a column or a dimension that tells apart the members of an ensemble.
inline bool names_member(std::string_view name) {
  return is_one_of(lower(name),
                   {"member", "member_id", "ensemble_member", "realization", "realisation"});
}
/// Names of a column that says what the value beside it is.
inline bool names_quantity(std::string_view name) {
  return has_word(name, {"variable", "parameter", "param", "parm", "element", "quantity",
                         "datatype", "characteristicname", "grandeur", "measurand"});
}
/// Names of the column that holds the measurements of a long table.
inline bool names_value(std::string_view name) {
  return has_word(
      name, {"value", "result", "resultat", "valeur", "wert", "messwert", "resultmeasurevalue"});
}
/// Names of a date that says when a row was stored, and not when it was measured.
inline bool names_revision(std::string_view name) {
  return has_word(name, {"modified", "updated", "created", "retrieved", "lastmodified"});
}
inline bool names_height(std::string_view name) {
  return is_one_of(lower(name), {"elevation", "elev", "altitude", "alt"});
}
inline bool names_position(std::string_view name) {
  return is_one_of(lower(name), {"lat", "latitude", "lon", "long", "lng", "longitude"}) ||
         names_height(name);
}
/// Names that a quality flag may have, and a measurement too.
inline bool names_flag(std::string_view name) {
  return starts_with(lower(name), "qualit") ||
         has_word(name, {"flag", "flags", "qc", "qa", "qn", "qual", "quality", "qualifier",
                         "qualifiers", "grade", "status", "approval", "code", "cd", "attributes"});
}

/// Whether a code of the USGS says that a discharge was zero. A dry gauge has no height, though.
inline bool means_no_flow(std::string_view code, std::string_view parameter) {
  return has_word(code, {"dry", "zfl", "zeroflow"}) &&
         is_one_of(parameter.substr(0, 5), {"00060", "00061", "30208", "30209", "72137"});
}

enum class CalendarPart { month, day, day_of_year, hour, minute, other };

inline std::optional<CalendarPart> calendar_part_named(std::string_view text) {
  const std::string name = lower(text);
  if (names_month(name) || is_one_of(name, {"mo", "mon", "mnth", "mth", "maand"})) {
    return CalendarPart::month;
  }
  if (names_day(name) || is_one_of(name, {"dy", "dom", "dag", "mday"})) return CalendarPart::day;
  if (is_one_of(name, {"doy", "jday", "yday", "julian", "julian_day", "dayofyear", "day_of_year",
                       "day of year"})) {
    return CalendarPart::day_of_year;
  }
  if (is_one_of(name, {"hour", "hr", "hh", "stunde", "uur"})) return CalendarPart::hour;
  if (name == "minute") return CalendarPart::minute;
  if (is_one_of(name, {"week", "woy", "weekday", "dow", "wday", "dayofweek", "day_of_week",
                       "quarter", "qtr"})) {
    return CalendarPart::other;
  }
  return std::nullopt;
}

}  // namespace maxpca::io::detail
