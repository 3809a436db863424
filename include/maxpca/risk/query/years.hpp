#pragma once

#include <string>

#include <maxpca/message.hpp>

namespace maxpca::detail {

/// `what` is in years, but the model does not know how many rows make one.
[[noreturn]] inline void refuse_years(const std::string& what) {
  throw Refusal(what +
                ", which needs the number of rows per year. The data had no times, so give " +
                mention(Option::rows_per_year));
}

}  // namespace maxpca::detail
