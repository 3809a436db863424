#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/tables/detail/cells/cells.hpp>
#include <maxpca/io/tables/detail/cells/numbers.hpp>
#include <maxpca/io/tables/detail/columns/body.hpp>
#include <maxpca/io/tables/detail/columns/label_kinds.hpp>
#include <maxpca/io/tables/detail/columns/selection.hpp>
#include <maxpca/io/tables/detail/layout/layout.hpp>

// What can be judged only when every row has been seen.
namespace maxpca::io::detail {

inline std::string at_cell(std::size_t line, std::size_t j, const Selection& selection) {
  return at_line(line) + ", column " + std::to_string(j + 1) + " (" +
         printable(selection.names[j], 60) + ")";
}

/// The sightings of one thing in all variables: their number, and the first with its column.
template <class Pick>
std::pair<Occurrences, std::size_t> in_variables(const Body& body, const Selection& selection,
                                                 Pick pick) {
  Occurrences all;
  std::size_t column = 0;
  for (const std::size_t j : selection.variables) {
    const Occurrences& seen = pick(body.summary[j]);
    if (seen.count > 0 && (all.count == 0 || seen.line < all.line)) {
      all = {all.count, seen.line, seen.text};
      column = j;
    }
    all.count += seen.count;
  }
  return {all, column};
}

/// Refuses a word among numbers, and a word among dates, which marks a row that is no observation.
inline void check_cells(const Body& body, const Selection& selection) {
  const auto hint = [&](std::size_t line) -> Message {
    if (line == body.lines.front()) {
      return ". If the row is no data, see " + mention(Option::header) + ", " +
             mention(Option::units_row) + " and " + mention(Option::skip);
    }
    return line == body.lines.back()
               ? ". If the row is a footer, give " + mention(Option::skip_footer)
               : "";
  };
  const auto [fault, column] =
      in_variables(body, selection, [](const ColumnSummary& summary) { return summary.others; });
  if (fault.count > 0) {
    const std::string more = " (the first of " + std::to_string(fault.count) + " such cells)";
    throw Error(at_cell(fault.line, column, selection) + ": " + cell_fault(fault.text) +
                (fault.count > 1 ? more : "") + hint(fault.line));
  }
  for (const std::size_t j : selection.guessed_labels) {
    const Occurrences& words = body.summary[j].words;
    if (selection.kinds[j] != LabelKind::date || words.count == 0) continue;
    if (has_digit(words.text) && body.summary[j].dates < 4 * words.count) continue;
    throw Error(at_cell(words.line, j, selection) + ": " + in_quotes(words.text) +
                " is not a date; remove the row, or name the column in " + mention(Option::labels) +
                hint(words.line));
  }
  if (selection.variables.empty()) {
    throw Error("no column of numbers is left as a variable; see " + mention(Option::separator) +
                " and " + mention(Option::columns));
  }
}

/// Finds the decimal mark of the variables. Returns it if the rows must be read again with it,
/// because the likes of 1,234 turn out to be thousands.
inline std::optional<Decimal> settle_decimal(const Layout& layout, const Body& body,
                                             const Selection& selection, Remarks& remarks) {
  const auto marked = [&](Mark mark) {
    return in_variables(body, selection,
                        [&](const ColumnSummary& summary) { return summary.marked(mark); });
  };
  const auto shown = [&](Mark mark) {
    const auto [seen, column] = marked(mark);
    return at_cell(seen.line, column, selection) + ": " + in_quotes(seen.text);
  };
  const auto count = [&](Mark mark) { return marked(mark).first.count; };
  const std::size_t points = count(Mark::point);
  const std::size_t commas = count(Mark::comma);
  if (points > 0 && commas > 0) {
    throw Error(shown(points < commas ? Mark::point : Mark::comma) +
                " has another decimal mark than " +
                shown(points < commas ? Mark::comma : Mark::point) + "; correct it, as " +
                mention(Option::decimal) + " holds for the whole table");
  }
  if (points + commas == 0) {
    // Where the comma may be the decimal mark, 1.234 beside 987 is as likely a thousand and more.
    const bool open = layout.separator == Separator::semicolon ||
                      (layout.separator == Separator::tab && count(Mark::none) > 0);
    const Mark mark = count(Mark::maybe_comma) > 0 || !open ? Mark::maybe_comma : Mark::maybe_point;
    if (count(mark) == 0) return std::nullopt;
    throw Error(shown(mark) + " may have decimals or thousands, and no other number tells; " +
                "give " + mention(Option::decimal, "point") + " or " +
                mention(Option::decimal, "comma"));
  }
  if (commas > 0) remarks.note("read the comma as the decimal mark");
  const Mark thousands = commas > 0 ? Mark::maybe_point : Mark::maybe_comma;
  if (count(thousands) == 0) return std::nullopt;
  remarks.note(shown(thousands) + " is read with a separator of thousands");
  return commas > 0 ? Decimal::comma : Decimal::point;
}

/// Nines, the ends of the integer types, and the fill values of NetCDF and GIS programs.
inline bool is_usual_sentinel(double value) {
  constexpr double usual[] = {99.9,   99.99,   999,   999.9,   999.99,     999.999,   9999,
                              9999.9, 9999.99, 99999, 99999.9, 999999,     9999999,   8888,
                              7777,   32767,   32768, 65535,   2147483647, 2147483648};
  return value == -99 || value == -9 || value == -888 || value == -777 || std::abs(value) >= 1e20 ||
         std::find(std::begin(usual), std::end(usual), std::abs(value)) != std::end(usual);
}

/// The extreme of a column on the side of `sign`, if it is a usual sentinel and stands alone there.
inline std::optional<double> lone_sentinel(Values values, double extreme, double sign) {
  if (sign * extreme <= 0 || !is_usual_sentinel(extreme)) return std::nullopt;
  const double reach = extreme == -9 ? 0 : sign * extreme / 2;
  const bool alone = all_numbers(values, [&](double x) {
    return sign * x <= reach || x == extreme || (std::abs(x) < 1e20 && is_usual_sentinel(x));
  });
  return alone ? std::optional(extreme) : std::nullopt;
}

inline void warn_of_sentinels(const Body& body, const Selection& selection, Remarks& remarks) {
  std::map<double, std::size_t> sentinels;  // each with the first column that shows it
  for (const std::size_t j : selection.variables) {
    double least = 0;
    double most = 0;
    for (const double x : body.column(j)) {
      least = x < least ? x : least;
      most = x > most ? x : most;
    }
    for (const auto sentinel :
         {lone_sentinel(body.column(j), least, -1), lone_sentinel(body.column(j), most, 1)}) {
      if (sentinel && sentinels.size() < 4) sentinels.emplace(*sentinel, j);
    }
  }
  for (const auto& [sentinel, j] : sentinels) {
    std::size_t cells = 0;
    for (const std::size_t k : selection.variables) {
      cells += static_cast<std::size_t>(
          std::count(body.column(k).begin(), body.column(k).end(), sentinel));
    }
    const Values values = body.column(j);
    const auto row = std::find(values.begin(), values.end(), sentinel) - values.begin();
    std::string value;
    append_number(value, sentinel);
    Message warning = value + " is read as a number in " + counted(cells, "cell");
    warning += ", such as " + at_cell(body.lines[static_cast<std::size_t>(row)], j, selection);
    warning += "; if it marks a gap, give " + mention(Option::na, value);
    remarks.notes.push_back({NoteKind::fill_value, std::move(warning)});
  }
}

/// Warns where the choice between label and variable was close.
inline void warn_of_close_calls(const Body& body, const Selection& selection,
                                const TableOptions& options, Remarks& remarks) {
  for (const std::size_t j : selection.guessed_labels) {
    const ColumnSummary& summary = body.summary[j];
    if (summary.numbers() == 0 || summary.others.count == 0) continue;
    remarks.warn("column " + in_quotes(selection.names[j]) +
                 " is set aside as text, though it holds " + counted(summary.numbers(), "number") +
                 "; if " + in_quotes(summary.others.text) + " marks a gap, give it as " +
                 mention(Option::na));
  }
  const std::size_t first = selection.variables.front();
  const Values values = body.column(first);
  if (options.columns.empty() && values.size >= 10 && is_sorted(values) &&
      values[0] != values[values.size - 1]) {
    remarks.warn("column " + in_quotes(selection.names[first]) +
                 " is sorted but read as a variable; if it is a time or an index, name it in " +
                 mention(Option::labels));
  }
}

}  // namespace maxpca::io::detail
