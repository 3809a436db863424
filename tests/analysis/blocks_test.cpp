// A table in blocks against the same table as a whole. Python's tests try more options, on Dask.

#include <maxpca/maxpca.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

Matrix<double> columns_of_job(const Matrix<double>& values, const BlockJob& job) {
  Matrix<double> columns(values.rows(), detail::size_of(job.columns));
  for (Index j = 0; j < columns.cols(); ++j)
    columns.col(j) = values.col(detail::at(job.columns, j));
  return columns;
}

/// Its jobs run one after the other.
Blocks in_blocks(const Dataset& whole, std::vector<Index> widths) {
  Blocks blocks{
      whole, std::move(widths), [values = whole.values](const BlockRound& round) {
        std::vector<std::string> replies;
        replies.reserve(round.jobs.size());
        for (const BlockJob& job : round.jobs)
          replies.push_back(run_block_job(round.shared, job.request, columns_of_job(values, job)));
        return replies;
      }};
  blocks.outline.values.resize(whole.rows(), 0);
  return blocks;
}

std::vector<std::string> words_of_notes(const std::vector<Note>& notes) {
  std::vector<std::string> words;
  words.reserve(notes.size());
  for (const Note& note : notes) words.push_back(note.text());
  return words;
}

/// It has gaps, a short record, a wild value, and a variable that is constant.
Dataset flawed_gauges() {
  Dataset data(with_gaps(sample_logistic(7, 0.4, 600), 0.02, 1));
  data.values.col(1).head(300).fill(detail::gap);
  data.values.col(3).fill(2);
  data.values(400, 5) = 1e12;
  return data;
}

TEST_CASE("blocks give the measure, the notes and the levels of the whole table") {
  AnalysisOptions options;
  options.rows_per_year = 50;
  options.low = {"V7"};
  if (GENERATE(false, true)) {
    options.window = days(2);
    options.missing = Missing::drop_rows;
    options.lone_tails = true;
  }
  const Analysis whole(flawed_gauges(), options);
  const Analysis parts(in_blocks(flawed_gauges(), {2, 1, 1, 3}), options);
  CHECK(describe(parts) == describe(whole));
  CHECK(parts.measure().atoms() == whole.measure().atoms());
  CHECK(parts.extreme_rows() == whole.extreme_rows());
  CHECK(words_of_notes(parts.notes()) == words_of_notes(whole.notes()));
  const LevelTable ours = parts.level_table();
  const LevelTable theirs = whole.level_table();
  CHECK(ours.levels.isApprox(theirs.levels, 1e-12));
  CHECK(ours.high.isApprox(theirs.high, 1e-12));
  CHECK(words_of_notes(ours.notes) == words_of_notes(theirs.notes));
}

TEST_CASE("the stages of a single block rebuild rows as the whole table does") {
  const Dataset data(sample_logistic(4, 0.4, 300));
  AnalysisOptions options;
  options.rank = 2;
  options.starts = 1;
  const Analysis whole(data, options);
  Matrix<double> rows = data.values;
  for (const BlockStage& stage :
       Analysis(in_blocks(data, {4}), options).stages(Coding::reconstruct, Units::data)) {
    const BlockJob& job = stage.round.jobs.at(0);
    rows = apply_block_job(stage.round.shared, job.request, columns_of_job(data.values, job),
                           stage.takes_columns ? columns_of_job(rows, job) : rows)
               .values;
  }
  CHECK(rows == whole.reconstruct(data).values);
  CHECK(whole.stages(Coding::reconstruct, Units::data).empty());
}

TEST_CASE("blocks refuse what they cannot do, and a scheduler that fails them") {
  AnalysisOptions options;
  options.volatility = true;
  CHECK_THROWS_WITH(Analysis(in_blocks(flawed_gauges(), {7}), options),
                    says("cannot be fitted by blocks"));
  CHECK_THROWS_WITH(Analysis(in_blocks(flawed_gauges(), {3, 3}), {}),
                    says("a name for each variable (6), got 7"));
  Blocks lossy = in_blocks(flawed_gauges(), {3, 4});
  lossy.run = [](const BlockRound& /*round*/) { return std::vector<std::string>(2); };
  CHECK_THROWS_WITH(Analysis(lossy, {}), says("the bytes of a job end too early"));

  Dataset peaks = flawed_gauges();
  peaks.peak_lists = true;
  for (Index row = 0; row < peaks.rows(); ++row)
    peaks.times.seconds.push_back(days(9).count() * row);
  CHECK_THROWS_WITH(Analysis(in_blocks(peaks, {7}), {}), says("lists of peaks cannot"));
}

TEST_CASE("the nearest station is warned of only for a place that lies apart from them") {
  const std::vector<Station> stations{
      {"Ulm", 48.4, 10}, {"Passau", 48.57, 13.46}, {"Prague", 50.1, 14.4}, {"Graz", 47.07, 15.4}};
  const std::vector<std::string> fitted{"Ulm", "Passau", "Prague"};
  CHECK(nearest_variable(stations, fitted, 49, 12.1).notes.empty());
  const NearestVariable north = nearest_variable(stations, fitted, 60.1, 14.4);
  CHECK(north.variable == "Prague");
  CHECK_THAT(north.kilometres, WithinRel(1111.95, 1e-5));
  CHECK(north.notes.at(0).kind == NoteKind::far_place);
  CHECK(nearest_variable(stations, fitted, 47.1, 15.3).notes.size() == 1);
}

}  // namespace
