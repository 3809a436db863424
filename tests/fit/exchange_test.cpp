#include <map>

#include <maxpca/fit/detail/exchange.hpp>
#include <maxpca/fit/fit.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Random factors whose components are led by the given variables.
detail::Factors led_by(const std::vector<Index>& leaders, Index variables, detail::Random& random) {
  const Index rank = detail::size_of(leaders);
  detail::Factors factors{random_matrix(variables, rank, random, 0.5),
                          0.5 * random_matrix(rank, variables, random, 0.5)};
  for (Index l = 0; l < rank; ++l) factors.encoder(l, detail::at(leaders, l)) = 1;
  return factors;
}

TEST_CASE("a history keeps each leader's component from its best candidate, and the best few") {
  auto random = random_stream(1);
  const detail::Factors best = led_by({4, 1}, 6, random);
  detail::History history(3);
  history.add({led_by({0, 1}, 6, random), 3});
  history.add({led_by({1, 2}, 6, random), 2});
  history.add({best, 1});
  history.add({led_by({5, 1}, 6, random), 4});

  std::map<Index, MatrixXd> kept;
  for (const auto& spare : history.spares()) kept[spare.leader] = spare.component.decoder;
  CHECK((kept.size() == 3 && kept.count(2) == 1));
  CHECK((kept.at(4) == best.decoder.col(0) && kept.at(1) == best.decoder.col(1)));
  CHECK(history.has_tried({1, 5}));
  CHECK_FALSE(history.has_tried({0, 2}));
}

TEST_CASE("an exchange is one of the two untried ones with the least loss") {
  const auto measure = random_measure(300, 20, 1, GENERATE(0.0, 0.3));
  detail::Workers workers(1);
  const detail::Tiles tiles(measure, workers);
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    auto random = random_stream(seed);
    const detail::Factors factors = led_by({0, 1, 2}, 20, random);
    detail::History history(20);
    history.add({led_by({0, 1, 3}, 20, random), 1});
    for (Index k = 4; k < 19; k += 3) history.add({led_by({k, k + 1, k + 2}, 20, random), 1});

    std::vector<double> losses;
    for (const auto& spare : history.spares()) {
      for (Index l = 0; l < 3 && spare.leader > 2; ++l) {
        if (l == 2 && spare.leader == 3) continue;
        detail::Factors changed = factors;
        changed.decoder.col(l) = spare.component.decoder;
        changed.encoder.row(l) = spare.component.encoder;
        losses.push_back(reconstruction_error(measure, changed.decoder, changed.encoder));
      }
    }
    std::sort(losses.begin(), losses.end());
    const detail::Factors found = detail::Exchange(tiles, history, factors).draw(random).value();
    const double loss = reconstruction_error(measure, found.decoder, found.encoder);
    CHECK((loss == losses[0] || loss == losses[1]));
  }
}

TEST_CASE("weakly dependent shares come within 0.3% of a long search", "[data][slow]") {
  const auto measure =
      estimate_spectral_measure(io::read_table(data_file("backtest/dow_jones_losses.csv")).values);
  FitOptions options;
  for (options.seed = 1; options.seed <= 4; ++options.seed) {
    CHECK(fit(measure, 7, options).loss <= 1.003 * 23.257);
  }
}

}  // namespace
