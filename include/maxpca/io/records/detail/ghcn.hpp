#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include <maxpca/io/detail/clock.hpp>
#include <maxpca/io/read_options.hpp>
#include <maxpca/io/records/detail/quantities.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/layout/records.hpp>

// The .dly files of GHCN-Daily. A line holds a station, a month, an element and 31 slots, each of a
// value and three flags.
namespace maxpca::io::detail {

class GhcnReader {
 public:
  static bool recognises(std::string_view text) { return is_line(Cursor{text}.take_line()); }

  GhcnReader(const std::string& source, const ReadOptions& options, Quantities& quantities)
      : clock_(
            std::make_shared<Clock>(Clock{source, {}, Key::time, Calendar::proleptic_gregorian})),
        quantities_(quantities),
        read_(options.na, Decimal::point) {}

  SeriesList read(std::string_view text, Remarks& remarks) {
    for (Cursor cursor{text}; !cursor.text.empty();) {
      const std::size_t number = cursor.line;
      const std::string_view line = cursor.take_line();
      if (trim(line).empty()) continue;
      if (!is_line(line)) {
        throw Error(at_line(number) + " is not a whole line of GHCN-Daily: " + in_quotes(line));
      }
      const std::string element = printable(line.substr(17, 4));
      if (quantities_.wants(element, element)) add_month(line, number, element);
    }
    if (!found_.empty()) {
      remarks.note("read GHCN-Daily in its own units, such as tenths of a millimetre");
    }
    if (doubted_ > 0) {
      remarks.warn("kept " + counted(doubted_, "value") +
                   " that failed GHCN's quality checks, the first on " + first_doubted_);
    }
    return std::move(found_);
  }

 private:
  static constexpr std::size_t head = 21;
  static constexpr std::size_t slot = 8;

  /// The flags of the last slot may have been stripped as blanks.
  static bool is_line(std::string_view line) {
    return line.size() >= head + 31 * slot - 3 &&
           line.find_first_not_of(" \t", head + 31 * slot) == npos && is_letter(line[0]) &&
           all_digits(line.substr(11, 6)) && line.substr(0, head).find_first_of(" \t,;|") == npos;
  }

  void add_month(std::string_view line, std::size_t number, const std::string& element) {
    std::string_view digits = line.substr(11, 6);
    Date date{*take_digits(digits, 4), *take_digits(digits, 2), 1};
    if (!day_number(date)) {
      throw Error(at_line(number) + " has no month " + std::to_string(date.month));
    }
    const std::string station = printable(line.substr(0, 11));
    const auto [place, is_new] = series_.try_emplace(station + element, found_.size(), nullptr);
    auto& [index, rows] = place->second;
    if (is_new) {
      found_.push_back({station, element, element, rows = std::make_shared<Rows>(Rows{clock_})});
    }

    const auto [month, is_first] =
        months_.try_emplace(stamp_of(date), static_cast<Code>(clock_->moments.size()));
    for (Code day = 0; day_number(date); ++day, ++date.day) {
      if (is_first) clock_->moments.push_back({stamp_of(date)});
      const std::string_view field = line.substr(head + slot * day, slot);
      const Cell cell = read_(trim(field.substr(0, 5)));
      if (cell.kind != CellKind::number && cell.kind != CellKind::gap) {
        throw Error(at_line(number) + ", day " + std::to_string(date.day) + ": " +
                    in_quotes(field) + " is not a number");
      }
      const bool present = cell.kind == CellKind::number && cell.number.value != -9999;
      if (present && field.size() > 6 && field[6] != ' ' && doubted_++ == 0) {
        first_doubted_ = stamp_text(stamp_of(date)) + " in " + at_line(number);
      }
      found_[index].values.push_back(present ? cell.number.value : NAN);
      rows->moments.push_back(month->second + day);
      rows->lines.push_back(static_cast<Code>(number));
    }
  }

  std::shared_ptr<Clock> clock_;
  Quantities& quantities_;
  CellReader read_;
  std::map<Stamp, Code> months_;  ///< Where each month starts in the clock.
  std::map<std::string, std::pair<std::size_t, std::shared_ptr<Rows>>> series_;
  std::size_t doubted_ = 0;
  std::string first_doubted_;
  SeriesList found_;
};

}  // namespace maxpca::io::detail
