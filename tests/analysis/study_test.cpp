// What an analysis computes once for all ranks, and what it keeps when it is taken up again.

#include <maxpca/maxpca.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

Dataset five_linked_gauges() { return Dataset(sample_logistic(5, 0.5, 400)); }

AnalysisOptions without_search(AnalysisOptions options = {}) {
  options.progress = [](Task /*task*/, const Progress& /*progress*/) { FAIL("it searched"); };
  return options;
}

/// The steps of long work that a call takes.
Index steps_taken(const std::function<void()>& call) {
  Index steps = 0;
  const Interruptible watch([&] { ++steps; });
  call();
  return steps;
}

TEST_CASE("a resumed analysis numbers its extreme rows with the dropped ones") {
  AnalysisOptions options;
  options.missing = Missing::drop_rows;
  const Dataset data(with_gaps(five_linked_gauges().values, 0.05, 1));
  const Analysis first = analyse(data, 2, options);
  const Analysis again(first.data(), first.options(), first.fit());
  const EstimatedMeasure<double> measure =
      estimate_spectral_measure(data.values, Threshold(), Norm::max, Missing::drop_rows);
  CHECK(first.extreme_rows() == measure.source_rows);
  CHECK(again.extreme_rows() == measure.source_rows);

  // To a new analysis, the rows that are left are all that there are.
  const Analysis other(first.data(), options);
  CHECK(other.extreme_rows() == other.measure().source_rows);
}

TEST_CASE("a resumed analysis knows how its rank was chosen") {
  const bool has_elbow = GENERATE(true, false);
  const Analysis first =
      analyse(has_elbow ? Dataset(planted_sample(planted_decoder(8, 2, 1), 2000, 0, 1))
                        : five_linked_gauges());
  REQUIRE(first.rank_choice() == (has_elbow ? RankChoice::suggested : RankChoice::by_default));
  CHECK(Analysis(first.data(), without_search(first.options()), first.fit()).rank_choice() ==
        first.rank_choice());
}

TEST_CASE("the margins and the return levels need no components") {
  AnalysisOptions options = without_search();
  options.rows_per_year = 10;
  const Analysis analysis(five_linked_gauges(), options);
  const double level = analysis.margins()[0].level(0.01);
  CHECK(analysis.return_levels("V1", {10}).levels.at(0).value == level);
}

TEST_CASE("the notes on the tails need nothing but the margins") {
  const Analysis analysis = analyse(five_linked_gauges(), 2);
  REQUIRE(steps_taken([&] { analysis.margins(); }) > 0);
  CHECK(steps_taken([&] { analysis.notes_on_tails(); }) == 0);
}

TEST_CASE("the analyses along a path share their margins and their law") {
  const RankPath path = Analysis(five_linked_gauges()).path();
  const DataModel& first = path.analyses.at(0).data_model();
  const DataModel& second = path.analyses.at(1).data_model();
  CHECK(&first.margins[0] == &path.analyses.at(0).margins()[0]);
  CHECK(&first.margins[0] == &second.margins[0]);
  CHECK(&first.law->record() == &second.law->record());
}

}  // namespace
