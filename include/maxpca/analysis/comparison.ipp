#pragma once

#include <algorithm>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/detail/study.hpp>

// The methods of Analysis that run the baselines.
namespace maxpca {

template <typename>
Comparison<double> Analysis::compare() const {
  if (data().gaps() > 0) {
    throw DataError("the baselines are not defined for data with gaps; use " +
                    mention(Option::missing, "drop_rows") + ", with " + mention(Option::columns) +
                    " if few rows are complete");
  }
  const auto against = [&](const Model<double>& ours) {
    return compare_baselines(study().values(), ours, Threshold::level(threshold()), measure().norm,
                             options_.seed);
  };
  if (options_.codes == Codes::encoder) return against(model());
  FitOptions search = study().steps().fit;
  search.codes = Codes::encoder;
  Comparison<double> found = against(maxpca::fit(measure(), rank(), search).model);
  found.best_codes_scores =
      detail::score<double>(measure(), model().reconstruct(measure().atoms()));
  return found;
}

MAXPCA_INLINE Vector<double> Analysis::cluster_elbow() const {
  const Index most = std::min(std::max<Index>(rank(), 12), exceedances());
  return JanssenWan<double>::elbow(measure(), most, options_.seed);
}

}  // namespace maxpca
