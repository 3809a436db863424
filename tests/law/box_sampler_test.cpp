#include <maxpca/law/drivers/samplers/box_sampler.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

constexpr Index regions = 3;
constexpr Index in_region = 12;

/// Each of three drivers misses one region, so that all regions need any two of them.
detail::Form triangle(const Eigen::Vector3d& strengths, const detail::Response& response) {
  MatrixXd shares = MatrixXd::Zero(regions + 1, regions * in_region);
  for (Index j = 0; j < shares.cols(); ++j) {
    shares.col(j).head(regions) = strengths;
    shares(j % regions, j) = 0;
    shares.col(j) /= shares.col(j).sum();
  }
  return {{Family::gaussian, 0, 1, 0},
          {},
          shares,
          {0, 1, 2},
          std::vector(regions * in_region, &response)};
}

/// The chance that all pass a level, by the midpoint rule over the drivers. The normals are
/// independent.
double by_quadrature(const detail::Form& form, double chance) {
  constexpr double step = 0.2;
  constexpr Index nodes = 130;
  const double latent = form.latent(0, chance);
  const auto node = [&](Index i) { return -3 + step * (static_cast<double>(i) + 0.5); };
  const auto passing = [&](Index region) {  // By the values of its two drivers.
    MatrixXd found(nodes, nodes);
    const Index first = (region + 1) % regions;
    const Index second = (region + 2) % regions;
    for (Index a = 0; a < nodes; ++a) {
      for (Index b = 0; b < nodes; ++b) {
        const double severity = std::max(node(a) + form.log_share(first, region),
                                         node(b) + form.log_share(second, region));
        found(a, b) =
            std::pow(detail::normal_tail(form.normal(region, latent, severity)), in_region) * step *
            detail::gumbel_density(node(a));
      }
    }
    return found;
  };
  return (passing(0) * passing(1) * passing(2)).trace();
}

TEST_CASE("a box that several sets of drivers can bring gets rows from each") {
  const double chance = GENERATE(1e-3, 1e-5);
  const Eigen::Vector3d strengths = GENERATE(Eigen::Vector3d(1, 1, 1), Eigen::Vector3d(1, 0.5, 0.1),
                                             Eigen::Vector3d(0.05, 0.3, 1));
  const detail::Form form = triangle(strengths, detail::Response::of(2, 0.05));
  const std::vector bounds(regions * in_region, detail::Constraint{chance, 0, std::nullopt});
  const detail::BoxSampler sampler(form, bounds, MatrixXd::Identity(form.size(), form.size()));
  detail::Random random(1, detail::Stream::integral);
  detail::BoxSampler::Row row;
  Eigen::VectorXd weights(20000);
  for (double& weight : weights) weight = sampler.draw(random, row);
  CAPTURE(chance, strengths);
  CHECK_THAT(weights.mean(), WithinRel(by_quadrature(form, chance), 0.03));
  // No set is left to a few heavy rows, which would make a short run's error seem too small.
  CHECK(detail::effective_rows(weights) > 0.2 * static_cast<double>(weights.size()));
}

}  // namespace
