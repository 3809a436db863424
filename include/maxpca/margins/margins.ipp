#pragma once

#include <vector>

#include <maxpca/margins/detail/margin_fitting.hpp>
#include <maxpca/margins/margins.hpp>

namespace maxpca::detail {

MAXPCA_INLINE std::vector<Margin> fit_margins(const View<double>& data,
                                              const MarginOptions& options,
                                              const RowNamer& name_row, bool are_peak_lists) {
  check_keeps_rows(options.missing);
  check_data<double>(data, options.missing);
  require(options.tail_level.value_or(1) >= 1, "the tail level must be at least 1, got ",
          options.tail_level.value_or(1));
  for (const Index k : options.low) check_variable(k, data.cols());
  return MarginFitting(data, options, name_row, are_peak_lists).margins();
}

}  // namespace maxpca::detail
