#include <maxpca/fit/fit.hpp>
#include <maxpca/select/rank.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("an elbow is a drop that is several times every later one") {
  const auto elbow = [](const std::vector<double>& losses, Index first = 1) {
    return detail::find_elbow(losses, first, 20, 20).rank.value_or(0);
  };
  CHECK(elbow({12, 8, 4, 3.5, 3}) == 3);
  CHECK(elbow({12, 8, 4, 3.5, 3}, 5) == 7);
  CHECK(elbow({12, 8, 0.01}) == 3);  // Nothing is left for a later rank to gain.
  CHECK(elbow({12, 0.01, 0.001, 0.00099, 0.00098}) == 2);  // Ratios of noise do not count.
  CHECK(elbow({12, 11, 10, 9, 8}) == 0);                   // The first drop is always the largest.
  CHECK(elbow({12, 10, 9.9, 8, 7}) == 0);                  // One poor fit makes no elbow.
  CHECK(elbow({1, 0.95, 0.9, 0.85}) == 1);
  CHECK(elbow({12}) == 0);
}

TEST_CASE("the suggested rank is the planted one, and none for independent noise", "[slow]") {
  FitOptions options;
  options.starts = 8;
  const auto suggested = [&](const MatrixXd& data) {
    const auto measure = estimate_spectral_measure(data, Threshold::level(100));
    return suggest_rank(measure, fit_path(measure, 1, std::min<Index>(data.cols(), 9), options));
  };
  for (Index rank = 2; rank <= 7; ++rank) {
    const auto seed = static_cast<std::uint64_t>(rank);
    const MatrixXd data =
        planted_sample(planted_decoder(4 * rank, rank, seed), 10000, rank % 2 == 0 ? 0 : 0.1, seed);
    CHECK(suggested(data).rank.value_or(0) == rank);
  }
  for (const Index variables : {5, 12}) {
    const RankSuggestion none = suggested(sample_logistic(variables, 1, 10000));
    CHECK_FALSE(none.rank.has_value());
    CHECK_THAT(none.reason, says("a clear elbow has 2.5"));
  }
}

}  // namespace
