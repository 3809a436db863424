// What a binding to another language needs of the library.

#include <cmath>
#include <stdexcept>

#include <maxpca/maxpca.hpp>

#include "support/notes.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

Analysis four_gauges(Side side = Side::upper) {
  const MatrixXd values = planted_sample(planted_decoder(4, 2, 1), 600, 0.05, 1);
  AnalysisOptions options;
  options.starts = 2;
  options.side = side;
  options.rows_per_year = 20;
  return analyse(Dataset(side == Side::upper ? values : MatrixXd(-values), {"a", "b", "c", "d"}), 2,
                 options);
}

TEST_CASE("levels and lengths of time are read as users write them") {
  const Analysis gauges = four_gauges();
  const auto chance = [&](const char* level) {
    return gauges.risk(Question::all({{"a", parse_level(level).value()}})).probability;
  };
  CHECK_THAT(chance("0.5%"), WithinRel(0.005, 1e-9));
  CHECK_THAT(chance("100y"), WithinRel(1.0 / 2000, 1e-9));
  for (const char* wrong : {"", "y", "ten", "5 years", "nan"}) CHECK_FALSE(parse_level(wrong));
  for (const char* same : {"1.5", "1.5d", "36h", "2160min"})
    CHECK(parse_duration(same) == hours(36));
  for (const char* wrong : {"", "h", "-1", "0", "1e30", "3w"}) CHECK_FALSE(parse_duration(wrong));
}

TEST_CASE("a return level is passed once in its period, on either side") {
  const Analysis gauges = four_gauges(GENERATE(Side::upper, Side::lower));
  const ReturnLevels found = gauges.return_levels("c", {50});
  const Figure level = found.levels.at(0);
  CHECK_THAT(gauges.risk(Question::all({{"c", level.value}})).probability, WithinRel(1e-3, 1e-6));
  CHECK(level.interval.lower < level.value);
  CHECK(level.value < level.interval.upper);
  CHECK(std::abs(found.record.at(0)) == gauges.data().values.col(2).cwiseAbs().maxCoeff());
  CHECK_THAT(found.record_periods.at(0), WithinRel(601.0 / 20, 1e-12));
  CHECK_THROWS_WITH(gauges.return_levels("*"), says("one variable"));
}

TEST_CASE("decoding the codes gives the reconstruction") {
  const Analysis gauges = four_gauges(GENERATE(Side::upper, Side::lower));
  CHECK(gauges.decode(gauges.encode(gauges.data())).values ==
        gauges.reconstruct(gauges.data()).values);
  CHECK_THROWS_WITH(gauges.decode(gauges.data()), says("the codes"));
}

TEST_CASE("an analysis that is taken up again keeps its fit, and searches for none") {
  const Analysis first = four_gauges();
  AnalysisOptions options = first.options();
  options.progress = [](Task /*task*/, const Progress& /*progress*/) { FAIL("it searched"); };
  const Analysis again(first.data(), options, first.fit());
  CHECK(again.model().decoder() == first.model().decoder());
  const Question any = Question::any({{"*", Level::years(10)}});
  CHECK(again.risk(any).probability == first.risk(any).probability);
  options.rank = 3;
  CHECK_THROWS_WITH(Analysis(first.data(), options, first.fit()), says("rank 2"));
}

TEST_CASE("an interrupt at any step leaves an analysis that can finish with the same result") {
  struct Stop {};
  const Analysis whole = four_gauges();
  const Question any = Question::any({{"*", Level::years(10)}});
  const Analysis broken(whole.data(), whole.options());
  int stops = 0;
  for (int allowed = 0; allowed < 300; allowed = 2 * allowed + 1) {
    const Interruptible watch([left = allowed]() mutable {
      if (left-- <= 0) throw Stop();
    });
    try {
      broken.risk(any);
    } catch (const Stop&) {
      ++stops;
    }
  }
  CHECK(stops > 3);
  CHECK(broken.risk(any).probability == whole.risk(any).probability);
}

TEST_CASE("small drivers are named together") {
  const std::vector<Driver> drivers{{0, "Ulm", 0.93}, {1, "Linz", 0.04}, {2, "Wien", 0.03}};
  CHECK(describe(drivers) == "Ulm 93%, others 7%");
}

}  // namespace
