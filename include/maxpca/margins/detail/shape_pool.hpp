#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include <maxpca/detail/normal.hpp>
#include <maxpca/detail/workers.hpp>
#include <maxpca/margins/detail/shape_profile.hpp>

namespace maxpca::detail {

/// Tells kinds of variables apart by how the values below their tails thin out. It is the step
/// from the values around the top quarter to those around the top tenth, as a share of that from
/// the median. That is about 0.45 for temperatures, and near 1 for daily rain.
struct Kind {
  Kind() = default;

  /// The record begins with the largest value.
  explicit Kind(const std::vector<double>& record) {
    const auto count = static_cast<double>(record.size());
    const auto mean = [&](double from, double to) {
      constexpr int values = 32;
      double sum = 0;
      for (int v = 0; v < values; ++v) {
        const double share = from + (to - from) * (v + 0.5) / values;
        sum += at(record, static_cast<Index>(share * count)) / values;
      }
      return sum;
    };
    const double high = mean(0.05, 0.15);
    const double span = high - mean(0.35, 0.65);
    steepness = span > 0 ? std::clamp((high - mean(0.15, 0.35)) / span, 0.0, 1.0) : 1;
    constexpr double least_reach = 0.04;
    constexpr double errors = 1.8;  // Over √n this is about three standard errors.
    reach = std::max(least_reach, errors / std::sqrt(count));
  }

  /// From 0 to 1.
  double likeness(double other_steepness) const {
    return std::exp(-0.5 * std::pow((other_steepness - steepness) / reach, 2));
  }

  double steepness = 0;
  double reach = 0;  ///< Within this, another variable counts as similar.
};

/// What the tails of some variables say of the shape of another: a hierarchical model, in which
/// the shapes of similar variables are normal with an unknown mean and spread.
class ShapePool {
 public:
  struct Lender {
    Index variable;
    Kind kind;
    ShapeGrid::Table likelihood;
    Index excesses;
  };

  ShapePool(const std::vector<Lender>& lenders, Workers& workers)
      : lenders_(lenders), evidence_(lenders.size()) {
    workers.for_each(size_of(lenders),
                     [&](Index l) { at(evidence_, l) = evidence_of(at(lenders, l).likelihood); });
    workers.for_each(size_of(sums_), [&](Index bin) {
      for (Index l = 0; l < size_of(lenders); ++l) add(l, bin, 1, at(sums_, bin));
    });
  }

  /// For a variable of a kind, from all lenders but itself. It adds up to 1.
  ShapeGrid::Table prior(Index variable, const Kind& kind) const {
    const Index bin = std::lround(kind.steepness * bins);
    Evidence others = at(sums_, bin);
    const auto own =
        std::lower_bound(lenders_.begin(), lenders_.end(), variable,
                         [](const Lender& lender, Index k) { return lender.variable < k; });
    if (own != lenders_.end() && own->variable == variable) {
      add(own - lenders_.begin(), bin, -1, others);
    }
    return prior_after(others);
  }

  /// For a variable that borrows from no other.
  static const ShapeGrid::Table& lone_prior() {
    static const ShapeGrid::Table prior = prior_after({});
    return prior;
  }

 private:
  static constexpr Index bins = 100;
  static constexpr Index spreads = 3;
  /// The share of the variables that are like no other, and may have any shape.
  static constexpr float strays = 0.02F;

  /// A log-likelihood for each spread and mean of the shapes.
  using Evidence = std::array<double, spreads * ShapeGrid::size>;

  /// Calls take(node, density) near the mean of one of the normal laws.
  template <typename Take>
  static void visit(Index law, Take take) {
    static const auto bells = [] {
      constexpr double deviations[spreads] = {0.03, 0.07, 0.15};
      std::array<std::vector<float>, spreads> found;
      for (Index s = 0; s < spreads; ++s) {
        const double step = ShapeGrid::step / deviations[s];
        for (Index j = 0; step * static_cast<double>(j) < 4; ++j) {
          at(found, s).push_back(
              static_cast<float>(step * normal_density(step * static_cast<double>(j))));
        }
      }
      return found;
    }();
    const std::vector<float>& bell = at(bells, law / ShapeGrid::size);
    const Index mean = law % ShapeGrid::size;
    const Index end = std::min(ShapeGrid::size, mean + size_of(bell));
    for (Index node = std::max<Index>(0, mean + 1 - size_of(bell)); node < end; ++node) {
      take(node, at(bell, std::abs(node - mean)));
    }
  }

  static Evidence evidence_of(const ShapeGrid::Table& likelihood) {
    float as_stray = 0;
    for (const float value : likelihood) as_stray += strays * value / ShapeGrid::size;
    Evidence found{};
    for (Index law = 0; law < size_of(found); ++law) {
      float sum = as_stray;
      visit(law, [&](Index node, float density) { sum += density * at(likelihood, node); });
      at(found, law) = std::log(sum);
    }
    return found;
  }

  /// Neighbours see the same storms, so each lender counts half.
  void add(Index lender, Index bin, double sign, Evidence& sum) const {
    const double weight =
        sign * 0.5 * at(lenders_, lender).kind.likeness(static_cast<double>(bin) / bins);
    if (std::abs(weight) < 1e-4) return;
    for (Index law = 0; law < size_of(sum); ++law)
      at(sum, law) += weight * at(at(evidence_, lender), law);
  }

  /// Before any evidence, the mean shape is about 0.1 ± 0.3, as is usual in nature and in markets
  /// (Martins and Stedinger, 2000). That law is Student's, so it gives way to a clear record.
  static ShapeGrid::Table prior_after(Evidence evidence) {
    static const auto before = [] {
      std::array<double, ShapeGrid::size> logs{};
      for (Index node = 0; node < ShapeGrid::size; ++node) {
        at(logs, node) = -2 * std::log1p(std::pow((ShapeGrid::shape(node) - 0.1) / 0.3, 2) / 3);
      }
      return logs;
    }();
    for (Index law = 0; law < size_of(evidence); ++law)
      at(evidence, law) += at(before, law % ShapeGrid::size);
    const double peak = *std::max_element(evidence.begin(), evidence.end());
    ShapeGrid::Table prior{};
    for (Index law = 0; law < size_of(evidence); ++law) {
      if (at(evidence, law) < peak - 12) continue;
      const auto weight = static_cast<float>(std::exp(at(evidence, law) - peak));
      visit(law, [&](Index node, float density) { at(prior, node) += weight * density; });
    }
    const float total = std::accumulate(prior.begin(), prior.end(), 0.0F);
    for (float& value : prior) value = (1 - strays) * value / total + strays / ShapeGrid::size;
    return prior;
  }

  std::vector<Lender> lenders_;  // In the order of their variables.
  std::vector<Evidence> evidence_;
  std::vector<Evidence> sums_ = std::vector<Evidence>(bins + 1);  // For each steepness.
};

/// What a likelihood and a prior say of a shape.
class ShapePosterior {
 public:
  ShapePosterior(const ShapeProfile& profile, const ShapeGrid::Table& prior) : profile_(profile) {
    for (Index node = 0; node < ShapeGrid::size; ++node) {
      total_ += at(weights_, node) = at(prior, node) * at(profile.likelihood(), node);
    }
  }

  /// The mean of a function of the tail. Shapes that have less than `least` of the weight are left
  /// out.
  template <typename Function>
  double mean(Function function, double least = 0) const {
    double sum = 0;
    double weight = 0;
    for (Index node = 0; node < ShapeGrid::size; ++node) {
      if (at(weights_, node) <= least * total_) continue;
      sum += at(weights_, node) * function(profile_.tail(node));
      weight += at(weights_, node);
    }
    return sum / weight;
  }

  double shape() const {
    return mean([](const ParetoTail& tail) { return tail.shape; });
  }

  double variance() const {
    return mean([centre = shape()](const ParetoTail& tail) {
      return (tail.shape - centre) * (tail.shape - centre);
    });
  }

 private:
  const ShapeProfile& profile_;
  ShapeGrid::Table weights_{};
  double total_ = 0;
};

}  // namespace maxpca::detail
