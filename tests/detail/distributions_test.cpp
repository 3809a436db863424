#include <maxpca/detail/student.hpp>

#include "support/catch.hpp"

// The expected values are those of SciPy 1.17's norm, t and gamma.
namespace {

using namespace maxpca;

TEST_CASE("the normal tail and its inverse hold far out") {
  const auto [chance, level] = GENERATE(table<double, double>({{0.975, -1.959963984540054},
                                                               {0.4, 0.2533471031357997},
                                                               {0.05, 1.6448536269514729},
                                                               {1e-05, 4.264890793922825},
                                                               {1e-12, 7.034483825301131},
                                                               {1e-30, 11.464024688443613},
                                                               {1e-200, 30.20559417957964}}));
  CHECK_THAT(detail::normal_level(chance), WithinRel(level, 1e-14));
  CHECK_THAT(detail::normal_tail(level), WithinRel(chance, 1e-11));
}

TEST_CASE("Student's tail and its inverse hold far out") {
  const auto [freedom, level, chance] =
      GENERATE(table<double, double, double>({{1, -2.0, 0.8524163823495667},
                                              {1, 1e+29, 3.183098861837907e-30},
                                              {2.5, 0.3, 0.39367118574759863},
                                              {2.5, 10000000000.0, 7.193397190831722e-26},
                                              {4, 7.0, 0.0010960649033464694},
                                              {30, 3.0, 0.0026949820328259727},
                                              {30, 400.0, 8.965342717309365e-58},
                                              {1000, 11.0, 5.996448831555561e-27}}));
  CHECK_THAT(detail::student_tail(level, freedom), WithinRel(chance, 1e-10));
  CHECK_THAT(detail::student_level(chance, freedom), WithinRel(level, 1e-9));
}

TEST_CASE("the gamma law's normal scores hold in both tails") {
  const auto [shape, x, score] =
      GENERATE(table<double, double, double>({{0.5, 1e-60, -11.453562624964153},
                                              {0.5, 0.2, -0.06795496226471917},
                                              {0.5, 70.0, 11.773846006203742},
                                              {2, 3.5, 1.098980776876007},
                                              {40, 8.0, -7.989384214344864},
                                              {500, 480.0, -0.891680988730842},
                                              {500, 800.0, 11.415868062294155}}));
  CHECK_THAT(detail::gamma_score(x, shape), WithinRel(score, 1e-10));
}

TEST_CASE("a cut normal law has the half-normal's moments, on either side") {
  for (const double side : {1.0, -1.0}) {
    const detail::CutNormal half(side > 0 ? 0 : -HUGE_VAL, side > 0 ? HUGE_VAL : 0);
    CHECK(half.mass() == 0.5);
    CHECK_THAT(half.moments().mean, WithinRel(side * std::sqrt(2 / detail::pi), 1e-14));
    CHECK_THAT(half.moments().variance, WithinRel(1 - 2 / detail::pi, 1e-14));
    CHECK_THAT(half.quantile(0.5 + side * 0.45), WithinRel(side * 1.959963984540054, 1e-13));
  }
  CHECK(detail::CutNormal(1, 1).mass() == 0);
  CHECK(detail::CutNormal(HUGE_VAL, HUGE_VAL).mass() == 0);
}

}  // namespace
