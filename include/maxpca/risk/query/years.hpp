#pragma once

#include <cmath>
#include <string>
#include <vector>

#include <maxpca/message.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/years/year_law.hpp>
#include <maxpca/text.hpp>

namespace maxpca::detail {

/// `what` is in years, but the model does not know how many rows make one.
[[noreturn]] inline void refuse_years(const std::string& what) {
  throw Refusal(what +
                ", which needs the number of rows per year. The data had no times, so give " +
                mention(Option::rows_per_year));
}

inline std::vector<Note> notes_on_years(const YearLaw& years) {
  if (years.variance == 0) return {};
  return {{NoteKind::wet_years,
           "some years have more extremes than others, beyond chance, so the model lets a year's "
           "rate vary with a standard deviation of " +
               text::fixed(100 * std::sqrt(years.variance), 0) + "%"}};
}

}  // namespace maxpca::detail
