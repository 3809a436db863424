#include <maxpca/fit/detail/polish.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("the line search finds the minimum that a fine grid finds") {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    auto random = random_stream(seed);
    const MatrixXd terms = random_matrix(20, 4, random, 0.1);  // Weight, rest, slope, target.
    const auto value = [&](double t) {
      return terms.col(0).dot((terms.col(1).cwiseMax(t * terms.col(2)) - terms.col(3)).cwiseAbs());
    };
    detail::LineSearch line;
    line.begin(1, 100);  // The window is 0 to 2.1.
    for (Index j = 0; j < 20; ++j) line.add(terms(j, 0), terms(j, 1), terms(j, 2), terms(j, 3));
    double least = HUGE_VAL;
    for (int step = 0; step <= 2100; ++step) least = std::min(least, value(step / 1000.0));
    CHECK(value(line.minimum(0)) <= least + 1e-12);
  }
}

TEST_CASE("sweeps lower the loss, and clearing idle entries leaves it as it is") {
  const auto measure = random_measure(25, 12, 1, GENERATE(0.0, 0.3));
  auto random = random_stream(7);
  detail::Workers workers(1);
  detail::Polish<double> polish(
      measure, {random_matrix(12, 3, random), random_matrix(3, 12, random)}, workers);
  const auto loss = [&] {
    return plain_loss(measure, polish.factors().decoder, polish.factors().encoder);
  };
  const double start = loss();
  polish.sweep_decoder();
  const double after_decoder = loss();
  polish.sweep_encoder(detail::all_indices(12));
  const double after_encoder = loss();
  polish.clear_idle_entries();
  CHECK(after_decoder < start);
  CHECK(after_encoder < after_decoder);
  CHECK_THAT(loss(), WithinRel(after_encoder, 1e-14));
  CHECK(polish.factors().encoder.minCoeff() == 0);
}

}  // namespace
