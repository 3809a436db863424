#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <maxpca/law/severity/severity.hpp>

namespace maxpca::detail {

/// An event's chance as a function of the severity, at nodes that lie where it matters.
class SeverityProfile {
 public:
  /// A range of severities, and the event's chance at its ends.
  struct Cell {
    double low;
    double high;
    double at_low;
    double at_high;

    double prior() const { return CutNormal(low, high).mass(); }

    /// At least half of the cell's part in the event, if the chance is monotone within it.
    double weight() const { return prior() * (at_low + at_high) / 2; }

    /// The cell's part in the event, if its density is exponential between the ends.
    double integral() const {
      const double first = normal_density(low) * at_low;
      const double second = normal_density(high) * at_high;
      const double larger = std::max(first, second);
      const double fall = std::log(larger / std::max(std::min(first, second), 1e-8 * larger));
      return (high - low) * larger * (fall > 1e-9 ? -std::expm1(-fall) / fall : 1);
    }
  };

  /// Cells of width 1 reach out until the severities beyond could add no more than the share
  /// `neglected`. Then the most uncertain cell is halved, `splits` times.
  SeverityProfile(const std::function<double(double)>& chance, double neglected, int splits) {
    const double middle = chance(0);
    double total = 0;
    for (const double step : {1.0, -1.0}) {
      double last = middle;
      for (double v = 0; std::abs(v) < score_reach; v += step) {
        // Mild rows rarely bring the event back once its chance falls with the severity.
        const double bound = v < -2 && last <= middle ? std::min(1.0, 10 * middle) : 1;
        if (bound * normal_tail(std::abs(v)) <= neglected * total) break;
        const double next = chance(v + step);
        cells_.push_back(step > 0 ? Cell{v, v + 1, last, next} : Cell{v - 1, v, next, last});
        total += cells_.back().integral();
        last = next;
      }
    }
    const auto uncertainty = [](const Cell& cell) {
      return cell.prior() * std::abs(cell.at_high - cell.at_low);
    };
    std::vector<double> uncertainties;
    for (const Cell& cell : cells_) uncertainties.push_back(uncertainty(cell));
    for (int split = 0; split < splits; ++split) {
      const Index worst =
          std::max_element(uncertainties.begin(), uncertainties.end()) - uncertainties.begin();
      const Cell cell = at(cells_, worst);
      const double v = (cell.low + cell.high) / 2;
      const double value = chance(v);
      at(uncertainties, worst) = uncertainty(at(cells_, worst) = {cell.low, v, cell.at_low, value});
      uncertainties.push_back(
          uncertainty(cells_.emplace_back(Cell{v, cell.high, value, cell.at_high})));
    }
    std::sort(cells_.begin(), cells_.end(),
              [](const Cell& a, const Cell& b) { return a.low < b.low; });
  }

  const std::vector<Cell>& cells() const { return cells_; }

  /// The event's chance, roughly.
  double integral() const {
    double sum = 0;
    for (const Cell& cell : cells_) sum += cell.integral();
    return sum;
  }

 private:
  std::vector<Cell> cells_;
};

}  // namespace maxpca::detail
