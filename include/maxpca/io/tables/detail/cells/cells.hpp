#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/cells/calendar.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>
#include <maxpca/io/tables/detail/cells/vocabulary.hpp>
#include <maxpca/io/tables/table_options.hpp>

namespace maxpca::io::detail {

/// `broken` stands where a number was meant: an infinity, or a spreadsheet's error.
enum class CellKind : unsigned char { gap, number, broken, date, word };

struct Cell {
  CellKind kind = CellKind::gap;
  Number number;
};

/// Tells what the trimmed text of a cell holds.
class CellReader {
 public:
  CellReader(const std::vector<std::string>& na, std::optional<Decimal> decimal)
      : decimal_(decimal) {
    for (const std::string& spelling : na) {
      gap_words_.emplace_back(trim(spelling));
      if (const auto number = read_number(trim(spelling))) gap_values_.push_back(number->value);
    }
  }

  Cell operator()(std::string_view text) const {
    Cell cell{CellKind::number, {}};
    if (!read_plain_number(text, cell.number) || !agrees(cell.number.mark) ||
        std::isinf(cell.number.value)) {
      return read_other(text);
    }
    if (is_gap_value(cell.number.value)) cell.kind = CellKind::gap;
    return cell;
  }

 private:
  bool agrees(Mark mark) const {
    if (!decimal_ || mark == Mark::none) return true;
    return (mark == Mark::point || mark == Mark::maybe_point) == (*decimal_ == Decimal::point);
  }

  bool is_gap_value(double value) const {
    return std::count(gap_values_.begin(), gap_values_.end(), value) > 0;
  }

  Cell read_other(std::string_view text) const {
    if (text.empty() || text == "NA") return {};
    if (std::find(gap_words_.begin(), gap_words_.end(), text) != gap_words_.end()) return {};
    if (const auto number = read_number(text, decimal_)) {
      if (std::isinf(number->value)) return {CellKind::broken, {}};
      return {is_gap_value(number->value) ? CellKind::gap : CellKind::number, *number};
    }
    if (split_date(text)) return {CellKind::date, {}};
    if (is_gap_word(text)) return {};
    const bool broken =
        is_infinity_word(text) || is_spreadsheet_error(text) || (decimal_ && read_number(text));
    return {broken ? CellKind::broken : CellKind::word, {}};
  }

  std::optional<Decimal> decimal_;
  std::vector<std::string> gap_words_;
  std::vector<double> gap_values_;
};

/// Whether a word is a number with something attached: <0.1, $5, (3.2), 12 mm, 5%, 7.1*, 3.2-.
/// A column of such cells is a variable with a fault, and no column of text.
inline bool is_decorated_number(std::string_view text) {
  const std::size_t first = text.find_first_of("0123456789");
  if (first > 5) return false;  // also if there is no digit
  std::string_view before = trim(text.substr(0, first));
  text.remove_prefix(first);
  const std::string_view digits =
      take_while(text, [](char c) { return is_digit(c) || c == '.' || c == ','; });
  const std::string_view after = trim(text);
  take(before, {"-"});
  const bool whole = all_digits(digits);  // 12a and 3s may be names
  return is_one_of(before,
                   {"", "<", ">", "<=", ">=", "~", "(", "'", "$", "\xC2\xA3", "\xE2\x82\xAC"}) &&
         read_number(digits) &&
         (is_one_of(after, {"", ")", "'", "-", "*", "%"}) ||
          (is_unit(after) && (!whole || after.size() > 1)) || (!whole && after.size() == 1));
}

/// Why a cell is no number, and what to do about it.
inline Message cell_fault(std::string_view text) {
  const std::string shown = in_quotes(text);
  const Message remedy =
      "; correct it, or give it as " + mention(Option::na) + " if it marks a gap";
  if (is_infinity_word(text)) return shown + " is infinite" + remedy;
  if (is_spreadsheet_error(text)) return shown + " is a spreadsheet's error value" + remedy;
  if (const auto number = read_number(text)) {
    return shown + (std::isinf(number->value)
                        ? " is beyond the range of a double" + remedy
                        : " does not have the decimal mark of " + mention(Option::decimal));
  }
  return shown + " is not a number" + remedy + ", or name the column in " +
         mention(Option::labels) + " or " + mention(Option::exclude);
}

}  // namespace maxpca::io::detail
