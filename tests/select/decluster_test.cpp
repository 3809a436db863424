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

TEST_CASE("a window is a length of time: it spans an absent day, but no long break") {
  const MatrixXd series = Eigen::Vector<double, 7>(1, 2, 9, 8, 3, 4, 7);
  CHECK(distance(decluster(series, 3).events, Eigen::Vector2d(9, 7)) == 0);
  CHECK(distance(decluster(series, 3, {0, 1, 2, 300, 301, 302, 700}).events,
                 Eigen::Vector3d(9, 8, 7)) == 0);
  CHECK(distance(decluster(series, 9, {0, 1, 2, 4, 5, 6, 700}).events, Eigen::Vector2d(9, 7)) == 0);
  CHECK_THROWS_WITH(decluster(series, 3, {0, 1, 2, 2, 3, 4, 5}), says("row 3"));
}

TEST_CASE("every row is in one event and within a window of its peak, so no record is lost") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const MatrixXd series = sample_logistic(12, 1, 200, seed);
    const auto window = static_cast<Index>(1 + seed % 14);
    std::vector<std::int64_t> days;
    for (std::int64_t row = 0; row < 200; ++row)
      days.push_back(seed % 2 == 0 ? row : row + row / 5 * 2);
    const auto day = [&](Index row) { return days[static_cast<std::size_t>(row)]; };
    const auto found = decluster(series, window, days);
    Index next = 0;
    for (const EventWindow& event : found.windows) {
      CHECK(event.first == next);
      CHECK(std::max(day(event.last) - day(event.peak), day(event.peak) - day(event.first)) <
            window);
      next = event.last + 1;
    }
    CHECK(next == 200);
    CHECK(distance(found.events.colwise().maxCoeff(), series.colwise().maxCoeff()) == 0);
  }
}

}  // namespace
