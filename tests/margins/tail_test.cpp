#include <maxpca/margins/tail.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("the tail fit agrees with SciPy") {
  // The true shape, then shape and scale from scipy.stats.genpareto.fit(y, floc=0), version 1.10.
  constexpr double cases[][3] = {{-0.4, -0.4311945, 2.0392742},
                                 {0, -0.0337222, 2.0318888},
                                 {0.3, 0.2650631, 2.0242993},
                                 {1.5, 1.4520260, 2.0092042}};
  const double unit = GENERATE(1e-8, 1.0, 1e8);
  for (const auto& [truth, shape, scale] : cases) {
    std::vector<double> excesses;
    for (int i = 1; i <= 200; ++i) {
      const double log_u = std::log(std::fmod(i * 0.6180339887498949, 1));
      excesses.push_back(2 * unit * (truth == 0 ? -log_u : std::expm1(-truth * log_u) / truth));
    }
    const ParetoTail tail = fit_pareto_tail(excesses);
    CHECK(tail.fit == TailFit::likelihood);
    CHECK_THAT(tail.shape, WithinAbs(shape, 1e-6));
    CHECK_THAT(tail.scale, WithinRel(scale * unit, 1e-6));
  }
}

TEST_CASE("a tail that cannot be fitted falls back, and says why") {
  const ParetoTail few = fit_pareto_tail({1, 2, 6});
  CHECK(few.fit == TailFit::too_few);
  CHECK(few.shape == 0);
  CHECK(few.scale == 3);
  CHECK(fit_pareto_tail({1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3}).fit == TailFit::tied);
  CHECK(fit_pareto_tail({91, 92, 93, 94, 95, 96, 97, 98, 99, 100}).fit == TailFit::irregular);
  CHECK_THROWS_WITH(fit_pareto_tail({}), says("at least one"));
  CHECK_THROWS_WITH(fit_pareto_tail({1, 0}), says("positive"));
}

}  // namespace
