#include <maxpca/algebra/max_product.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEMPLATE_TEST_CASE("every kernel equals a plain loop at awkward sizes", "", float, double) {
  auto random = random_stream(1);
  for (const Index rows : {1, 3, 8, 31, 32, 33, 64, 65, 130}) {
    for (const Index terms : {1, 2, 17, 1025}) {
      for (const Index columns : {1, 2, 5, 6, 7, 11, 13}) {
        const Matrix<TestType> a = random_matrix(rows, terms, random, 0.2).cast<TestType>();
        const Matrix<TestType> b = random_matrix(terms, columns, random, 0.2).cast<TestType>();
        const Matrix<TestType> expected = plain_product(a, b);
        for (const auto isa : available_isas()) {
          CAPTURE(rows, terms, columns, isa);
          REQUIRE((detail::unchecked_product<TestType>(a, b, isa) == expected));
        }
      }
    }
  }
}

TEST_CASE("the product takes any Eigen expression") {
  using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  auto random = random_stream(2);
  const MatrixXd a = random_matrix(9, 7, random);
  const MatrixXd b = random_matrix(7, 5, random);
  const MatrixXd ab = plain_product(a, b);
  CHECK(distance(max_product(RowMajor(a), RowMajor(b)), ab) == 0);
  CHECK(distance(max_product(Eigen::Matrix<double, 9, 7>(a), b.array()), ab) == 0);
  CHECK(distance(max_product(Eigen::Map<const MatrixXd>(a.data(), 9, 7), b), ab) == 0);
  CHECK(distance(max_product(a.middleRows(2, 4), b.rightCols(2)), ab.block(2, 3, 4, 2)) == 0);
  CHECK(distance(max_product(a.row(3), b), ab.row(3)) == 0);
  CHECK(distance(max_product(a, RowMajor(b).col(1)), ab.col(1)) == 0);
  CHECK(distance(max_product(b.transpose(), a.transpose()), ab.transpose()) == 0);
  CHECK(distance(max_product(2 * a, b), 2 * ab) == 0);
  CHECK(distance(max_product(MatrixXd(3, 0), MatrixXd(0, 2)), MatrixXd::Zero(3, 2)) == 0);
}

TEST_CASE("the product obeys the semiring laws") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    auto random = random_stream(seed);
    const Index n = 1 + random.below(40);
    const MatrixXd a = random_matrix(1 + random.below(40), n, random, 0.3);
    const MatrixXd b = random_matrix(n, n, random, 0.3);
    const MatrixXd c = random_matrix(n, n, random, 0.3);
    const MatrixXd ab = max_product(a, b);
    CHECK(distance(max_product(ab, c), max_product(a, max_product(b, c))) < 1e-15);
    CHECK(distance(max_product(a, b.cwiseMax(c)), ab.cwiseMax(max_product(a, c))) == 0);
    CHECK(distance(max_product(a, MatrixXd::Identity(n, n)), a) == 0);
    CHECK(max_product(a, MatrixXd::Zero(n, n)).maxCoeff() == 0);
  }
}

TEMPLATE_TEST_CASE("every kernel's check finds a bad entry wherever it is", "", float, double) {
  using Limits = std::numeric_limits<TestType>;
  for (const auto isa : available_isas()) {
    for (Index cell = 0; cell < 70; ++cell) {
      Matrix<TestType> a = Matrix<TestType>::Constant(36, 2, Limits::max());
      const auto check = [&](TestType value) {
        a(cell % 35, cell / 35) = value;
        detail::check_factor<TestType>(a.topRows(35), "a", isa);
      };
      CHECK_NOTHROW(check(-TestType{0}));
      CHECK_THROWS(check(-Limits::denorm_min()));
      CHECK_THROWS(check(Limits::infinity()));
      CHECK_THROWS(check(Limits::quiet_NaN()));
    }
  }
}

TEST_CASE("the product states the rule that an argument breaks") {
  MatrixXd a = MatrixXd::Ones(2, 3);
  CHECK_THROWS_WITH(max_product(a, a), says("got 2 x 3 and 2 x 3"));
  a(1, 2) = GENERATE(-1.0, double{NAN}, HUGE_VAL);
  CHECK_THROWS_WITH(max_product(a, MatrixXd::Ones(3, 1)),
                    says("finite and non-negative") && says("row 1, column 2"));
}

}  // namespace
