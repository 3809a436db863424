#pragma once

#include <memory>
#include <string>
#include <vector>

#include <maxpca/conditions/detail/adjustment.hpp>
#include <maxpca/law/detail/ranked_column.hpp>
#include <maxpca/margins/margins.hpp>

namespace maxpca::detail {

/// What a model with a covariate or with volatility has beside the margins of its plain record. Its
/// joint law is that of the adjusted values.
struct AdjustedRecord {
  Adjustment adjustment;
  Margins margins;  ///< Of the adjusted values.
  /// Those of the plain values, with the law's fills. A file stores these, and adjusts the values
  /// again.
  std::shared_ptr<const JointRecord> ranks;
};

/// What a model does not allow for.
struct Unmodelled {
  std::vector<std::string> trend;       ///< The variables whose extremes have one.
  std::vector<std::string> volatility;  ///< Those whose volatility comes in spells.
  bool seasons = true;                  ///< Whether the fit did not look for any.
};

}  // namespace maxpca::detail
