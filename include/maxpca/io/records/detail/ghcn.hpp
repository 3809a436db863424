#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <maxpca/io/detail/ghcn_flags.hpp>
#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/quantities.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>

// The files of GHCN-Daily. A line of a .dly file holds a station, a month, an element and 31 slots,
// each of a value and three flags. A row of the CSV files by station or by year holds one such day.
namespace maxpca::io::detail {

class GhcnReader {
 public:
  /// Options that speak of a CSV file's own columns make it a plain table.
  static bool recognises(std::string_view text, const ReadOptions& options) {
    Cursor cursor{text};
    const std::string_view first = cursor.take_line();
    if (is_month(first)) return true;
    if (options.long_form || options.header || options.skip || !options.labels.empty())
      return false;
    return is_day(is_header(first) ? cursor.take_line() : first);
  }

  GhcnReader(const std::string& source, const ReadOptions& options, Quantities& quantities)
      : clock_(
            std::make_shared<Clock>(Clock{source, {}, Key::time, Calendar::proleptic_gregorian})),
        quantities_(quantities),
        read_(options.na, Decimal::point) {}

  SeriesList read(std::string_view text, Remarks& remarks) {
    const bool by_month = is_month(Cursor{text}.take_line());
    flags_ = GhcnFlags(by_month);
    for (Cursor cursor{text}; !cursor.text.empty();) {
      line_ = cursor.line;
      const std::string_view line = cursor.take_line();
      if (trim(line).empty() || is_header(line)) continue;
      if (!(by_month ? is_month(line) : is_day(line))) {
        throw Error(at_line(line_) + " is not a whole line of GHCN-Daily: " + in_quotes(line));
      }
      by_month ? add_month(line) : add_day(line);
    }
    if (!found_.empty()) {
      remarks.note("read GHCN-Daily in its own units, such as tenths of a millimetre");
    }
    flags_.tell(remarks);
    return std::move(found_);
  }

 private:
  static constexpr std::size_t head = 21;
  static constexpr std::size_t slot = 8;

  /// The flags of the last slot may have been stripped as blanks.
  static bool is_month(std::string_view line) {
    return line.size() >= head + 31 * slot - 3 &&
           line.find_first_not_of(" \t", head + 31 * slot) == npos && is_letter(line[0]) &&
           all_digits(line.substr(11, 6)) && line.substr(0, head).find_first_of(" \t,;|") == npos;
  }

  /// As in "USW00003870,19621001,PRCP,180,,,7,0700".
  static bool is_day(std::string_view line) {
    return line.size() > 26 && is_letter(line[0]) && line.find(',') == 11 &&
           all_digits(line.substr(12, 8)) && line[20] == ',' && line[25] == ',' &&
           std::count(line.begin(), line.end(), ',') == 7;
  }

  static bool is_header(std::string_view line) {
    return starts_with(line, "ID,DATE,ELEMENT,DATA_VALUE");
  }

  /// Whether the element is wanted. Its series then takes the values that follow.
  bool begin(std::string_view station, std::string_view element) {
    const auto [place, is_new] = series_.try_emplace({station, element}, npos, nullptr);
    const std::string name = is_new ? printable(element) : "";
    if (is_new && quantities_.wants(name, name)) {
      place->second = {found_.size(), std::make_shared<Rows>(Rows{clock_})};
      found_.push_back({printable(station), name, name, place->second.second});
    }
    current_ = &place->second;
    return current_->first != npos;
  }

  /// The place in the clock of the first day of the month YYYYMM, which its other days follow.
  std::pair<Date, Code> month_of(std::string_view digits) {
    const Date first{*take_digits(digits, 4), *take_digits(digits, 2), 1};
    if (!day_number(first))
      throw Error(at_line(line_) + " has no month " + std::to_string(first.month));
    const auto [month, is_new] =
        months_.try_emplace(stamp_of(first), static_cast<Code>(clock_->moments.size()));
    for (Date date = first; is_new && day_number(date); ++date.day)
      clock_->moments.push_back({stamp_of(date)});
    return {first, month->second};
  }

  void add_month(std::string_view line) {
    if (!begin(line.substr(0, 11), line.substr(17, 4))) return;
    auto [date, first] = month_of(line.substr(11, 6));
    for (Code day = 0; day_number(date); ++day, ++date.day) {
      const std::string_view field = line.substr(head + slot * day, slot);
      const auto flag = [&](std::size_t at) { return field.substr(std::min(at, field.size()), 1); };
      add(first + day, field.substr(0, 5), flag(5), flag(6));
    }
  }

  void add_day(std::string_view line) {
    if (!begin(line.substr(0, 11), line.substr(21, 4))) return;
    auto [date, first] = month_of(line.substr(12, 6));
    std::string_view rest = line.substr(18);
    date.day = *take_digits(rest, 2);
    if (!day_number(date))
      throw Error(at_line(line_) + ": " + in_quotes(line.substr(12, 8)) + " is not a date");
    Cursor cells{line.substr(26), line_};
    splitter_.next(cells, record_);
    std::vector<Field>& fields = record_.fields;
    fields.resize(3);
    add(first + static_cast<Code>(date.day - 1), fields[0].text, fields[1].text, fields[2].text);
  }

  void add(Code moment, std::string_view value, std::string_view measurement,
           std::string_view quality) {
    const Cell cell = read_(trim(value));
    if (cell.kind != CellKind::number && cell.kind != CellKind::gap) {
      throw Error(at_line(line_) + ", day " +
                  std::to_string(date_in(clock_->moments[moment].local).day) + ": " +
                  in_quotes(value) + " is not a number");
    }
    const auto place = [&] {
      return at_line(line_) + ", on " + stamp_text(clock_->moments[moment].local);
    };
    const auto& [index, rows] = *current_;
    found_[index].values.push_back(
        flags_(cell.kind == CellKind::gap ? NAN : cell.number.value, measurement, quality, place));
    rows->moments.push_back(moment);
    rows->lines.push_back(static_cast<Code>(line_));
  }

  /// A series' place among those found, or npos if it is not wanted, and its rows.
  using Entry = std::pair<std::size_t, std::shared_ptr<Rows>>;

  std::shared_ptr<Clock> clock_;
  Quantities& quantities_;
  CellReader read_;
  Splitter splitter_{Separator::comma};
  Record record_;
  GhcnFlags flags_;
  std::map<Stamp, Code> months_;
  std::map<std::pair<std::string_view, std::string_view>, Entry> series_;
  const Entry* current_ = nullptr;
  std::size_t line_ = 0;
  SeriesList found_;
};

}  // namespace maxpca::io::detail
