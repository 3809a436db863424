#pragma once

#include <string>
#include <vector>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/text.hpp>

namespace maxpca {

/// One line on what an analysis rests on: "31 variables, 428 rows, 117 exceedances of level 10 (max
/// norm)".
inline std::string describe(const Analysis& analysis) {
  const bool has_gaps = analysis.has_data() && analysis.data().gaps() > 0;
  return text::counted(analysis.variables().size(), "variable") + ", " +
         text::counted(analysis.measure().observations, "row") +
         (has_gaps ? " (" + text::percent(analysis.data().missing_share()) + " of cells missing)"
                   : "") +
         ", " + text::counted(analysis.exceedances(), "exceedance") + " of level " +
         text::significant(analysis.threshold(), 4) + " (" + name_of(analysis.measure().norm) +
         " norm" + (analysis.options().side == Side::lower ? ", lower tail)" : ")");
}

/// "Passau 62%, Ulm 31%, others 7%": the drivers that have a twentieth of an event or more.
inline std::string describe(const std::vector<Driver>& drivers) {
  std::vector<std::string> parts;
  double others = 0;
  for (const Driver& driver : drivers) {
    if (driver.share >= 0.05 || parts.empty()) {
      parts.push_back(driver.variable + " " + text::fixed(100 * driver.share, 0) + "%");
    } else {
      others += driver.share;
    }
  }
  if (others >= 0.005) parts.push_back("others " + text::fixed(100 * others, 0) + "%");
  return text::listed(parts, parts.size());
}

}  // namespace maxpca
