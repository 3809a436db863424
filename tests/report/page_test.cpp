#include <maxpca/report/detail/page.hpp>
#include <maxpca/report/report.hpp>

#include "support/catalogues.hpp"
#include "support/notes.hpp"
#include "support/series.hpp"

namespace {

using namespace maxpca;
using namespace support;
namespace pages = maxpca::detail::report;

Report quick_report(Dataset data, Side side = Side::upper, const ReportOptions& asked = {}) {
  AnalysisOptions options;
  options.rank = 1;
  options.ranks = {1, 1};
  options.starts = 1;
  options.side = side;
  return make_report(Analysis(std::move(data), options), asked);
}

std::vector<Station> stations_at(const std::vector<pages::Point>& positions) {
  std::vector<Station> stations;
  stations.reserve(positions.size());
  for (const auto& [east, north] : positions)
    stations.push_back({"V" + std::to_string(stations.size() + 1), north, east});
  return stations;
}

TEST_CASE("a report speaks of years if the data have times, and else of rows") {
  MatrixXd values = sample_logistic(3, 0.5, 730);
  values.row(400).setConstant(1e7);
  ReportOptions asked;
  asked.questions = {{Question::all({{"V1", Level::chance(1 / 3652.5)}}), "<b>one</b>"}};
  const std::string dated_page = quick_report(dated(values), Side::upper, asked).html;
  CHECK_THAT(dated_page, says("100-year level") && says("(1971-02-05), 3 variables passed") &&
                             says("Question 1: &#60;b&#62;one") && says("10 years (10 to 10)") &&
                             says("Drivers"));
  const std::string plain_page = quick_report(Dataset(-values), Side::lower).html;
  CHECK_THAT(plain_page, says("1,000-row level") && says("(row 401)") && says("falls below") &&
                             !says("year") && !says("NA") && !says("id=\"questions\""));
}

TEST_CASE("a report does without what the data do not allow") {
  const Report brief = quick_report(Dataset(sample_logistic(2, 1, 25)));
  CHECK(has_note(brief.notes, NoteKind::no_backtest));
  CHECK(has_note(brief.notes, NoteKind::fallback_tail));
  CHECK_THAT(brief.html, says("warnings</b> below qualify") && !says("NA"));
  CHECK_THAT(quick_report(Dataset(sample_logistic(1, 1, 200))).html,
             says("id=\"levels\"") && !says("id=\"together\"") && !says("NA"));
}

TEST_CASE("χ by level is that of the law and of the record, and gives the right verdict") {
  const auto curve_of = [](const MatrixXd& data, const Dependence& dependence) {
    detail::Workers workers(1);
    return detail::chi_curve(model_with_law(data, {{{0, 1}, dependence, {{dependence}}}}), {{0, 1}},
                             1e-5, 0.9, workers);
  };
  const auto verdict = [](const detail::ChiCurve& curve) {
    pages::RiskFigures risk{pages::Periods(std::nullopt)};
    risk.chi = {curve};
    return pages::verdict_on_dependence(risk);
  };
  const auto lasting = curve_of(sample_logistic(2, 0.5, 5000), {Family::logistic, 0.5, 0, 0});
  CHECK_THAT(lasting.fitted.back().chi.value, WithinRel(2 - std::sqrt(2.0), 0.03));
  CHECK_THAT(lasting.observed[1].chi.value, WithinAbs(2 - std::sqrt(2.0), 0.08));
  CHECK(lasting.observed[4].chi.interval.upper - lasting.observed[4].chi.interval.lower > 0.2);
  CHECK_THAT(verdict(lasting), says("lasts"));
  const auto fading =
      curve_of(elliptical_sample(5000, 2, 0.7, 0, 1), {Family::gaussian, 0, 0, 0.7});
  CHECK_THAT(fading.fitted[4].chi.value,
             WithinRel(gaussian_count_tail(2, 2, 0.7, plain_normal_level(1e-3)) / 1e-3, 0.03));
  CHECK_THAT(verdict(fading), says("fades"));
  CHECK_THAT(verdict(curve_of(sample_logistic(2, 1, 500), {Family::gaussian, 0, 0, 0})),
             says("by chance"));
}

TEST_CASE("a report warns if the law's χ misses the record's") {
  const auto notes_with = [](double beta) {
    const Dependence dependence{Family::logistic, beta, 0, 0};
    const DataModel fitted =
        model_with_law(sample_logistic(2, 0.6, 5000), {{{0, 1}, dependence, {{dependence}}}});
    detail::Workers workers(1);
    std::vector<Note> notes;
    pages::note_misfit(detail::chi_curve(fitted, {{0, 1}}, 1e-4, 0.9, workers), "pairs", notes);
    return notes;
  };
  CHECK(notes_with(0.6).empty());
  CHECK(has_note(notes_with(0.85), NoteKind::understates));
  CHECK(has_note(notes_with(0.2), NoteKind::overstates));
}

TEST_CASE("a report warns if the record has far more or fewer joint passes than the law") {
  const auto notes_with = [](Index rows_with_two, bool has_gaps = false) {
    // The law expects 100 rows with one pass or more, and 20 with two.
    pages::Together together{10, {{0.01, {0, 1}}, {0.002, {0, 1}}}, std::vector<Index>(10000)};
    std::fill_n(together.passes.begin(), 100, 1);
    std::fill_n(together.passes.begin(), rows_with_two, 2);
    std::vector<Note> notes;
    pages::note_miscount(together, pages::Periods(100), has_gaps, notes);
    return notes;
  };
  for (const Index by_chance : {12, 20, 31}) CHECK(notes_with(by_chance).empty());
  CHECK_THAT(
      note_of(notes_with(45), NoteKind::understates).text(),
      says("in 45 rows of the record, at least 2 of the variables passed the 10-year level"));
  CHECK(has_note(notes_with(4), NoteKind::overstates));
  CHECK(notes_with(4, true).empty());
}

TEST_CASE(
    "a grid gets cells that meet, also across the meridian, and scattered stations get none") {
  std::vector<pages::Point> grid;
  for (const double north : {50.0, 52.0, 54.1}) {
    for (const double east : {0.0, 1.0, 358.0, 359.0}) grid.emplace_back(east, north);
  }
  grid.pop_back();
  const std::vector<Station> stations = stations_at(grid);
  const auto cells = pages::cells_of(stations, pages::positions_of(stations));
  REQUIRE(cells.size() == 11);
  CHECK(cells[3].x.lower == -1.5);
  CHECK(cells[3].x.upper == cells[0].x.lower);
  CHECK_THAT(cells[4].y.upper, WithinAbs(53.05, 1e-9));
  CHECK(pages::positions_of(stations_at({{179, 0}, {-179, 0}}))[1].first == 181);

  const auto scattered = stations_at({{9.1, 48}, {9.7, 48.4}, {11, 47.2}, {12.2, 49}, {10.1, 48}});
  CHECK(pages::cells_of(scattered, pages::positions_of(scattered)).empty());
}

TEST_CASE("a map of many cells draws them all, and merges those of one shade") {
  std::vector<pages::Point> grid;
  grid.reserve(1600);
  for (int cell = 0; cell < 1600; ++cell)
    grid.emplace_back(cell % 40, std::floor(cell / 40.0) - 20);
  Dataset data(MatrixXd::Zero(1, 1600));
  data.stations = stations_at(grid);
  const auto strokes = [&](const Eigen::VectorXd& shades) {
    const std::string map = pages::MapDrawer(data).map(shades, 0, "").source();
    Index count = 0;
    for (std::size_t at = 0; (at = map.find(" d=\"", at)) != std::string::npos;) {
      for (at += 4; map[at] != '"'; ++at) count += map[at] == 'h' ? 1 : 0;
    }
    return count;
  };
  CHECK(strokes(Eigen::VectorXd::Ones(1600)) == 40);
  CHECK(strokes(Eigen::Vector2d(0, 1).replicate(800, 1)) == 1600);
}

TEST_CASE("rounded numbers keep their size") {
  CHECK(pages::rounded(99.6) == "100");
  CHECK(pages::rounded(-1234567, 3) == "-1,230,000");
  CHECK(pages::rounded(0.0456) == "0.046");
}

TEST_CASE("an axis of counts or of powers has no ticks in between") {
  using Ticks = pages::Axis::Ticks;
  CHECK(pages::ticks_of({"", 0.5, 3.5, Ticks::whole}, 0.05) == std::vector<double>{1, 2, 3});
  CHECK(pages::ticks_of({"", 0.5, 100.5, Ticks::whole}, 0.3) == std::vector<double>{50, 100});
  CHECK(pages::ticks_of({"", 5, 200, Ticks::powers}, 0.05) == std::vector<double>{10, 100});
}

TEST_CASE("each variable's marks follow its name") {
  const auto mark = [](Index k, double /*y*/) { return pages::Markup("mark" + std::to_string(k)); };
  const std::string drawn =
      pages::named_rows(Dataset(MatrixXd::Ones(1, 2), {"Ulm", "Linz"}), {1, 0}, {100, {}, mark}, "")
          .source();
  CHECK_THAT(drawn, says("Linz</text>mark1") && says("Ulm</text>mark0"));
}

TEST_CASE("the pair plots show no pair twice, and no variable with itself") {
  AnalysisOptions options;
  options.starts = 1;
  const Analysis analysis = analyse(Dataset(sample_logistic(5, 0.5, 300)), GENERATE(1, 2), options);
  const ReportOptions asked;
  const auto pairs = pages::telling_pairs(
      {analysis, asked, {}, {analysis.data_model(), {}}, {pages::Periods(std::nullopt)}, {}, {}});
  REQUIRE_FALSE(pairs.empty());
  for (const auto& pair : pairs) {
    CHECK(pair.first != pair.second);
    CHECK(std::count(pairs.begin(), pairs.end(), pair) == 1);
  }
}

}  // namespace
