#include <numeric>

#include <maxpca/fit/detail/descent.hpp>
#include <maxpca/fit/loss.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

struct Problem {
  SpectralMeasure<double> measure;
  detail::Factors factors;
};

Problem random_problem(std::uint64_t seed) {
  auto random = random_stream(seed + 99);
  const Index variables = 2 + random.below(70);
  const Index rank = 1 + random.below(std::min<Index>(variables, 14));
  const Index atoms = 5 + random.below(300);
  return {random_measure(atoms, variables, seed, seed % 2 == 0 ? 0 : 0.2),
          {random_matrix(variables, rank, random), random_matrix(rank, variables, random)}};
}

TEST_CASE("the loss equals the plain one, whatever the components' order and scale") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto [measure, factors] = random_problem(seed);
    const auto& [b, w] = factors;
    const auto expected = WithinRel(plain_loss(measure, b, w), 1e-12);
    const Eigen::VectorXd scales = Eigen::VectorXd::LinSpaced(b.cols(), 0.1, 7);
    CHECK_THAT(reconstruction_error(measure, b, w), expected);
    CHECK_THAT(reconstruction_error(measure, Model<double>(b, w)), expected);
    CHECK_THAT(reconstruction_error(measure, b.rowwise().reverse(), w.colwise().reverse()),
               expected);
    CHECK_THAT(reconstruction_error(measure, b * scales.asDiagonal(),
                                    scales.cwiseInverse().asDiagonal() * w),
               expected);
    CHECK(distance(reconstruction_error_by_variable(measure, 0 * b, w), measure.scales()) < 1e-12);
  }
}

TEST_CASE("the subgradient equals finite differences") {
  const auto measure = random_measure(30, 6, 1, GENERATE(0.0, 0.3));
  auto random = random_stream(5);
  MatrixXd b = random_matrix(6, 3, random);
  MatrixXd w = random_matrix(3, 6, random);
  const auto slopes = reconstruction_subgradient(measure, b, w);
  const auto difference = [&](double& entry) {
    const double before = plain_loss(measure, b, w);
    entry += 1e-7;
    const double after = plain_loss(measure, b, w);
    entry -= 1e-7;
    return WithinAbs((after - before) / 1e-7, 1e-5);
  };
  for (Index cell = 0; cell < b.size(); ++cell) {
    CHECK_THAT(slopes.decoder(cell), difference(b(cell)));
    CHECK_THAT(slopes.encoder(cell), difference(w(cell)));
  }
}

/// The derivative of the loss with ℓ_q norms along `direction`, in the entries' logarithms. For q =
/// 1 it is that of the true loss.
double plain_slope(const detail::Tiles& tiles, const MatrixXd& model, const MatrixXd& direction,
                   double q) {
  const Index rank = model.cols() / 2;
  const auto product = [q](const MatrixXd& a, const MatrixXd& b) -> MatrixXd {
    if (q == 1) return plain_product(a, b);
    return (a.array().pow(q).matrix() * b.array().pow(q).matrix()).array().pow(1 / q);
  };
  const auto loss = [&](double step) {
    const MatrixXd moved = model.array() * (step * direction).array().exp();
    double sum = 0;
    for (Index t = 0; t < tiles.count(); ++t) {
      const detail::Tile tile = tiles[t];
      const MatrixXd a =
          Eigen::MatrixXf::Map(tile.atoms, tile.width, tile.variables).cast<double>();
      const MatrixXd y =
          product(product(a.cwiseMax(0), moved.leftCols(rank)), moved.rightCols(rank).transpose());
      for (Index cell = 0; cell < a.size(); ++cell) {
        const double weight = tile.weights[cell % tile.width] * tile.importance[cell / tile.width];
        const double miss = std::abs(y(cell) - a(cell));  // Huberised at 0.1.
        if (a(cell) >= 0) sum += weight * (miss < 0.1 ? 5 * miss * miss : miss - 0.05);
      }
    }
    return sum;
  };
  return (loss(1e-8) - loss(-1e-8)) / 2e-8;
}

double kernel_slope(const detail::Tiles& tiles, const MatrixXd& model, const MatrixXd& direction,
                    int squarings, detail::Isa isa) {
  const Index rank = model.cols() / 2;
  const Eigen::MatrixXf powers = model.array().pow(1 << squarings).cast<float>();
  Eigen::MatrixXf gradient = 0 * powers;
  Eigen::MatrixXf codes(tiles.width(), 2 * rank);
  Eigen::MatrixXf raised(tiles.width(), tiles.stride());
  for (Index t = 0; t < tiles.count(); ++t) {
    const detail::Pass pass{tiles[t], rank, powers.data(), codes.data()};
    detail::dispatch(isa, [&](auto tag) {
      raise(tag, pass.tile.atoms, raised.size(), squarings, raised.data());
      add_gradient(tag, pass, raised.data(), {squarings, 10}, gradient.data());
    });
  }
  if (squarings > 0) gradient.array() *= powers.array();
  return gradient.cast<double>().cwiseProduct(direction).sum();
}

TEST_CASE("the fast objective and its gradients equal the plain ones on every instruction set") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    auto [measure, factors] = random_problem(seed);
    factors.decoder *= 0.6;
    detail::Workers workers(1);
    const detail::Tiles tiles(measure, workers);
    const auto packed = tiles.pack(factors);
    const MatrixXd model =
        Eigen::MatrixXf::Map(packed.data(), tiles.stride(), 2 * factors.rank()).cast<double>();
    auto random = random_stream(seed);
    const MatrixXd direction = random_matrix(model.rows(), model.cols(), random);
    detail::Monitor monitor({});
    for (const auto isa : available_isas()) {
      const auto errors = detail::Descent(tiles, packed, workers, monitor, isa).errors();
      CHECK_THAT(std::accumulate(errors.begin(), errors.end(), 0.0),
                 WithinRel(plain_loss(measure, factors.decoder, factors.encoder), 1e-5));
    }
    for (int squarings = 0; squarings <= 4; ++squarings) {
      const double expected = plain_slope(tiles, model, direction, 1 << squarings);
      for (const auto isa : available_isas()) {
        CAPTURE(seed, squarings, isa);  // AVX2's roots have 11 bits, and the slopes are about 1.
        CHECK_THAT(kernel_slope(tiles, model, direction, squarings, isa),
                   WithinAbs(expected, 2e-3 * std::max(1.0, std::abs(expected))));
      }
    }
  }
}

}  // namespace
