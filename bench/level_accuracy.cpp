// Measures the figures of return levels that docs/accuracy.md states for simulated data.

#include <cstdio>
#include <exception>
#include <tuple>
#include <utility>
#include <vector>

#include "support/tails.hpp"

namespace {

using namespace support;

void level_study() {
  for (const bool lone : {false, true}) {
    std::printf("%s tails\n", lone ? "lone" : "pooled");
    for (const double shape : {0.35, -0.2}) {
      std::printf("  two kinds, shape %g: the median level is %.2f of the truth\n", shape,
                  median_level_ratio(two_kinds(), shape, 50, lone));
    }
    for (const double shape : {-0.1, 0.1, 0.2, 0.35}) {
      std::printf("  shape %g: a record cut to a fifth moves its level by %.1f%%\n", shape,
                  100 * move_of_cut_record(shape, 40, lone));
    }
  }
}

void level_coverage_study() {
  std::vector<double> spread;
  spread.reserve(15);
  for (int k = 0; k < 15; ++k) spread.push_back(-0.11 + 0.03 * k);
  for (const auto& [title, shapes] :
       {std::pair{"equal", std::vector(15, 0.15)}, std::pair{"spread", spread},
        std::pair{"two kinds of", two_kinds()}}) {
    for (const double correlation : {0.0, 0.9}) {
      const Coverage pooled = level_coverage(shapes, correlation, 100);
      const Coverage lone = level_coverage(shapes, correlation, 100, true);
      std::printf("%s shapes, correlation %g: pooled %.0f%% (%.2f), lone %.0f%% (%.2f)\n", title,
                  correlation, 100 * pooled.held, pooled.width, 100 * lone.held, lone.width);
    }
  }
}

void side_study() {
  std::vector<double> storms;
  std::vector<double> positions;
  for (std::uint64_t seed = 1; seed <= 21; ++seed) {
    storms.push_back(GustySeries::period_ratio(10, seed));
    positions.push_back(short_position_ratio(seed));
  }
  for (auto [title, ratios] :
       {std::pair{"a 10-year storm", storms}, std::pair{"a short position", positions}}) {
    std::sort(ratios.begin(), ratios.end());
    std::printf("%s: %.2f of the truth, and from %.2f to %.2f in four samples of five\n", title,
                ratios[10], ratios[2], ratios[18]);
  }
}

void alarm_study() {
  for (const auto& [rows, variables, samples] :
       {std::tuple<Index, Index, std::uint64_t>{300, 5, 400},
        {3000, 3, 400},
        {3000, 30, 200},
        {20'000, 10, 100},
        {1000, 1000, 60}}) {
    const auto percent = [&, n = rows, d = variables, count = samples](int freedom, auto change) {
      return 100 * share_of_alarms(count, [&](std::uint64_t seed) -> MatrixXd {
               return elliptical_sample(n, d, 0.3, freedom, seed).unaryExpr(change);
             });
    };
    const auto same = [](double z) { return z; };
    std::printf("%td rows of %td: false alarms in %.1f%% (normal), %.1f%% (Student), ", rows,
                variables, percent(0, same), percent(4, same));
    std::printf("%.1f%% (lognormal), %.1f%% (Pareto)\n",
                percent(0, [](double z) { return std::exp(z); }),
                percent(0, [](double z) { return pareto_level(0.2, plain_normal_tail(z)); }));
  }
}

}  // namespace

int main() try {
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  level_study();
  level_coverage_study();
  side_study();
  alarm_study();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
