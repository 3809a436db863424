#include <algorithm>
#include <vector>

#include <maxpca/margins/ranks.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("ranks give the paper's scales, and ties share the highest") {
  const Eigen::Vector4d data(3, -1, 3, 7);  // Ranks 3, 1, 3, 4.
  CHECK(distance(to_pareto(data), Eigen::Vector4d(2, 1, 2, 4)) == 0);
  const Eigen::Vector4d frechet = -1 / (Eigen::Array4d(3, 1, 3, 4) / 5).log();
  CHECK(distance(to_frechet(data), frechet) < 1e-14);
  CHECK(distance(to_pareto(data.cast<float>()).cast<double>(), Eigen::Vector4d(2, 1, 2, 4)) == 0);
}

TEST_CASE("ranks equal a count of the values that are not larger") {
  const Index rows = GENERATE(1, 2, 50, 700, 3000, 8200);
  auto random = random_stream(3);
  MatrixXd data = random_matrix(rows, 3, random, 0.2).array() - 0.2;
  data.col(1) = (20 * data.col(1)).array().round();  // Ties, with both 0 and -0.
  data.col(2) = 1 + 1e-13 * data.col(2).array();
  MatrixXd expected = data;
  for (Index k = 0; k < data.cols(); ++k) {
    std::vector<double> sorted(&data(0, k), &data(0, k) + rows);
    std::sort(sorted.begin(), sorted.end());
    for (Index i = 0; i < rows; ++i) {
      const Index larger =
          sorted.end() - std::upper_bound(sorted.begin(), sorted.end(), data(i, k));
      expected(i, k) = static_cast<double>(rows) / static_cast<double>(larger + 1);
    }
  }
  CHECK(distance(to_pareto(data), expected) == 0);
  CHECK(to_frechet(data).allFinite());  // No probability is 0 or 1.
}

TEST_CASE("a gap is an error unless asked for, and is never ranked") {
  const Eigen::Vector4d data(5, NAN, 1, 9);
  CHECK_THROWS_WITH(to_pareto(data), says("NaN at row 1, column 0"));
  CHECK(distance(to_pareto(data, Missing::mask), Eigen::Vector4d(1.5, NAN, 1, 3)) == 0);
  CHECK_THROWS_WITH(to_pareto(Eigen::Vector2d(1, HUGE_VAL), Missing::mask), says("inf at row 1"));
}

TEST_CASE("a long column is ranked by counting, whatever its signs, sizes and ties") {
  auto random = random_stream(1);
  Eigen::VectorXd column(1000);
  for (Index i = 0; i < column.size(); ++i) {
    const double sizes[] = {0, 1 + 1e-12 * random.uniform(),
                            std::exp(1400 * random.uniform() - 730),
                            std::floor(5 * random.uniform())};
    column(i) = (random.below(2) == 0 ? 1 : -1) * sizes[i % 4];
  }
  const MatrixXd pareto = to_pareto(column);
  Index wrong = 0;
  for (Index i = 0; i < column.size(); ++i) {
    wrong += pareto(i) != 1000 / static_cast<double>(1 + (column.array() > column(i)).count());
  }
  CHECK(wrong == 0);
}

}  // namespace
