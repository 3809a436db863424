#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/io/records/detail/coder.hpp>
#include <maxpca/io/tables/dates.hpp>
#include <maxpca/io/tables/detail/scan.hpp>

namespace maxpca::io::detail {

/// The columns of a table that together give the time of a row.
class TimeColumns {
 public:
  /// `given` is the column that the user named as the time, if any.
  TimeColumns(const Scan& scan, const Selection& selection, std::size_t given = npos)
      : scan_(scan) {
    for (const std::size_t j : selection.labels) look_at(j, *selection.kinds[j]);
    if (month_ == npos || (day_ == npos && day_of_year_ != npos)) {
      month_ = npos;
      // A day up to 31 without its month is no day of the year.
      day_ = day_of_year_ == day_ ? npos : day_of_year_;
    }
    if (given != npos && given != year_ && given != month_ && given != day_) {
      const bool counts = scan.body.summary[given].others.count == 0 &&
                          whole_between(scan.body.column(given), -1e4, 1e4);
      (counts ? step_ : date_) = given;
      (counts ? date_ : step_) = year_ = npos;
    }
    if (date_ != npos || year_ == npos) year_ = month_ = day_ = npos;
    if (date_ != npos || year_ != npos) step_ = npos;
    if (key() != Key::time) hour_ = minute_ = clock_ = zone_ = npos;
  }

  bool empty() const { return date_ == npos && year_ == npos && step_ == npos; }

  /// Whether a row is placed no closer than by its month, as the events of a list may be.
  bool is_coarse() const { return date_ == npos && day_ == npos; }

  Key key() const {
    return date_ != npos || month_ != npos || day_ != npos ? Key::time
           : year_ != npos                                 ? Key::year
                                                           : Key::step;
  }

  bool uses(std::size_t j) const {
    const auto all = {date_, year_, month_, day_, hour_, minute_, clock_, zone_, step_};
    return std::count(all.begin(), all.end(), j) > 0;
  }

  /// The fields of a row that `write` needs.
  std::size_t width() const { return std::max({date_ + 1, clock_ + 1, zone_ + 1}); }

  /// Writes a row's date and, after a line break, a time of day that stands apart from it.
  void write(std::size_t row, const Record& record, std::string& text) const {
    const auto number = [&](std::size_t j) { return scan_.body.column(j)[row]; };
    text.clear();
    if (date_ != npos) {
      text += record.fields[date_].text;
    } else if (key() != Key::time) {
      append_number(text, number(std::min(year_, step_)));
    } else if (const double day = day_ == npos ? 1 : number(day_),
               month = month_ == npos ? 1 : number(month_);
               !std::isnan(number(year_) + month + day)) {
      Date date{static_cast<std::int64_t>(number(year_)), static_cast<int>(month),
                static_cast<int>(day)};
      if (month_ == npos) date = date_of(*day_number({date.year, 1, 1}) + date.day - 1);
      text += maxpca::detail::iso_text(date);
    }
    if (clock_ == npos && hour_ == npos && zone_ == npos) return;
    text += '\n';
    if (clock_ != npos) {
      text += record.fields[clock_].text;
    } else if (hour_ != npos) {
      append_number(text, number(hour_));
      append_number(text += ':', minute_ == npos ? 0 : number(minute_));
    }
    if (zone_ != npos) (text += ' ') += record.fields[zone_].text;
  }

 private:
  void look_at(std::size_t j, LabelKind kind) {
    const std::string name = lower(scan_.layout.names[j]);
    const Values values = scan_.body.column(j);
    const auto first = [j](std::size_t& column) { column = std::min(column, j); };
    if (kind == LabelKind::date) {
      if (date_ == npos || names_revision(scan_.layout.names[date_])) date_ = j;
      return;
    }
    if (kind == LabelKind::text) {
      if (is_one_of(name, {"tz", "tz_cd", "timezone", "time_zone", "time zone"})) first(zone_);
      const std::string_view cell = scan_.body.summary[j].others.text;
      if (j > 0 && cell.find(':') <= 2 && moment_on(0, cell)) first(clock_);
      return;
    }
    if (kind == LabelKind::year) {
      // A water year begins in the autumn before, so it makes no date with a month.
      if (whole_between(values, 100, 9999) &&
          !has_word(name, {"wy", "water", "wateryear", "season"})) {
        first(year_);
      }
      return;
    }
    // Single letters and columns without a name count by their place after the year.
    constexpr CalendarPart by_place[] = {CalendarPart::month, CalendarPart::day, CalendarPart::hour,
                                         CalendarPart::minute};
    const bool follows = year_ != npos && j - year_ <= 4 && uses(j - 1) &&
                         (continues_date(scan_.layout, scan_.body, year_, j) ||
                          (j <= 3 && starts_with_station_and_date(scan_.layout, scan_.body)));
    const std::optional<CalendarPart> part =
        follows ? by_place[j - year_ - 1] : calendar_part_in(name, values);
    if (part == CalendarPart::month) first(month_);
    if (part == CalendarPart::day && whole_between(values, 1, 31)) first(day_);
    if (part == CalendarPart::hour) first(hour_);
    if (part == CalendarPart::minute) first(minute_);
    if ((part == CalendarPart::day_of_year || part == CalendarPart::day) &&
        whole_between(values, 1, 366)) {
      first(day_of_year_);
    }
    if (names_time(name) && whole_between(values, -1e15, 1e15)) first(step_);
  }

  const Scan& scan_;
  std::size_t date_ = npos;
  std::size_t year_ = npos;
  std::size_t month_ = npos;
  std::size_t day_ = npos;  ///< Of the month or, without one, of the year.
  std::size_t day_of_year_ = npos;
  std::size_t hour_ = npos;
  std::size_t minute_ = npos;
  std::size_t clock_ = npos;  ///< A time of day as text.
  std::size_t zone_ = npos;
  std::size_t step_ = npos;
};

/// Puts the middle of the year or the month in place of the 00 of 1950-00-00 or 1951-06-00.
inline bool complete_date(std::string& date) {
  if (date.size() != 10 || date[4] != '-' || !ends_with(date, "-00")) return false;
  date.replace(5, npos, ends_with(date, "00-00") ? "07-01" : date.substr(5, 3) + "15");
  return true;
}

/// Years of two digits that end far in the future are more likely a century old.
inline void doubt_century(const std::vector<std::string>& dates, const Moments& moments,
                          Remarks& remarks) {
  constexpr std::int64_t likely_end = 2040;
  for (std::size_t i = 0; i < moments.size(); ++i) {
    const std::int64_t year = date_in(moments[i].local).year;
    if (year <= likely_end) continue;
    if (!split_date(trim(dates[i])) || dates[i].find(std::to_string(year)) != npos) return;
    return remarks.warn(in_quotes(dates[i]) + " is taken to be in " + std::to_string(year) +
                        " but may be in " + std::to_string(year - 100) +
                        "; write the years in full");
  }
}

/// Reads the texts that TimeColumns::write made. `lines` are those of the rows.
template <typename Lines>
std::shared_ptr<Clock> clock_of(const CodedColumn& times, Key key, const Lines& lines,
                                std::optional<DateOrder> order, const std::string& source,
                                Remarks& remarks) {
  const auto place = [&](std::size_t text) { return at_line(lines[times.first_row(text)]); };
  auto clock = std::make_shared<Clock>(Clock{source, {}, key});
  if (key != Key::time) {
    for (const std::string& text : times.texts) {
      const auto number = read_number(text);
      if (!number) throw Error(place(clock->moments.size()) + " has no time");
      clock->moments.push_back({static_cast<Stamp>(number->value)});
    }
    return clock;
  }
  std::vector<std::string> dates;
  dates.reserve(times.texts.size());
  for (const std::string& text : times.texts) {
    const std::string_view written = std::string_view(text).substr(0, text.find('\n'));
    if (complete_date(dates.emplace_back(written)) && !clock->vague) {
      clock->vague = place(dates.size() - 1) + ": " + in_quotes(written) + " is not a whole date";
    }
  }
  clock->moments = read_moments(dates, order, place);
  doubt_century(dates, clock->moments, remarks);
  // An hour beside dates that have their own time of day only repeats it.
  const bool timed = std::any_of(clock->moments.begin(), clock->moments.end(),
                                 [](const Moment& moment) { return second_in(moment.local) != 0; });
  for (std::size_t i = 0; i < dates.size(); ++i) {
    if (dates[i].size() == times.texts[i].size()) continue;
    const std::string_view rest = std::string_view(times.texts[i]).substr(dates[i].size() + 1);
    const auto moment = moment_on(timed ? 0 : clock->moments[i].local, rest);
    if (!moment) {
      throw Error(place(i) + ": " + in_quotes(trim(rest)) +
                  " is not a time of day or a known zone");
    }
    if (!timed) clock->moments[i].local = moment->local;
    if (moment->offset) clock->moments[i].offset = moment->offset;
  }
  return clock;
}

}  // namespace maxpca::io::detail
