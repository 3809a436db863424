#include "answers.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <maxpca/analysis/describe.hpp>

#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

using maxpca::Role;

void print_levels(std::ostream& out, const ShownAnswer& shown, Role role,
                  const std::string& heading) {
  constexpr Index most =
      12;  // A level for each of many variables would push the figures off the screen.
  TextTable table("lr", {"", "chance of passing"});
  Index count = 0;
  for (const maxpca::AnsweredLevel& level : shown.answer.levels) {
    if (level.role != role || ++count > most) continue;
    table.add({level.variable + (level.side == maxpca::Side::upper ? " > " : " < ") +
                   significant(level.level, 6),
               significant(level.probability, 3)});
  }
  if (count > most) table.add({"and " + std::to_string(count - most) + " more"});
  if (count > 0) out << heading << '\n' << table;
}

void print_event(std::ostream& out, const ShownAnswer& shown) {
  const maxpca::Question& question = shown.question;
  std::vector<std::string> terms;
  for (const auto& [name, weight] : question.sum) {
    terms.push_back(significant(weight, 8) + " times " +
                    (name == "*" && question.sum.size() > 1 ? "each other variable"
                     : name == "*"                          ? "each variable"
                                                            : printable(name)));
  }
  if (!terms.empty()) out << "The sum is of " << listed(terms) << ".\n";
  if (question.above) {
    out << "The event is that it "
        << (shown.side == maxpca::Side::upper ? "rises above " : "falls below ")
        << significant(*question.above, 8) << ".\n";
  }

  print_levels(out, shown, Role::event,
               "The event is that " + describe_count(question) + " of these levels are passed" +
                   (question.within_year ? " in one year:" : ":"));
  print_levels(out, shown, Role::below, "None of these is passed:");
  print_levels(out, shown, Role::given, "It is given that all of these are passed:");
}

}  // namespace

Json answer_json(const ShownAnswer& shown) {
  const auto& [question, answer, options, side] = shown;
  Json json = {{"event", !question.sum.empty() ? "sum" : question.needed ? "any" : "all"}};
  if (question.needed && !question.share) json["at_least"] = *question.needed;
  if (question.share) json["at_least_share"] = *question.share;
  if (question.within_year) json["within_year"] = true;
  if (question.above) json["above"] = *question.above;
  if (question.quantile) json["quantile"] = *question.quantile;
  json["probability"] = answer.probability;
  json["interval"] =
      range_json(answer.value_at_risk ? answer.value_at_risk->interval : answer.interval);
  json["confidence"] = options.confidence;
  json["numerical_error"] = answer.numerical_error;
  if (answer.value_at_risk) {
    json["value_at_risk"] = answer.value_at_risk->value;
    add_figure(json, "expected_shortfall", answer.expected_shortfall);
    json["contributions"] = Json::array();
    for (const auto& [variable, contribution] : answer.contributions)
      json["contributions"].push_back({{"variable", variable}, {"contribution", contribution}});
  }
  json["max_stable_probability"] = answer.max_stable_probability;
  json["unreduced_probability"] = answer.unreduced_probability;
  if (options.rows_per_year) {
    json["rows_per_year"] = *options.rows_per_year;
    add_figure(json, "return_period", answer.return_period);
    json["unreduced_return_period"] = 1 / (answer.unreduced_probability * *options.rows_per_year);
  }
  if (question.life) {
    json["life"] = *question.life;
    add_figure(json, "life_probability", answer.life_probability);
  }
  json["conditions"] = answer.conditions.empty() ? Json() : Json(answer.conditions);
  if (const auto& versus = answer.versus) {
    add_figure(json, "probability_ratio", answer.probability_ratio);
    json["versus"] = {{"conditions", versus->conditions}};
    add_figure(json["versus"], "probability", versus->probability);
    add_figure(json["versus"], "return_period", versus->return_period);
    if (answer.value_at_risk)
      add_figure(json, "value_at_risk_change", versus->value_at_risk_change);
  }
  json["check"] = answer.check ? Json{{"observed", answer.check->observed},
                                      {"expected", answer.check->expected},
                                      {"rows", answer.check->rows}}
                               : Json();
  for (const char* key : {"drivers", "levels", "below", "given"}) {
    json[key] = Json::array();
  }
  for (const auto& [component, variable, share] : answer.drivers) {
    json["drivers"].push_back(
        {{"component", component + 1}, {"variable", variable}, {"share", share}});
  }
  for (const maxpca::AnsweredLevel& level : answer.levels) {
    Json item = {
        {"variable", level.variable}, {"level", level.level}, {"probability", level.probability}};
    if (level.change) add_figure(item, "change", level.change);
    json[level.role == Role::event ? "levels" : name_of(level.role)].push_back(item);
  }
  add_notes(json, answer.notes);
  return json;
}

std::ostream& operator<<(std::ostream& out, const ShownAnswer& shown) {
  const maxpca::Answer& answer = shown.answer;
  out << describe(shown.question, answer, shown.options.confidence) << '\n';
  print_event(out, shown);
  if (shown.options.rows_per_year) {
    out << "A year has " << significant(*shown.options.rows_per_year) << " rows.\n";
  }
  if (answer.check) out << '\n' << describe(*answer.check) << '\n';
  return out;
}

}  // namespace cli
