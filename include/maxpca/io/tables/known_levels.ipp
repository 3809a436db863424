#pragma once

#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/io/detail/text.hpp>
#include <maxpca/io/tables/detail/label_cells.hpp>
#include <maxpca/io/tables/known_levels.hpp>
#include <maxpca/io/tables/table.hpp>

namespace maxpca::io {

namespace detail {

/// The periods are read as labels, since a table of numbers holds no infinity.
inline std::vector<KnownLevel> known_levels_of(const std::string& bytes) {
  TableOptions options;
  options.header = true;
  options.units_row = false;
  options.skip_footer = 0;
  options.labels = {"variable", "return_period"};
  options.columns = {"level"};
  const Table table = parse_table(bytes, options);
  const std::vector<std::string> names = label_cells(table, "variable");
  const std::vector<std::string> periods = label_cells(table, "return_period");
  std::vector<KnownLevel> known;
  std::map<std::pair<std::string, double>, std::size_t> lines;
  for (std::size_t row = 0; row < names.size(); ++row) {
    const auto fail = [&](const std::string& fault) {
      throw Error("line " + std::to_string(table.lines[row]) + ": " + fault);
    };
    std::string written = lower(periods[row]);
    const std::size_t comma = written.find(',');
    if (comma != npos && written.size() != comma + 4) written[comma] = '.';  // Not as in 1,000.
    const double period = is_one_of(written, {"inf", "+inf", "infinity"})
                              ? HUGE_VAL
                              : text::number(written).value_or(0);
    const double level = table.values(static_cast<Index>(row), 0);
    if (names[row].empty()) fail("the variable has no name");
    if (!(period > 0)) {
      fail("the return period must be a positive number of years, or inf for a bound, got " +
           in_quotes(periods[row]));
    }
    if (std::isnan(level)) fail("the level of " + in_quotes(names[row]) + " is missing");
    const auto [first, is_new] = lines.emplace(std::pair(names[row], period), table.lines[row]);
    if (!is_new)
      fail(in_quotes(names[row]) + " already has this return period in line " +
           std::to_string(first->second));
    known.push_back({names[row], period, level});
  }
  return known;
}

}  // namespace detail

MAXPCA_INLINE std::vector<KnownLevel> read_known_levels(const Input& input) {
  const std::string bytes = input.bytes();
  return detail::naming_side_table(input.name() + " (variable, return_period, level)",
                                   [&] { return detail::known_levels_of(bytes); });
}

}  // namespace maxpca::io
