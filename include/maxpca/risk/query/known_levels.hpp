#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/margins/known_level.hpp>
#include <maxpca/margins/margins.hpp>
#include <maxpca/risk/query/years.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// One variable's margin with what the user knows of it. `sign` turns data into what it describes.
inline Margin with_known(const Margin& margin, double sign, std::vector<KnownLevel> known,
                         std::optional<double> rows_per_year) {
  const std::string variable = known.front().variable;
  const char* name = variable.c_str();
  for (const auto& [ignored, period, level] : known) {
    require(period > 0, "a known return period of ", name, " must be positive, got ", period);
    require(std::isfinite(level), "a known level of ", name, " must be a finite number, got ",
            level);
  }
  std::sort(known.begin(), known.end(), [](const KnownLevel& a, const KnownLevel& b) {
    return a.return_period < b.return_period;
  });
  MarginParts parts = margin.parts();
  parts.known.clear();
  parts.bound = HUGE_VAL;
  for (Index j = 0; j < size_of(known); ++j) {
    const auto& [ignored, period, level] = at(known, j);
    if (j > 0) {
      const KnownLevel& before = at(known, j - 1);
      require(before.return_period < period, name, " has two known levels for the return period ",
              period);
      const bool grows = sign * before.level < sign * level;
      require(grows, "the known levels of ", name, " must ", sign > 0 ? "rise" : "fall",
              " with their return periods, but ", level, " follows ", before.level);
    }
    if (std::isinf(period)) {
      parts.bound = sign * level;
      require(parts.bound >= margin.record().front(), "the bound of ", name, " is ", level,
              ", but its record reaches ", sign * margin.record().front());
      continue;
    }
    if (!rows_per_year) refuse_years("the known levels of " + variable + " are in years");
    require(period * *rows_per_year > 1, "a known return period of ", name,
            " must be longer than one row (", 1 / *rows_per_year, " years), got ", period);
    require(sign * level > margin.record().back(), "the whole record of ", name,
            " passes its known level ", level, "; are the units the same?");
    parts.known.push_back({1 / (period * *rows_per_year), sign * level});
  }
  return {margin.record(), std::move(parts)};
}

/// The margins of some named variables with what the user knows of them.
inline Margins with_known(const Margins& margins, const std::vector<std::string>& names,
                          const std::vector<KnownLevel>& known,
                          std::optional<double> rows_per_year) {
  if (known.empty()) return margins;
  std::map<std::string, std::vector<KnownLevel>> by_name;
  for (const KnownLevel& one : known) by_name[one.variable].push_back(one);
  std::vector<Margin> changed;
  for (Index k = 0; k < margins.variables(); ++k) {
    const auto own = by_name.extract(at(names, k));
    changed.push_back(own ? with_known(margins[k], margins.sign(k), own.mapped(), rows_per_year)
                          : margins[k]);
  }
  if (!by_name.empty()) {
    refuse({"the known levels name '", by_name.begin()->first.c_str(),
            "', which is not among the fitted variables: ", text::listed(names).c_str()});
  }
  return {std::move(changed), margins.side(), margins.low()};
}

}  // namespace maxpca::detail
