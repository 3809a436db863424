// How often events happen, in records that do not have one row for each.

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/io/models/detail/write_model.hpp>
#include <maxpca/io/models/model_file.hpp>

#include "io/records/folder.hpp"
#include "support/reference.hpp"
#include "support/series.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Six regional storms a year reach each gauge half of the time, and each has three of its own. A
/// peak is 10 plus a standard exponential. All gauges but the first begin after `late` of the 60
/// years.
records::Files peak_files(int gauges, int late, std::uint64_t seed) {
  detail::Random random = random_stream(seed);
  records::Files files;
  for (int k = 0; k < gauges; ++k)
    files.emplace_back("g" + std::to_string(k) + ".csv", "time,flow\n");
  for (std::int64_t day = 0; day < 21'915; day += 3) {
    const bool regional = random.uniform() < 18 / 365.25;
    for (auto& file : files) {
      const bool has_peak = random.uniform() < (regional ? 0.5 : 9 / 365.25);
      const double flow = 10 + random.exponential();
      const auto time =
          static_cast<std::int64_t>(86'400 * (static_cast<double>(day) + random.uniform()));
      if (!has_peak || (&file != files.data() && day < 365 * std::int64_t{late})) continue;
      file.second += Times{{time, 1}}.iso()[0] + "," + std::to_string(flow) + "\n";
    }
  }
  return files;
}

TEST_CASE("a list of peaks keeps its rate whatever other lists are read") {
  const int late = GENERATE(0, 40);
  const records::Files files = peak_files(6, late, 1);
  const Dataset alone = records::read({files[0]});
  const Analysis by_itself = analyse(alone, 1);
  const Analysis with_others = analyse(records::read(files), 1);
  CHECK(has_note(with_others.notes(), NoteKind::peak_lists));
  for (const double level : {11.0, 12.0, 14.0}) {
    const double period = with_others.risk(Question::all({{"g0", level}})).return_period->value;
    CHECK_THAT(
        period,
        WithinRel(by_itself.risk(Question::all({{"flow", level}})).return_period->value, 0.2));
    const auto passed = static_cast<double>((alone.values.array() > level).count());
    if (passed > 40) CHECK_THAT(period, WithinRel(60 / passed, 0.05));
  }
}

TEST_CASE("a wide table of peaks is recognised, unless the user says otherwise") {
  const std::string table = records::table(peak_files(5, 0, 2));
  CHECK(has_note(Analysis(records::read({{"t.csv", table}})).notes(), NoteKind::peak_lists));
  records::ReadOptions gaps;
  gaps.peak_lists = false;
  CHECK(has_note(Analysis(records::read({{"t.csv", table}}, gaps)).notes(), NoteKind::masked_gaps));
}

/// A flood recedes over `slowness` days. With a `season`, the floods of spring are far the largest.
Dataset receding_river(double slowness, double season) {
  detail::Random random = random_stream(3);
  MatrixXd flow(80 * 365, 1);
  double level = 0;
  for (Index day = 0; day < flow.rows(); ++day) {
    const double size =
        1 + season * std::pow(std::max(0.0, std::sin(static_cast<double>(day) * 0.0172025)), 8);
    level = std::max(level * std::exp(-1 / slowness),
                     random.uniform() < 0.1 ? size * std::exp(0.4 * random.normal()) : 0);
    flow(day) = level;
  }
  return dated(flow);
}

TEST_CASE("a window that is too short is warned of, and the one that it suggests is not") {
  AnalysisOptions options;
  options.window = days(5);
  const Analysis brief = analyse(receding_river(60, 0), 1, options);
  const Note warning = note_of(brief.notes(), NoteKind::clustered);
  CHECK(has_note(brief.risk(Question::all({{"V1", 3}})).notes, NoteKind::clustered));
  const std::string advice = warning.text([](const Mention& named) { return "=" + named.value; });
  options.window = days(std::stod(advice.substr(advice.find('=') + 1)));
  CHECK_FALSE(has_note(Analysis(receding_river(60, 0), options).notes(), NoteKind::clustered));
  options.window = days(5);
  CHECK_FALSE(has_note(Analysis(receding_river(1, 5), options).notes(), NoteKind::clustered));
}

TEST_CASE("a stored model remembers that its sums are of maxima") {
  AnalysisOptions options;
  options.window = days(7);
  const DataModel stored = io::parse_model(
      io::format_model(analyse(StormySeries::sample(5, 1), 1, options).data_model()));
  CHECK(stored.window == days(7));
  CHECK(has_note(ask(stored, Question::sum_quantile({{"*", 1}}, 0.9)).notes,
                 NoteKind::sum_of_maxima));
}

TEST_CASE("the zeros of a dry stream are not extreme") {
  MatrixXd flows = sample_logistic(3, 0.7, 10'000);
  flows.col(0) = (flows.col(0).array() > 200).select(flows.col(0), 0);
  const Analysis dry = analyse(dated(flows), 2);
  CHECK(dry.measure().size() < 300);
  for (const NoteKind kind :
       {NoteKind::clustered, NoteKind::many_exceedances, NoteKind::tied_tail}) {
    CHECK_FALSE(has_note(dry.notes(), kind));
  }
  CHECK(to_pareto(flows).col(0).minCoeff() == 1);
  CHECK(dry.margins()[0].to_standard(0, Scale::pareto) == 1);
  const std::string text = io::detail::model_text(dry.data_model(), true, 1);
  CHECK_THAT(text, says("\"columns\""));
  CHECK(io::parse_model(text).measure.atoms() == dry.measure().atoms());
}

TEST_CASE("a sum of values near the largest double is that of ordinary ones, scaled") {
  const MatrixXd values = sample_logistic(3, 0.7, 1000).array().pow(0.2);
  const auto value_at_risk = [&](double unit) {
    return analyse(Dataset(unit * values), 1)
               .risk(Question::sum_quantile({{"*", 1}}, 0.999))
               .value_at_risk->value /
           unit;
  };
  CHECK_THAT(value_at_risk(0x1p1010), WithinRel(value_at_risk(1), 0.01));
}

}  // namespace
