#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/report/report.hpp>

#include "fit_calls.hpp"

// The calls that ask about risk, draw new events, and write the report.
namespace bridge {

using maxpca::Question;

/// Levels by the names of their variables. One level without a name is that of every variable.
inline std::vector<maxpca::NamedLevel> levels_in(Arguments& given, const std::string& name) {
  const bool is_single = number_in(given[name]) || given[name].as<std::string>() != nullptr;
  std::vector<maxpca::NamedLevel> levels;
  for (const auto& [variable, value] :
       is_single ? Record{{"*", given[name]}} : given.get<Record>(name)) {
    std::optional<maxpca::Level> level = number_in(value);
    if (const auto* text = value.as<std::string>()) level = maxpca::parse_level(*text);
    if (!level) {
      given.refuse(
          name, R"(levels such as 250, "0.1%" or "100y" for )" + maxpca::text::printable(variable),
          value);
    }
    levels.push_back({variable, *level});
  }
  return levels;
}

inline Question question_in(Arguments& given) {
  if (int{given.has("all")} + int{given.has("any")} + int{given.has("sum")} != 1) {
    throw Failure("a question needs one of `all`, `any` and `sum`");
  }
  if (given.has("at_least") && !given.has("any")) throw Failure("`at_least` needs `any`");
  Question question = given.has("any") ? Question::any(levels_in(given, "any"))
                                       : Question::all(levels_in(given, "all"));
  given.read("at_least", question.needed);
  for (const auto& [variable, value] : given.get<Record>("sum")) {
    if (!number_in(value)) given.refuse("sum", "a number for each variable", value);
    question.sum.push_back({variable, *number_in(value)});
  }
  given.read("above", question.above);
  given.read("quantile", question.quantile);
  question.below = levels_in(given, "below");
  question.given = levels_in(given, "given");
  given.finish();
  return question;
}

/// Runs `ask`, and says which of several questions it refused.
template <typename Ask>
auto naming_question(std::size_t questions, Ask ask) try {
  return ask();
} catch (const maxpca::QuestionError& error) {
  if (questions == 1) throw;
  throw maxpca::DataError("question " + std::to_string(error.place() + 1) + ": " + error.message());
}

inline maxpca::RiskOptions risk_options(Call& call) {
  maxpca::RiskOptions options;
  call.read("rows_per_year", options.rows_per_year);
  call.read("confidence", options.confidence);
  call.read("seed", options.seed);
  return options;
}

inline Value interval_out(const std::optional<maxpca::Interval<double>>& range) {
  return range && !std::isnan(range->lower) ? Numbers{range->lower, range->upper} : Value();
}

inline void add_figure(Record& record, const std::string& name,
                       const std::optional<maxpca::Figure>& figure) {
  record.push_back({name, figure ? figure->value : Value()});
  record.push_back({name + "_interval", figure ? interval_out(figure->interval) : Value()});
}

inline Record answer_out(const Question& question, const maxpca::Answer& answer, double confidence,
                         const Language& language) {
  using maxpca::AnsweredLevel, maxpca::Driver;
  const auto role = [](const AnsweredLevel& level) { return name_of(level.role); };
  const auto component = [&](const Driver& one) { return one.component + language.first_index; };
  const auto& check = answer.check;
  Record record{
      {"probability", answer.probability},
      {"interval", interval_out(answer.interval)},
      {"confidence", confidence},
      {"numerical_error", answer.numerical_error},
      {"max_stable_probability", answer.max_stable_probability},
      {"unreduced_probability", answer.unreduced_probability},
      {"check", check ? Record{{"observed", check->observed},
                               {"expected", check->expected},
                               {"rows", check->rows}}
                      : Value()},
      {"drivers", Record{{"component", column_of<Wholes>(answer.drivers, component)},
                         {"variable", column_of<Texts>(answer.drivers, &Driver::variable)},
                         {"share", column_of<Numbers>(answer.drivers, &Driver::share)}}},
      {"levels",
       Record{{"variable", column_of<Texts>(answer.levels, &AnsweredLevel::variable)},
              {"role", column_of<Texts>(answer.levels, role)},
              {"level", column_of<Numbers>(answer.levels, &AnsweredLevel::level)},
              {"probability", column_of<Numbers>(answer.levels, &AnsweredLevel::probability)}}},
      {"description",
       describe(question, answer, confidence) + (check ? describe(*check) + '\n' : "")},
      {"notes", notes_out(answer.notes, language)}};
  add_figure(record, "return_period", answer.return_period);
  add_figure(record, "value_at_risk", answer.value_at_risk);
  add_figure(record, "expected_shortfall", answer.expected_shortfall);
  return record;
}

inline Record events_out(Call& call, maxpca::EventSet events) {
  using maxpca::EventDate;
  const auto driver = [&](Index l) { return events.components[static_cast<std::size_t>(l)]; };
  return {{"year", column_of<Wholes>(events.dates, &EventDate::year)},
          {"month", column_of<Wholes>(events.dates, &EventDate::month)},
          {"day", column_of<Wholes>(events.dates, &EventDate::day)},
          {"driver", column_of<Texts>(events.drivers, driver)},
          {"values", std::move(events.values)},
          {"notes", call.told(events.notes)}};
}

template <typename Options>
Options drawing_options(Call& call) {
  Options options;
  call.read("rows_per_year", options.rows_per_year);
  call.read("seed", options.seed);
  return options;
}

namespace calls {

inline Value risk(Call& call) {
  const std::vector<Question> questions = each_in(call, "questions", question_in);
  const maxpca::RiskOptions options = risk_options(call);
  const auto answers =
      naming_question(questions.size(), [&] { return call.analysis().risk(questions, options); });
  List records;
  for (std::size_t q = 0; q < answers.size(); ++q) {
    records.emplace_back(answer_out(questions[q], answers[q], options.confidence, call.language()));
    for (maxpca::Note note : answers[q].notes) {
      // This one concerns the max-stable figures, which stand aside where there is a joint law.
      if (note.kind == maxpca::NoteKind::partial_norm && answers[q].check) continue;
      if (answers.size() > 1)
        note.message = "question " + std::to_string(q + 1) + ": " + note.message;
      call.tell({note});
    }
  }
  return records;
}

inline Value return_levels(Call& call) {
  using maxpca::Figure;
  const auto variable = call.need<std::string>("variable");
  const auto years = call.get<Numbers>("years");
  const maxpca::RiskOptions options = risk_options(call);
  const maxpca::ReturnLevels found = call.analysis().return_levels(variable, years, options);
  const auto lower = [](const Figure& level) { return level.interval.lower; };
  const auto upper = [](const Figure& level) { return level.interval.upper; };
  return Record{{"variable", variable},
                {"unit", found.in_years ? "years" : "rows"},
                {"confidence", options.confidence},
                {"levels", Record{{"period", found.periods},
                                  {"level", column_of<Numbers>(found.levels, &Figure::value)},
                                  {"lower", column_of<Numbers>(found.levels, lower)},
                                  {"upper", column_of<Numbers>(found.levels, upper)}}},
                {"record", Record{{"period", found.record_periods}, {"level", found.record}}},
                {"notes", call.told(found.notes)}};
}

/// A catalogue of `years`, scenarios in which levels are `given`, or else `rows` of the components.
inline Value simulate(Call& call) {
  const Analysis& analysis = call.analysis();
  if (call.has("years") == call.has("rows"))
    throw Failure("give either `years` or " + spelt(call.language(), "rows"));
  if (call.has("above") && !call.has("years")) throw Failure("`above` needs `years`");
  if (call.has("given") && !call.has("rows"))
    throw Failure("`given` needs " + spelt(call.language(), "rows"));
  if (call.has("years")) {
    auto options = drawing_options<maxpca::CatalogueOptions>(call);
    options.above = levels_in(call, "above");
    maxpca::EventSet events = analysis.catalogue(call.get<Index>("years"), options);
    for (maxpca::Note& note : notes_on_dates(analysis.data_model()))
      events.notes.push_back(std::move(note));
    return events_out(call, std::move(events));
  }
  const auto rows = call.get<Index>("rows");
  const auto options = drawing_options<maxpca::ScenarioOptions>(call);
  if (call.has("given")) {
    return events_out(call, analysis.scenarios(rows, levels_in(call, "given"), options));
  }
  Dataset drawn = analysis.simulate(rows, options.seed).events;
  maxpca::EventSet events;
  events.values = std::move(drawn.values);
  events.notes = std::move(drawn.notes);
  return events_out(call, std::move(events));
}

inline Analysis with_stations(const Analysis& analysis, Call& call) {
  if (!call.has("stations")) return analysis;
  Dataset data = analysis.data();
  data.stations = stations_in(call, data.names);
  return {std::move(data), analysis.options(), analysis.fit()};
}

inline Value report(Call& call) {
  const std::filesystem::path path = path_in(call, "path", call["path"]);
  maxpca::ReportOptions options;
  options.spelling = spelling_of(call.language());
  call.read("folds", options.folds);
  const auto titles = call.get<Texts>("titles");
  for (Question& question : each_in(call, "questions", question_in)) {
    const std::size_t place = options.questions.size();
    options.questions.push_back({std::move(question), place < titles.size() ? titles[place] : ""});
  }
  const Analysis analysis = with_stations(call.analysis(), call);
  call.tell(naming_question(options.questions.size(),
                            [&] { return maxpca::write_report(path, analysis, options); }));
  return {};
}

}  // namespace calls
}  // namespace bridge
