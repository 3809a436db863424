#pragma once

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/parse.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/question.hpp>

#include "options/common.hpp"

// Questions about risk, as flags, as lines of a file and as records, and how they are answered.
namespace options {

/// A part of a question that says what its event is. A question has exactly one.
struct Form {
  std::string name;
  std::vector<std::string> needs_one_of = {};
};

inline const std::vector<Form> forms{{"all"}, {"any"}, {"sum", {"above", "quantile"}}};

inline Notation count_or_share(maxpca::Question& asked) {
  const auto set = [&asked](const std::string& text) {
    const std::optional<maxpca::Level> level = maxpca::parse_level(text);
    if (!level || level->unit == maxpca::Level::Unit::years || level->number <= 0) return false;
    if (level->unit == maxpca::Level::Unit::chance) return (asked.share = level->number) <= 1.0;
    if (level->number > most_count || level->number != std::floor(level->number)) return false;
    asked.needed = std::lround(level->number);
    return true;
  };
  return {"N|SHARE", R"(a whole number from 1 to 1000000000, or a share such as "30%")", set};
}

/// The parts of a question, its forms among them.
inline Table question(maxpca::Question& asked) {
  using NamedLevels = std::vector<maxpca::NamedLevel>;
  const Field<NamedLevels> any([&](NamedLevels levels) {
    asked.levels = std::move(levels);
    asked.needed = asked.needed.value_or(1);
  });
  return {
      {"all", Levels{asked.levels},
       "Ask for the chance that all of these pass their levels in one row."},
      {"any", Levels{any}, "Ask for the chance that at least one of these passes its level."},
      Option("at_least", count_or_share(asked),
             "Ask for the chance that at least N pass, in place of one, or a share such as 30%.")
          .needs("any"),
      Option("weights", CountingWeights{asked.weights, asked.by_area},
             "Make that a share of area, people or value. Write area for the cells of a grid, or "
             "give each variable's weight, or a table with the columns variable and weight.")
          .needs("at_least"),
      {"sum", Weights{asked.sum},
       "Ask about this weighted sum, such as a total flow or a portfolio. Add --above or "
       "--quantile."},
      Option("above", Number{asked.above, any_number}, "Ask for the chance that the sum passes X.")
          .needs("sum")
          .checked_by_library(),
      Option("quantile", Number{asked.quantile, share},
             "Ask for the sum's value at risk and expected shortfall. At 0.999, the first is "
             "passed in one row of 1,000.")
          .needs("sum")
          .excludes("above")
          .checked_by_library(),
      Option("below", Levels{asked.below},
             "Count the event only if none of these passes its level.")
          .excludes("quantile")
          .checked_by_library(),
      {"given", Levels{asked.given},
       "Suppose that all of these pass their levels, and answer for such rows alone."},
      Option("within_year", Switch{asked.within_year},
             "Ask for the chance that the levels are passed in the same year, by one event or by "
             "several."),
      {"life", Number{asked.life},
       "Add the chance that the event happens at least once in X years, such as a structure's "
       "life."}};
}

/// What answers and return levels share.
inline Table figures(maxpca::RiskOptions& answers) {
  const Range coverage{"above 0 and at most 0.99", [](double x) { return x > 0 && x <= 0.99; }};
  return {at(answers.at),
          {"months", Months{answers.months},
           "Count only what happens in these months, such as 6:8 for June to August."},
          rows_per_year(answers.rows_per_year, "taken from the model"),
          confidence(answers.confidence, coverage),
          {"seed", Seed{answers.seed},
           "Start the random draws from this number. The default is the one that the model was "
           "fitted with."},
          threads(answers.threads)};
}

inline Table risk(maxpca::RiskOptions& answers) {
  Table table = figures(answers);
  table.insert(
      table.begin() + 1,
      conditions_option("versus", answers.versus,
                        "Compare with this year or value of the covariate: how many times as "
                        "likely the event has become, and by how much its levels have moved."));
  table.insert(table.begin() + 2,
               {"interval", YesOrNo{answers.interval},
                "Say whether each figure gets an interval, which takes most of the time. The "
                "default is yes."});
  return table;
}

inline Table level_table(std::vector<double>& years, maxpca::RiskOptions& answers) {
  return Table{{"years", PositiveNumbers{years},
                "Give the levels of these return periods. The default is 2, 5, 10, 20, 50 and "
                "100."}} +
         figures(answers);
}

}  // namespace options
