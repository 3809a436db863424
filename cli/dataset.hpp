#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/fit/options.hpp>
#include <maxpca/spectral/estimate.hpp>

#include "source.hpp"

namespace cli {

/// What the user asked for, up to the rank.
struct Study {
  TableSource source;
  std::optional<double> level;
  std::optional<Index> exceedances;
  maxpca::Norm norm = maxpca::Norm::max;
  maxpca::Missing missing = maxpca::Missing::mask;
  bool lower_tail = false;
  maxpca::FitOptions search;

  maxpca::EstimateOptions estimate() const;
};

/// A table that is ready to be fitted, and its measure.
struct Dataset {
  /// Without constant and empty columns, and negated for the lower tail. Its notes and warnings
  /// hold all that the user has been told.
  Table table;
  std::vector<std::string> set_aside;
  Index gaps;
  maxpca::EstimatedMeasure<double> measure;

  const std::string& name(Index variable) const {
    return table.names[static_cast<std::size_t>(variable)];
  }
  Index variables() const { return table.values.cols(); }
  double gap_share() const {
    return static_cast<double>(gaps) / static_cast<double>(table.values.size());
  }
};

Dataset load_dataset(const Study& study);

}  // namespace cli
