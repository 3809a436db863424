#pragma once

#include <string>
#include <utility>
#include <vector>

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
      Option("at_least", Count{asked.needed},
             "Ask for the chance that at least N pass, in place of one.")
          .needs("any"),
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
       "Suppose that all of these pass their levels, and answer for such rows alone."}};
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
  return table;
}

inline Table level_table(std::vector<double>& years, maxpca::RiskOptions& answers) {
  return Table{{"years", PositiveNumbers{years},
                "Give the levels of these return periods. The default is 2, 5, 10, 20, 50 and "
                "100."}} +
         figures(answers);
}

}  // namespace options
