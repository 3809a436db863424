#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <maxpca/detail/random.hpp>
#include <maxpca/fit/reconstructed_law.hpp>
#include <maxpca/risk/components/similar_rows.hpp>
#include <maxpca/risk/events.hpp>

namespace maxpca {

MAXPCA_INLINE SimulatedEvents simulate_events(const DataModel& fitted, Index rows,
                                              std::uint64_t seed) {
  detail::check_consistent(fitted);
  detail::check_at_least(rows, 0, "the number of rows");
  const SpectralMeasure<double> rebuilt =
      reconstructed_measure(detail::without_gaps(fitted.measure), fitted.model);
  Matrix<double> unit = rebuilt.atoms();
  for (Index k = 0; k < unit.cols(); ++k) {
    detail::check_rebuilt(fitted, k, rebuilt.scales()(k) > 0);
    for (Index i = 0; i < unit.rows(); ++i) unit(i, k) /= rebuilt.scales()(k);
  }
  const SpectralMeasure<double> shapes =
      detail::on_sphere(unit, rebuilt.weights(), fitted.measure.norm);
  const detail::WeightedChoice choose(shapes.weights());

  Matrix<double> values(rows, unit.cols());
  for (Index i = 0; i < rows; ++i) {
    detail::Random random(seed, detail::Stream::event, i);
    const Index atom = choose(random);
    const double radius = fitted.measure.level / random.uniform();
    for (Index k = 0; k < values.cols(); ++k) {
      const double pareto = std::max(1.0, radius * shapes.atoms()(atom, k));
      values(i, k) = fitted.margins.sign(k) * fitted.margins[k].level(1 / pareto);
      detail::require(std::isfinite(values(i, k)), "a simulated value of ",
                      detail::at(fitted.variables, k).c_str(), " is too large for a double");
    }
  }
  return {std::move(values), shapes.weights().sum() / fitted.measure.level};
}

}  // namespace maxpca
