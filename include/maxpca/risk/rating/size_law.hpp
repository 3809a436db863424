#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <maxpca/detail/order.hpp>
#include <maxpca/risk/chance/sampling_solver.hpp>

namespace maxpca::detail {

/// The mean of a row's Pareto values, of which NaN is a gap.
inline double size_of_row(const Vector<double>& pareto) {
  double sum = 0;
  for (const double value : entries(pareto)) sum += std::isnan(value) ? 0 : value;
  return sum / static_cast<double>(count_where(pareto, [](double x) { return !std::isnan(x); }));
}

/// The law of that size. Far out, a size s is passed with the chance 1 / s whatever the dependence
/// is, and whichever variables have gaps. So a few draws settle what differs from that.
class SizeLaw {
 public:
  SizeLaw(const JointModel& fitted, Workers& workers) {
    constexpr Index most = 160;  // Among more variables, an even spread of them stands for all.
    const Index all = size_of(fitted.variables);
    const Index count = std::min(all, most);
    Event event{{}, std::vector<Constraint>(static_cast<std::size_t>(count))};
    std::vector<ImportanceFunction::Addend> addends;
    const Curve term(lowest_score, score_reach, coarse_table / 4, [&](double score) {
      return 1 / normal_tail(score) / static_cast<double>(count);
    });
    for (Index j = 0; j < count; ++j) {
      event.variables.push_back(j * all / count);
      addends.push_back({j, term});
    }
    const double shift = count < all ? median_size(*fitted.law, all_indices(all)) -
                                           median_size(*fitted.law, event.variables)
                                     : 0;
    const ImportanceFunction size(event, std::move(addends), 0);
    const auto sampler = fitted.law->copula().importance_sampler(size, fitted.seed);
    for (const std::vector<double>& chances :
         {std::vector{0.9, 0.5, 0.2, 0.07}, {0.02, 0.005}, {1e-3, 1e-4}}) {
      constexpr Index rows = 1 << 14;
      sampler->adapt(size, chances.front(), workers);
      const Index batches = ceil_div(rows, sampler->batch_size());
      WeightedSample sample(batches * sampler->batch_size());
      workers.for_each(batches, [&](Index b) {
        sample.record(b * sampler->batch_size(), sampler->draw(b, {}, event), size);
      });
      for (const double chance : chances) add(sample.level(chance) + shift, chance);
    }
    constexpr double far = 1e7;
    add(far, 1 / far);
  }

  /// That a row is at least so large.
  double chance(double size) const {
    if (std::isnan(size)) return gap;
    const double x = std::log(std::max(size, 1.0));
    const auto next = std::upper_bound(nodes_.begin(), nodes_.end(), std::pair{x, HUGE_VAL});
    const auto [from, at_from] = *(next - 1);
    const double slope =
        next == nodes_.end() ? -1 : (next->second - at_from) / (next->first - from);
    return std::exp(at_from + slope * (x - from));
  }

 private:
  void add(double size, double chance) {
    if (std::log(size) > nodes_.back().first) nodes_.emplace_back(std::log(size), std::log(chance));
  }

  /// In the record. More variables have a larger usual size, by about the same in all rows.
  static double median_size(const JointLaw& law, const std::vector<Index>& variables) {
    std::vector<double> sums(static_cast<std::size_t>(law.rows()));
    for (const Index k : variables) {
      const Vector<double> chances = chances_of(at(law.record(), k));
      for (Index i = 0; i < law.rows(); ++i)
        at(sums, i) += std::isnan(chances(i)) ? 2 : 1 / chances(i);
    }
    std::sort(sums.begin(), sums.end());
    return sums[sums.size() / 2] / static_cast<double>(variables.size());
  }

  std::vector<std::pair<double, double>> nodes_{{0, 0}};  // The logs of a size and of its chance.
};

}  // namespace maxpca::detail
