#pragma once

// A law with two drivers that is set, not learned, and its chances by plain quadrature and plain
// simulation.

#include <algorithm>
#include <cmath>
#include <vector>

#include "support/catalogues.hpp"

namespace support {

struct PlantedDrivers {
  double lift;
  double scale;
  double common = 0;  ///< The correlation of all normals.

  /// Two rivers of two gauges each, and two gauges below both. The last column is local.
  MatrixXd shares{{0.9, 0, 0.1}, {0.9, 0, 0.1}, {0, 0.8, 0.2},
                  {0, 0.8, 0.2}, {0.5, 0.5, 0}, {0.3, 0.3, 0.4}};

  /// With a `weight` below 1, the other rows follow a logistic law.
  maxpca::DataModel model(double weight = 1) const {
    const maxpca::Dependence logistic{maxpca::Family::logistic, 0.6, 0, 0};
    const std::vector<Index> all{0, 1, 2, 3, 4, 5};
    maxpca::DataModel fitted = model_with_law(maxpca::sample_logistic(6, 1, 400).array().pow(0.3),
                                              {{all, logistic, {{logistic}}}});
    const maxpca::detail::DriverFit fit{weight,
                                        0,
                                        common,
                                        Eigen::VectorXd::Ones(1),
                                        shares,
                                        Eigen::VectorXd::Constant(6, lift),
                                        Eigen::VectorXd::Constant(6, scale),
                                        {0, 1}};
    fitted.law = maxpca::JointLaw(fitted.law->record(), fitted.law->groups(),
                                  {{all, MatrixXd::Identity(6, 1), {0, 2}, {fit}, {}}});
    return fitted;
  }

  /// That the latent value passes a level, at a severity.
  double passing(double level, double severity) const {
    return plain_normal_tail(level * std::exp(-scale * severity) - lift / scale);
  }

  static double gumbel_cdf(double x) { return std::exp(-std::exp(-x)); }
  static double gumbel_mass(double from, double to) {
    return from > 0 ? std::expm1(-std::exp(-to)) - std::expm1(-std::exp(-from))
                    : gumbel_cdf(to) - gumbel_cdf(from);
  }

  /// The same where the severity is the larger of a local driver with a share, and of each of some
  /// severities that rise by a step.
  Eigen::VectorXd passing(double level, double first, double step, Index count,
                          double local_share) const {
    constexpr int parts = 5;
    const double shift = std::log(local_share);
    Eigen::VectorXd found(count);
    double beyond = 0;
    for (Index node = count; node-- > 0;) {
      const double shared = first + step * static_cast<double>(node);
      for (int part = 0; part < parts && local_share > 0; ++part) {
        const double m = shared + step * part / parts;
        beyond +=
            gumbel_mass(m - shift, m + step / parts - shift) * passing(level, m + step / parts / 2);
      }
      found(node) = beyond + gumbel_cdf(shared - shift) * passing(level, shared);
    }
    return found;
  }

  double level(double chance) const {
    const auto at = [&](double x) { return lift / scale + std::sinh(x); };
    double low = -60;
    double high = 60;
    for (int step = 0; step < 40; ++step) {
      const double middle = (low + high) / 2;
      (passing(at(middle), -5, 0.1, 1000, 1)(0) > chance ? low : high) = middle;
    }
    return at(low);
  }

  /// That `needed` of some variables pass the level of a chance. The normals must be independent.
  double count_tail(const std::vector<Index>& variables, int needed, double chance) const {
    constexpr double step = 0.1;
    const double latent = level(chance);
    std::vector<double> nodes;
    for (double x = -3.5; x < std::min(105.0, 14 - needed * std::log(chance)); x += step)
      nodes.push_back(x);
    // A variable's chance follows from the larger driver, so it is the larger of those by each.
    std::vector<MatrixXd> by_driver;
    for (const Index k : variables) {
      MatrixXd& table = by_driver.emplace_back(MatrixXd::Zero(static_cast<Index>(nodes.size()), 2));
      for (const Index l : {0, 1}) {
        if (shares(k, l) == 0) continue;
        table.col(l) =
            passing(latent, nodes[0] + std::log(shares(k, l)), step, table.rows(), shares(k, 2));
      }
    }
    double sum = 0;
    std::vector<double> exactly;
    for (std::size_t a = 0; a < nodes.size(); ++a) {
      for (std::size_t b = 0; b < nodes.size(); ++b) {
        exactly.assign(variables.size() + 1, 0);
        exactly[0] = 1;
        for (const MatrixXd& table : by_driver) {
          const double own =
              std::max(table(static_cast<Index>(a), 0), table(static_cast<Index>(b), 1));
          for (std::size_t c = variables.size(); c > 0; --c)
            exactly[c] = exactly[c] * (1 - own) + exactly[c - 1] * own;
          exactly[0] *= 1 - own;
        }
        const double weight = gumbel_mass(nodes[a] - step / 2, nodes[a] + step / 2) *
                              gumbel_mass(nodes[b] - step / 2, nodes[b] + step / 2);
        for (auto c = static_cast<std::size_t>(needed); c < exactly.size(); ++c)
          sum += weight * exactly[c];
      }
    }
    return sum;
  }

  /// Rows of the latent values.
  MatrixXd sample(Index rows, std::uint64_t seed) const {
    maxpca::detail::Random random = random_stream(seed);
    MatrixXd values(rows, 6);
    for (Index i = 0; i < rows; ++i) {
      const double first = 1 / random.exponential();
      const double second = 1 / random.exponential();
      const double all = std::sqrt(common) * random.normal();
      for (Index k = 0; k < 6; ++k) {
        const double largest = std::max(
            {shares(k, 0) * first, shares(k, 1) * second, shares(k, 2) / random.exponential()});
        values(i, k) = std::pow(largest, scale) *
                       (all + std::sqrt(1 - common) * random.normal() + lift / scale);
      }
    }
    return values;
  }
};

}  // namespace support
