#pragma once

#include <string>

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
         text::significant(analysis.threshold(), 4) + " (" + name_of(analysis.options().norm) +
         " norm" + (analysis.options().side == Side::lower ? ", lower tail)" : ")");
}

}  // namespace maxpca
