#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <maxpca/risk/drivers/likely_driver.hpp>
#include <maxpca/risk/rated_event.hpp>
#include <maxpca/risk/rating/size_law.hpp>

namespace maxpca::detail {

/// A value's rarity by its margin, on which side it is: 100 if one row in 100 reaches it. Beyond
/// the record it counts for at most a million times the record's length, and beyond the end of the
/// fitted tail for that much.
inline double pareto_value(const Margin& margin, double value) {
  if (std::isnan(value)) return gap;
  const auto count = static_cast<double>(margin.record().size());
  const double chance = margin.exceedance_probability(std::nextafter(value, -HUGE_VAL));
  // A tail that ends at the record's largest value has still been reached.
  const bool is_lost = value <= margin.record().front() && chance < 1e-6 / count;
  return is_lost ? count : 1 / std::max(chance, 1e-6 / count);
}

/// Rates rows by their variables' Pareto values. The model must outlive it.
class RowRater {
 public:
  RowRater(const DataModel& fitted, std::optional<double> rows_per_year, Workers& workers)
      : fitted_(fitted),
        rows_per_year_(rows_per_year.value_or(gap)),
        law_(fitted, workers),
        driver_(fitted) {}

  RatedEvent operator()(Index row, Vector<double> pareto) const {
    constexpr std::size_t most_named = 5;
    constexpr double named_share = 0.8;
    const double chance = law_.chance(size_of_row(pareto));
    RatedEvent event{row, chance, 1 / (chance * rows_per_year_), "", {}};
    if (std::isnan(chance)) return event;
    for (double& value : entries(pareto)) value = std::isnan(value) ? 0 : value;
    const std::vector<Index> order = largest_first(pareto);
    event.driver = at(driver_.names(), driver_(pareto, order.front()));
    double left = named_share * pareto.sum();
    for (auto k = order.begin();
         k != order.end() && left > 0 && event.variables.size() < most_named; ++k) {
      event.variables.push_back(at(fitted_.variables, *k));
      left -= pareto(*k);
    }
    return event;
  }

 private:
  const DataModel& fitted_;
  double rows_per_year_;
  SizeLaw law_;
  LikelyDriver driver_;
};

/// The places of so many of the largest rows, the largest first.
inline std::vector<Index> largest_rows(const Matrix<double>& pareto, Index most) {
  Vector<double> sizes(pareto.rows());
  for (Index i = 0; i < sizes.size(); ++i)
    sizes(i) = std::fmax(0.0, size_of_row(pareto.row(i).transpose()));
  std::vector<Index> order = largest_first(sizes);
  order.resize(static_cast<std::size_t>(std::min(most, sizes.size())));
  return order;
}

}  // namespace maxpca::detail
