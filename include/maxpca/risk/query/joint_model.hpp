#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/risk/data_model.hpp>

namespace maxpca::detail {

/// The distribution of a record: its margins and its joint law. They do not depend on the rank, and
/// every chance follows from them alone. It refers to parts that must outlive it.
struct JointModel {
  JointModel(const std::vector<std::string>& names, const Margins& fitted_margins)
      : variables(names), margins(fitted_margins) {}

  JointModel(const DataModel& fitted)
      : variables(fitted.variables),
        margins(fitted.margins),
        law(fitted.law ? &*fitted.law : nullptr),
        seed(fitted.seed),
        rows_per_year(fitted.rows_per_year),
        clustered(fitted.clustered),
        window(fitted.window),
        unmodelled(&fitted.unmodelled),
        years(fitted.years),
        stations(&fitted.stations) {}

  const std::vector<std::string>& variables;
  const Margins& margins;
  const JointLaw* law = nullptr;
  std::uint64_t seed = 1;
  std::optional<double> rows_per_year;
  bool clustered = false;
  std::optional<std::chrono::seconds> window;
  const Unmodelled* unmodelled = nullptr;
  YearLaw years;
  const std::vector<Station>* stations = nullptr;
};

}  // namespace maxpca::detail
