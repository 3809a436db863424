#include <stdexcept>
#include <thread>

#include <maxpca/maxpca.hpp>

#include "support/notes.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

Dataset two_rivers(Index rows = 600) {
  return Dataset(planted_sample(planted_decoder(5, 2, 1), rows, 0.05, 1),
                 {"a", "b", "c", "d", "e"});
}

AnalysisOptions short_search() {
  AnalysisOptions options;
  options.starts = 2;
  return options;
}

TEST_CASE("where the usual threshold takes most rows, the default is their largest tenth") {
  const Dataset wide(sample_logistic(400, 0.95, 500));
  const Analysis chosen(wide, short_search());
  CHECK(chosen.exceedances() == 50);
  CHECK(chosen.measure().norm == Norm::sum);
  CHECK_THAT(note_of(chosen.notes(), NoteKind::chosen_threshold).text(),
             says("the 50 largest by the sum norm"));
  CHECK_FALSE(has_note(chosen.notes(), NoteKind::many_exceedances));
  const Eigen::VectorXd sums = to_pareto(wide.values).rowwise().sum();
  for (const Index row : chosen.measure().source_rows)
    CHECK((sums.array() > sums(row)).count() < 50);

  AnalysisOptions options;
  options.norm = Norm::max;
  CHECK(Analysis(wide, options).measure().norm == Norm::max);
  options = {};
  options.threshold = Threshold::level(20);
  CHECK(Analysis(wide, options).threshold() == 20);
  CHECK(has_note(Analysis(wide, options).notes(), NoteKind::many_exceedances));
  CHECK(Analysis(two_rivers(400)).threshold() == 20);
}

TEST_CASE("the methods that fit again keep to a chosen threshold, and to least-error codes") {
  AnalysisOptions options = short_search();
  options.ranks = {1, 1};
  options.codes = Codes::best;
  const Analysis analysis = analyse(Dataset(sample_logistic(60, 0.95, 160)), 1, options);
  REQUIRE(has_note(analysis.notes(), NoteKind::chosen_threshold));
  CHECK(analysis.bootstrap({3}).replicates == 3);
  CHECK(analysis.held_out_loss(2).size() == 1);
  const auto compared = analysis.compare();
  CHECK_THAT(compared.best_codes_scores.value().absolute, WithinRel(analysis.loss(), 1e-9));
  CHECK(compared.max_stable_scores.absolute > analysis.loss());
}

TEST_CASE("every method follows the analysis's own threshold, norm and side") {
  const MatrixXd values = two_rivers().values;
  AnalysisOptions options = short_search();
  options.threshold = Threshold::level(25);
  options.norm = Norm::sum;
  options.side = Side::lower;
  options.seed = 5;
  const Analysis analysis = analyse(Dataset(-values), 2, options);
  CHECK(distance(analysis.data().values, -values) == 0);

  const EstimateOptions estimate{Threshold::level(25), Norm::sum};
  const auto measure = estimate_spectral_measure(values, estimate);
  CHECK(analysis.exceedances() == measure.size());
  CHECK_THAT(analysis.loss(),
             WithinRel(plain_loss(measure, analysis.model().decoder(), analysis.model().encoder()),
                       1e-12));
  CHECK_THAT(analysis.compare().max_stable_scores.absolute, WithinRel(analysis.loss(), 1e-12));
  CHECK(analysis.stability()[2].exceedances == measure.size());

  FitOptions search;
  search.starts = 2;
  search.seed = 5;
  CHECK(analysis.bootstrap({4}).loss.lower ==
        bootstrap(values, analysis.fit(), {4, 1, 0.9, search, estimate}).loss.lower);
  CHECK(analysis.held_out_loss(2)[1].loss ==
        held_out_loss(values, 1, 5, {2, search, estimate})[1].loss);
  CHECK(has_note(analysis.chi().notes, NoteKind::partial_norm));
}

TEST_CASE("an analysis without a rank takes the suggested one, or says that it took a default") {
  const Analysis planted = analyse(two_rivers(900), short_search());
  CHECK(planted.rank() == 2);
  CHECK(planted.rank_choice() == RankChoice::suggested);
  const Model<double> truth = planted_model(planted_decoder(5, 2, 1));
  CHECK(match_components(truth, planted.model()).similarity.minCoeff() > 0.8);
  const RankPath path = planted.path();
  REQUIRE(path.analyses.size() == 5);
  CHECK(path.analyses[1].loss() == planted.loss());
  CHECK(path.analyses[4].explained() > 0.999999);

  const Analysis shapeless = analyse(Dataset(sample_logistic(6, 1, 900)), short_search());
  CHECK(shapeless.rank() == 3);
  CHECK(shapeless.rank_choice() == RankChoice::by_default);

  AnalysisOptions widened = short_search();
  widened.ranks = {1, 2};
  CHECK(analyse(two_rivers(), 4, widened).path().analyses.size() == 4);
}

TEST_CASE("a rough path is that of the quick search, unless the analysis lies on a path") {
  AnalysisOptions quick;
  quick.quick_path = true;
  const RankPath expected = analyse(two_rivers(), 2, quick).path();
  const RankPath rough = analyse(two_rivers(), 2).path(true);
  REQUIRE(rough.analyses.size() == 5);
  for (std::size_t step = 0; step < 5; ++step)
    CHECK(rough.analyses[step].loss() == expected.analyses[step].loss());
  CHECK(rough.suggestion.ratio == expected.suggestion.ratio);

  AnalysisOptions ranged;
  ranged.ranks = {1, 2};
  const Analysis on_path = analyse(two_rivers(), 2, ranged);
  CHECK(on_path.path(true).analyses[1].loss() == on_path.loss());
}

TEST_CASE("components list the matrices by name, the largest entry first") {
  const Analysis analysis = analyse(two_rivers(), 2, short_search());
  Index l = 0;
  for (const Component& component : analysis.components()) {
    CHECK(component.read_from.front().variable == component.leading_variable);
    CHECK(component.drives.front().value == analysis.model().decoder().col(l).maxCoeff());
    for (const auto& [k, name, value] : component.drives) {
      CHECK(name == analysis.data().name(k));
      CHECK(value == analysis.model().decoder()(k, l));
    }
    ++l;
  }
  CHECK(l == 2);
}

TEST_CASE("what is noticed about the data comes as notes with a kind and their variables") {
  Dataset data(sample_logistic(5, 0.5, 100), {"good", "stuck", "dead", "capped", "fine"});
  data.values.col(1).setConstant(7);
  data.values.col(2).setConstant(NAN);
  data.values.col(3) = data.values.col(3).cwiseMin(4);
  data.values(5, 0) = NAN;
  AnalysisOptions options;
  options.threshold = Threshold::level(30);
  const Analysis analysis(data, options);
  CHECK(analysis.variables() == std::vector<std::string>{"good", "capped", "fine"});
  CHECK(analysis.set_aside() == std::vector<std::string>{"dead", "stuck"});
  CHECK(note_of(analysis.notes(), NoteKind::tied_tail).variables ==
        std::vector<std::string>{"capped"});
  CHECK_FALSE(note_of(analysis.notes(), NoteKind::masked_gaps).is_warning());

  options.missing = Missing::drop_rows;
  CHECK(Analysis(data, options).data().rows() == 99);
  options.missing = Missing::error;
  CHECK_THROWS_WITH(Analysis(data, options),
                    "row 6, column good is a gap, which `missing = error` forbids");
  try {
    const Analysis refused(data, options);
  } catch (const DataError& error) {
    CHECK(error.message().mentions(Option::missing));
    CHECK(has_note(error.notes(), NoteKind::set_aside));
  }
}

TEST_CASE("a dataset whose parts disagree is refused") {
  Dataset data = two_rivers();
  data.names.pop_back();
  CHECK_THROWS_WITH(Analysis(data), says("a name for each variable (5), got 4"));
  data = two_rivers();
  data.labels = {{"site", LabelKind::text, {"x"}}};
  CHECK_THROWS_WITH(Analysis(data), says("the label site must have an entry for each row (600)"));
  data = two_rivers();
  data.stations = {{"a", 48, 10, 3}};
  CHECK_THROWS_WITH(Analysis(data), says("the station below a"));
  CHECK_THROWS_WITH(Analysis(Dataset()), says("at least 2 rows"));
}

TEST_CASE("a stored model answers as the analysis did, and says what it cannot do") {
  AnalysisOptions options = short_search();
  options.rows_per_year = 10;
  const Dataset data = two_rivers(300);
  const Analysis fresh = analyse(data, 2, options);
  const Analysis stored(fresh.data_model());
  const Question question = Question::all({{"a", Level::years(100)}});
  CHECK_THAT(fresh.risk(question).probability, WithinRel(1e-3, 1e-9));
  CHECK_THAT(stored.risk(question, {20}).probability, WithinRel(5e-4, 1e-9));
  CHECK_THAT(stored.explained(), WithinRel(fresh.explained(), 1e-12));
  CHECK(describe(stored) == describe(fresh));
  CHECK(distance(stored.simulate(9).events.values, fresh.simulate(9).events.values) == 0);
  CHECK_THROWS_WITH(stored.bootstrap(), says("needs the dataset"));
  CHECK_THROWS_WITH(stored.path(), says("needs the dataset"));

  Dataset reversed(data.values.rowwise().reverse(), {"e", "d", "c", "b", "a"});
  reversed.values(0, 0) = 1e9;
  const Dataset codes = stored.encode(reversed);
  CHECK(codes.names == std::vector<std::string>{"component_1", "component_2"});
  CHECK(distance(codes.values.bottomRows(299),
                 fresh.model().encode(to_pareto(data.values)).bottomRows(299)) == 0);
  CHECK(note_of(codes.notes, NoteKind::beyond_record).variables == std::vector<std::string>{"e"});
  reversed.names[1] = "x";
  CHECK_THROWS_WITH(stored.reconstruct(reversed), says("lack these variables: d"));
}

TEST_CASE("work is done once, and an exception from the progress callback leaves nothing behind") {
  AnalysisOptions options = short_search();
  options.rank = 2;
  bool interrupt = true;
  int fits = 0;
  options.progress = [&](Task task, const Progress& progress) {
    if (interrupt && progress.fraction > 0) throw std::runtime_error("interrupted");
    fits += task == Task::fit && progress.fraction == 1 && std::isinf(progress.best_loss);
  };
  const Analysis analysis(two_rivers(), options);
  CHECK_THROWS_WITH(analysis.fit(), "interrupted");
  interrupt = false;
  std::thread other([copy = analysis] { copy.components(); });
  const double loss = analysis.loss();
  other.join();
  CHECK(fits == 1);
  CHECK(loss == analyse(two_rivers(), 2, short_search()).loss());
}

}  // namespace
