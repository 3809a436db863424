#include <maxpca/law/severity/score_map.hpp>

#include "support/catch.hpp"

namespace {

using namespace maxpca;

const std::vector<Dependence> severities = {{Family::student, 1},      {Family::student, 1000},
                                            {Family::logistic, 0.05},  {Family::logistic, 0.7},
                                            {Family::logistic, 0.998}, {Family::inverted, 0.3},
                                            {Family::inverted, 0.95}};

TEST_CASE("over all severities, a latent level is passed with its chance") {
  const detail::Severity severity(GENERATE(from_range(severities)));
  for (const double chance : {0.9, 0.01, 1e-10, 1e-30}) {
    const double level = severity.latent_level(chance);
    double sum = 0;
    for (int step = -6500; step <= 6500; ++step) {
      const double v = step / 500.0;
      sum += detail::normal_density(v) *
             detail::normal_tail(severity.normal(level, severity.effect(v)));
    }
    CHECK_THAT(sum / 500, WithinRel(chance, 1e-3));
  }
}

TEST_CASE("the normal that just reaches a level is given that level's score") {
  const Dependence dependence = GENERATE(from_range(severities));
  const detail::Severity severity(dependence);
  const detail::ScoreMap scores(dependence);
  for (const double score : {-1.0, 0.5, 3.0}) {
    const double v = score / 2;
    double z =
        severity.normal(severity.latent_level(detail::normal_tail(score)), severity.effect(v));
    if (std::abs(z) > 15) continue;  // No draw comes near.
    scores.apply(v, {&z, 1});
    CHECK_THAT(z, WithinAbs(score, 3e-4));
  }
}

}  // namespace
