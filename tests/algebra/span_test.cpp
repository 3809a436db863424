#include <maxpca/algebra/max_product.hpp>
#include <maxpca/algebra/span.hpp>

#include "paper/models.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("residuation is the largest solution from below") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    auto random = random_stream(seed);
    const MatrixXd basis = random_matrix(8, 4, random, 0.1);
    const MatrixXd target = random_matrix(8, 1, random);
    const MatrixXd x = residuate(basis, target);
    CHECK((max_product(basis, x) - target).maxCoeff() < 1e-15);
    for (Index l = 0; l < 4; ++l) {
      CHECK((basis.col(l) * x(l) * (1 + 1e-9) - target).maxCoeff() > 0);
    }
    CHECK(in_span(basis, max_product(basis, random_matrix(4, 3, random, 0.3))));
    CHECK_FALSE(in_span(basis, target));
  }
}

TEST_CASE("the paper's matrices have the generators that it states") {
  CHECK(generating_set(paper::a1().transpose()) == std::vector<Index>{0, 1, 2});
  CHECK_FALSE(is_independent(paper::a1().transpose()));
  CHECK(is_independent(paper::a2().transpose()));
  const MatrixXd x = residuate(paper::a1().topRows(3).transpose(), paper::a1().row(4).transpose());
  CHECK(distance(x, Eigen::Vector3d(5. / 9, 8. / 27, 5. / 9)) < 1e-15);
}

TEST_CASE("a generating set is what remains after dropping dependent columns one by one") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    auto random = random_stream(seed);
    // Small whole numbers give many ties, multiples and zero columns.
    const MatrixXd vectors = (4 * random_matrix(3, 12, random, 0.2)).array().floor();
    MatrixXd rest = vectors;
    std::vector<Index> expected;
    for (Index k = 11; k >= 0; --k) {
      rest.col(k).setZero();
      if (in_span(rest, vectors.col(k))) continue;
      rest.col(k) = vectors.col(k);
      expected.insert(expected.begin(), k);
    }
    CHECK(generating_set(vectors) == expected);
  }
}

TEST_CASE("the span's tolerance is relative") {
  const double scale = GENERATE(1e-200, 1.0, 1e200);
  const Eigen::Vector2d basis(1, 2);
  const Eigen::Vector2d near(scale, 2 * scale * (1 + 1e-6));
  CHECK_FALSE(in_span(basis, near));
  CHECK(in_span(basis, near, 1e-5));
  CHECK_THROWS_WITH(in_span(basis, near, -1), says("tolerance"));
  CHECK_THROWS_WITH(in_span(basis, Eigen::Vector3d::Ones()), says("2 rows, got 3"));
}

}  // namespace
