#include <nlohmann/json.hpp>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/io/models/detail/excerpt.hpp>
#include <maxpca/io/models/detail/write_model.hpp>
#include <maxpca/io/models/stored_model.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

/// Three independent groups of four variables, each group spread over the columns.
DataModel interleaved_groups(double gaps, Norm norm, Side side) {
  MatrixXd data(400, 12);
  std::vector<std::string> names;
  for (Index k = 0; k < data.cols(); ++k) {
    data.col(k) = sample_logistic(4, 0.4, 400, static_cast<std::uint64_t>(k % 3)).col(k / 3);
    names.push_back("v" + std::to_string(k));
  }
  data = (side == Side::upper ? 1 : -1) * data.array().log();
  DataModelOptions options;
  options.side = side;
  options.estimate = {Threshold::exceedances(90), norm, Missing::mask};
  options.fit.starts = 2;
  DataModel fitted = fit_data_model(with_gaps(data, gaps, 1), names, 3, options);
  fitted.rows_per_year = 20;
  fitted.clustered = true;
  return fitted;
}

/// Every figure and word of an answer.
nlohmann::json all_of(const Answer& answer) {
  nlohmann::json all = {
      answer.probability,     answer.numerical_error,        answer.check->observed,
      answer.check->expected, answer.max_stable_probability, answer.unreduced_probability};
  if (answer.interval) all.push_back({answer.interval->lower, answer.interval->upper});
  for (const auto& figure : {answer.return_period, answer.value_at_risk}) {
    if (figure) all.push_back({figure->value, figure->interval.lower, figure->interval.upper});
  }
  for (const Driver& one : answer.drivers) all.push_back({one.component, one.variable, one.share});
  for (const AnsweredLevel& one : answer.levels) all.push_back({one.variable, one.level});
  for (const Note& note : answer.notes) all.push_back(note.message.text());
  return all;
}

TEST_CASE("an excerpt of a packed model answers as the whole does") {
  const auto [gaps, norm, side] = GENERATE(
      table<double, Norm, Side>({{0, Norm::max, Side::upper}, {0.1, Norm::sum, Side::lower}}));
  const DataModel fitted = interleaved_groups(gaps, norm, side);
  REQUIRE(fitted.law->groups().size() > 1);
  const ScratchFolder folder;
  const std::string text = io::detail::model_text(fitted, true, 1);
  io::write_atomically(folder.file("model.json"), text);
  const io::StoredModel stored(folder.file("model.json"));
  CHECK((stored.side() == side && stored.rows_per_year() == 20 && stored.has_law()));

  const double high = side == Side::upper ? 4 : -4;
  Question conditional = Question::all({{"v7", Level::years(50)}});
  conditional.given = {{"v10", high}};
  conditional.below = {{"v4", high}};
  for (const Question& question :
       {Question::all({{"v11", high}, {"v5", high}, {"v7", high}}),
        Question::any({{"v9", high}, {"v8", Level::chance(0.001)}}), conditional,
        Question::sum_quantile({{"v6", 1}, {"v10", 2}}, 0.99)}) {
    const auto part = io::detail::excerpt_for(io::detail::ModelParts(text), {question}, 1);
    REQUIRE((part && part->fitted.variables.size() < fitted.variables.size()));
    CHECK(all_of(stored.risk({question}).front()).dump() ==
          all_of(Analysis(fitted).risk(question)).dump());
  }
  const Question any = Question::any({{"*", Level::chance(0.001)}});
  CHECK(stored.risk({any}).front().probability == ask(fitted, any).probability);
  CHECK_THROWS_WITH(stored.risk({Question::all({{"w", 1}})}),
                    says("no variable 'w'; it has v0, v1"));
}

TEST_CASE("a stored model reads only the columns that a question needs, and names a damaged one") {
  const DataModel fitted = interleaved_groups(0, Norm::max, Side::upper);
  std::set<Index> landmarks;
  io::detail::add_leading_variables(fitted.model, landmarks);
  Index spare = 0;
  const Index asked_group = fitted.law->group_of(*landmarks.begin());
  while (landmarks.count(spare) > 0 || fitted.law->group_of(spare) == asked_group) ++spare;
  const std::string name = "v" + std::to_string(spare);
  std::string text = io::detail::model_text(fitted, true, 1);
  text[text.find(io::detail::packed_columns(fitted, 1)[static_cast<std::size_t>(spare)]) + 30] =
      '!';
  const ScratchFolder folder;
  io::write_atomically(folder.file("model.json"), text);

  const io::StoredModel stored(folder.file("model.json"));
  const Question other = Question::all({{"v" + std::to_string(*landmarks.begin()), 4}});
  CHECK(stored.risk({other}).front().probability == ask(fitted, other).probability);
  CHECK_THROWS_WITH(stored.risk({Question::all({{name, 4}})}),
                    says("model.json") && says("'columns[" + std::to_string(spare) + "]'"));

  text.replace(text.find("\"row_codes\": [["), 15, "\"row_codes\": [[1,1,1],[");
  io::write_atomically(folder.file("model.json"), text);
  CHECK_THROWS_WITH(io::StoredModel(folder.file("model.json")).risk({other}), says("'row_codes'"));
}

}  // namespace
