#include <maxpca/select/decluster.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("a window gathers peaks that reach the gauges on different days") {
  const MatrixXd series{{1, 1}, {2, 3}, {9, 2}, {3, 8}, {1.5, 1.5}, {4, NAN}, {7, NAN}, {2.5, NAN}};
  const Declustered<double> found = decluster(series, 3);
  REQUIRE(found.windows.size() == 2);
  CHECK(distance(found.events.topRows(1), MatrixXd{{9, 8}}) == 0);
  CHECK(distance(found.events.bottomRows(1), MatrixXd{{7, NAN}}) == 0);
  CHECK(found.windows[1].peak == 6);
}

TEST_CASE("no window spans a break in the dates") {
  const MatrixXd series = Eigen::Vector<double, 7>(1, 2, 9, 8, 3, 4, 7);
  CHECK(distance(decluster(series, 3).events, Eigen::Vector2d(9, 7)) == 0);
  CHECK(distance(decluster(series, 3, {0, 1, 2, 300, 301, 302, 700}).events,
                 Eigen::Vector3d(9, 8, 7)) == 0);
  CHECK_THROWS_WITH(decluster(series, 3, {0, 1, 2, 2, 3, 4, 5}), says("row 3"));
}

TEST_CASE("windows are whole and apart, and hold each variable's record") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const MatrixXd series = sample_logistic(1, 1, 200, seed);
    const auto window = static_cast<Index>(1 + seed % 9);
    const auto found = decluster(series, window);
    Index free_from = 0;
    for (const EventWindow& event : found.windows) {
      CHECK(event.last - event.first + 1 == window);
      CHECK(event.first >= free_from);
      CHECK(event.first - free_from < window);
      free_from = event.last + 1;
    }
    CHECK(found.events.maxCoeff() == series.maxCoeff());
  }
}

}  // namespace
