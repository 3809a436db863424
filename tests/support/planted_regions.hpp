#pragma once

// A law of many variables that is set, not learned, and its chances by plain quadrature.

#include <cmath>
#include <vector>

#include "support/planted_drivers.hpp"

namespace support {

/// Eight regions of equally many variables. Each variable has a share in the common driver, one in
/// its region's, and a local one.
struct PlantedRegions {
  static constexpr Index regions = 8;
  static constexpr double of_all = 0.1;
  static constexpr double of_region = 0.6;
  static constexpr double local = 0.3;

  Index size;  ///< Of a region.
  PlantedDrivers response;

  /// In its record, each variable follows the anchors of its region.
  maxpca::DataModel model(double pattern = 0) const {
    constexpr Index rows = 400;
    auto random = random_stream(1);
    MatrixXd data(rows, regions * size);
    for (Index i = 0; i < rows; ++i) {
      double regional = 0;
      for (Index k = 0; k < data.cols(); ++k) {
        if (k % size == 0) regional = random.normal();
        data(i, k) = regional + 0.3 * random.normal();
      }
    }
    const std::vector<Index> all = maxpca::detail::all_indices(data.cols());
    maxpca::DataModel fitted = model_with_law(data, {{all, {}, {{}}}});

    maxpca::detail::GroupDrivers group{{}, MatrixXd::Zero(regions, 1), {0}, {}, {}};
    group.patterns(0) = 1;
    MatrixXd shares = MatrixXd::Zero(regions, regions + 2);
    for (Index r = 0; r < regions; ++r) {
      group.anchors.push_back(r * size);
      group.leaders.push_back(r * size);
      shares(r, 0) = of_all;
      shares(r, r + 1) = of_region;
      shares(r, regions + 1) = local;
    }
    group.fits.push_back({1, pattern, response.common, Eigen::VectorXd::Constant(1, 3), shares,
                          Eigen::VectorXd::Constant(regions, response.lift),
                          Eigen::VectorXd::Constant(regions, response.scale),
                          maxpca::detail::all_indices(regions + 1)});
    fitted.law = maxpca::JointLaw(fitted.law->record(), fitted.law->groups(), {group});
    return fitted;
  }

  /// That the passed levels of a chance count for `needed`, where each in the first region counts
  /// for `first_weight`. Given the common driver and the common normal, regions are independent.
  double count_tail(Index needed, double chance, Index first_weight = 1) const {
    constexpr double step = 0.25;
    constexpr Index nodes = 128;
    constexpr double least = -5;
    const double latent = response.level(chance);
    const auto mass = [&](Index node, double share) {
      const double value = least + step * static_cast<double>(node) - std::log(share);
      return PlantedDrivers::gumbel_mass(value - step / 2, value + step / 2);
    };
    const auto below = [&](Index node, double share) {
      return PlantedDrivers::gumbel_cdf(least + step * (static_cast<double>(node) + 0.5) -
                                        std::log(share));
    };
    double sum = 0;
    for (double common = -5; common < 8; common += step) {
      // These two add up what a larger local or regional driver brings.
      double by_local = 0;
      Eigen::VectorXd by_region = Eigen::VectorXd::Zero(size + 1);
      for (Index node = nodes; node-- > 0;) {
        const double limit =
            latent * std::exp(-response.scale * (least + step * static_cast<double>(node))) -
            response.lift / response.scale;
        const double own = plain_normal_tail((limit - std::sqrt(response.common) * common) /
                                             std::sqrt(1 - response.common));
        const Eigen::VectorXd counts = binomial(by_local + below(node, local) * own);
        const Eigen::VectorXd region = by_region + below(node, of_region) * counts;
        sum += step * std::exp(-common * common / 2) / std::sqrt(2 * maxpca::detail::pi) *
               mass(node, of_all) * tail_of_regions(region, needed, first_weight);
        by_local += mass(node, local) * own;
        by_region += mass(node, of_region) * counts;
      }
    }
    return sum;
  }

 private:
  Eigen::VectorXd binomial(double chance) const {
    Eigen::VectorXd law(size + 1);
    double ways = 1;
    for (Index k = 0; k <= size; ++k) {
      law(k) = ways * std::pow(chance, k) * std::pow(std::max(0.0, 1 - chance), size - k);
      ways *= static_cast<double>(size - k) / static_cast<double>(k + 1);
    }
    return law;
  }

  /// It follows the law of the count up to `needed`, which stands for all larger ones too.
  double tail_of_regions(const Eigen::VectorXd& region, Index needed, Index first_weight) const {
    std::vector<double> law{1};
    for (Index r = 0; r < regions; ++r) {
      const Index weight = r == 0 ? first_weight : 1;
      const auto last = static_cast<std::size_t>(needed);
      std::vector<double> next(
          std::min(last + 1, law.size() + static_cast<std::size_t>(weight * size)));
      for (std::size_t before = 0; before < law.size(); ++before) {
        for (Index k = 0; k <= size; ++k)
          next[std::min(last, before + static_cast<std::size_t>(weight * k))] +=
              law[before] * region(k);
      }
      law = std::move(next);
    }
    return law.back();
  }
};

}  // namespace support
