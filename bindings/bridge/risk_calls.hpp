#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/shared_notes.hpp>
#include <maxpca/report/report.hpp>

#include "fit_calls.hpp"
#include "options/checks.hpp"
#include "options/risk.hpp"
#include "options/simulation.hpp"

// The calls that ask about risk, draw new events, and write the report.
namespace bridge {

using maxpca::Question;

inline void check_one_form(const Arguments& given) {
  int count = 0;
  Texts names;
  for (const options::Form& form : options::forms) {
    if (given.has(form.name)) ++count;
    names.push_back(given.spelt(form.name));
  }
  if (count == 1) return;
  throw Failure("a question needs one of " +
                maxpca::text::listed({names.begin(), names.end() - 1}) + " and " + names.back());
}

inline Question question_in(const Arguments& given) {
  Question question;
  const options::Table parts = options::question(question);
  check_keys(given, {}, parts);
  check_one_form(given);
  read_options(given, parts);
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

inline Value interval_out(const std::optional<maxpca::Interval<double>>& range) {
  return range && !std::isnan(range->lower) ? Numbers{range->lower, range->upper} : Value();
}

inline void add_figure(Record& record, const std::string& name,
                       const std::optional<maxpca::Figure>& figure) {
  record.push_back({name, figure ? figure->value : Value()});
  record.push_back({name + "_interval", figure ? interval_out(figure->interval) : Value()});
}

inline Record levels_out(const std::vector<maxpca::AnsweredLevel>& levels) {
  using maxpca::AnsweredLevel;
  const auto role = [](const AnsweredLevel& level) { return name_of(level.role); };
  Record record{{"variable", column_of<Texts>(levels, &AnsweredLevel::variable)},
                {"role", column_of<Texts>(levels, role)},
                {"level", column_of<Numbers>(levels, &AnsweredLevel::level)},
                {"probability", column_of<Numbers>(levels, &AnsweredLevel::probability)}};
  if (levels.empty() || !levels.front().change) return record;
  const auto changes = column_of<std::vector<maxpca::Figure>>(
      levels, [](const AnsweredLevel& level) { return *level.change; });
  add_figures(record, "change", changes);
  return record;
}

inline Value versus_out(const std::optional<maxpca::Versus>& versus) {
  if (!versus) return {};
  Record record{{"conditions", maxpca::text::printable(versus->conditions)}};
  add_figure(record, "probability", versus->probability);
  add_figure(record, "return_period", versus->return_period);
  add_figure(record, "value_at_risk_change", versus->value_at_risk_change);
  return record;
}

inline Record answer_out(const Question& question, const maxpca::Answer& answer, double confidence,
                         const Language& language) {
  using maxpca::Driver;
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
      {"levels", levels_out(answer.levels)},
      {"description",
       describe(question, answer, confidence) + (check ? describe(*check) + '\n' : "")},
      {"notes", notes_out(answer.notes, language)}};
  add_figure(record, "return_period", answer.return_period);
  add_figure(record, "value_at_risk", answer.value_at_risk);
  add_figure(record, "expected_shortfall", answer.expected_shortfall);
  record.push_back({"conditions", answer.conditions.empty()
                                      ? Value()
                                      : maxpca::text::printable(answer.conditions)});
  add_figure(record, "probability_ratio", answer.probability_ratio);
  record.push_back({"versus", versus_out(answer.versus)});
  add_figure(record, "life_probability", answer.life_probability);
  record.push_back(
      {"contributions",
       Record{{"variable", column_of<Texts>(answer.contributions, &maxpca::Contribution::variable)},
              {"contribution",
               column_of<Numbers>(answer.contributions, &maxpca::Contribution::contribution)}}});
  return record;
}

inline Record events_out(Call& call, maxpca::EventSet events) {
  using maxpca::EventDate;
  Texts drivers;
  const auto with_drivers = static_cast<Index>(events.drivers.size());  // Rescaled rows have none.
  for (Index i = 0; i < with_drivers; ++i) drivers.push_back(events.driver_of(i));
  Wholes ids;
  for (Index i = 0; i < events.size(); ++i) ids.push_back(events.id_of(i));
  return {{"event_id", std::move(ids)},
          {"year", column_of<Wholes>(events.dates, &EventDate::year)},
          {"month", column_of<Wholes>(events.dates, &EventDate::month)},
          {"day", column_of<Wholes>(events.dates, &EventDate::day)},
          {"driver", std::move(drivers)},
          {"values", std::move(events.values)},
          {"notes", call.told(events.notes)}};
}

namespace calls {

inline Value risk(Call& call) {
  maxpca::RiskOptions options;
  accept(call, {"analysis", "questions"}, options::risk(options));
  const std::vector<Question> questions = each_in(call, "questions", question_in);
  auto answers =
      naming_question(questions.size(), [&] { return call.analysis().risk(questions, options); });
  List records;
  for (std::size_t q = 0; q < answers.size(); ++q) {
    records.emplace_back(answer_out(questions[q], answers[q], options.confidence, call.language()));
  }
  call.tell(take_shared_notes(answers, maxpca::ShownFigures::headline));
  for (std::size_t q = 0; q < answers.size(); ++q) {
    for (maxpca::Note note : answers[q].notes) {
      if (answers.size() > 1)
        note.message = "question " + std::to_string(q + 1) + ": " + note.message;
      call.tell({note});
    }
  }
  return records;
}

inline Value return_levels(Call& call) {
  using maxpca::Figure;
  maxpca::RiskOptions options;
  accept(call, {"analysis", "variable", "years"}, options::figures(options));
  const auto variable = call.need<std::string>("variable");
  const auto years = call.get<Numbers>("years");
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

/// Its matrices have a row for each period.
inline Value level_table(Call& call) {
  Numbers years;
  maxpca::RiskOptions options;
  accept(call, {"analysis"}, options::level_table(years, options));
  maxpca::LevelTable table = call.analysis().level_table(years, options);
  return Record{{"return_period", table.periods},   {"level", std::move(table.levels)},
                {"low", std::move(table.low)},      {"high", std::move(table.high)},
                {"confidence", options.confidence}, {"notes", call.told(table.notes)}};
}

inline Value simulate(Call& call) {
  options::Simulation wanted;
  const options::Table table =
      options::catalogue(wanted) + options::scenarios(wanted) + options::drawing(wanted);
  check_keys(call, {"analysis"}, table);
  if (call.has("years") == call.has("rows") && !call.has("draws"))
    throw Failure("give either `years` or " + call.spelt("rows"));
  read_options(call, table);
  const Analysis& analysis = call.analysis();
  if (wanted.years) {
    maxpca::EventSet events = analysis.catalogue(*wanted.years, wanted.drawing);
    for (maxpca::Note& note : notes_on_dates(analysis.data_model()))
      events.notes.push_back(std::move(note));
    return events_out(call, std::move(events));
  }
  if (wanted.draws)
    return events_out(call, analysis.draws(*wanted.draws, wanted.scenario_options()));
  if (call.has("given")) {
    return events_out(call,
                      analysis.scenarios(*wanted.rows, wanted.given, wanted.scenario_options()));
  }
  if (call.has("at")) throw Failure("`at` needs `years`, `given` or `draws`");
  Dataset drawn = analysis.simulate(*wanted.rows, wanted.drawing.seed).events;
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
  maxpca::ReportOptions options;
  accept(call, {"analysis", "path", "questions", "titles", "stations"}, options::report(options));
  const std::filesystem::path path = path_in(call, "path", call["path"]);
  options.spelling = spelling_of(call.language());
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
