#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/report/options.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/question.hpp>
#include <maxpca/risk/rolling.hpp>

#include "options/common.hpp"

// The options of the checks on a fit, and of the report that shows them.
namespace options {

inline Table path(std::optional<maxpca::Index>& folds) {
  return {{"folds", Count{folds, 2},
           "Also give each fit's loss on rows that it has not seen, by leaving out each of N "
           "blocks of rows in turn."}};
}

inline Table stability(std::vector<maxpca::Threshold>& thresholds) {
  const Field<std::vector<double>> levels([&](const std::vector<double>& all) {
    for (const double level : all) thresholds.push_back(maxpca::Threshold::level(level));
  });
  return {
      {"thresholds", PositiveNumbers{levels},
       "Try these thresholds. By default they count from half to twice as many rows as extreme."}};
}

inline Table bootstrap(maxpca::Resampling& resampling) {
  return {{"replicates", Count{resampling.replicates, 2},
           "Fit this many resamples." + default_is(std::to_string(resampling.replicates))},
          {"block_length", Count{resampling.block_length},
           "Resample runs of this many rows in place of single ones. Daily data without --window "
           "need runs that are longer than an event."},
          confidence(resampling.confidence, share)};
}

inline Table rolling(maxpca::RollingOptions& wanted) {
  return grouped(
      "A rolling test of a value at risk",
      {{"sum", Weights{wanted.sum},
        "Forecast this weighted sum's value at risk for each row from the rows before it, and "
        "count the breaches, in place of the test of joint events."},
       Option("quantile", Number{wanted.quantile, share},
              "Forecast the value at risk at this share." +
                  default_is(maxpca::text::exact(wanted.quantile)))
           .needs("sum"),
       Option("history", Count{wanted.history},
              "Fit this many of the latest rows. The default is half of all, and at most 2500.")
           .needs("sum"),
       Option("refit", Count{wanted.refit},
              "Fit again after this many rows." + default_is(std::to_string(wanted.refit)))
           .needs("sum")});
}

inline Table chi(std::vector<maxpca::NamedLevel>& levels, maxpca::RiskOptions& answers) {
  return {
      {"level", Levels{levels, true},
       "Add chi by the joint law at this level, such as 10y or 0.1%, and the record's own there. "
       "Levels by name limit that to those variables."},
      rows_per_year(answers.rows_per_year, "taken from the model")};
}

inline Table report(maxpca::ReportOptions& page) {
  return {{"folds", Count{page.folds, 2},
           "Find the loss on unseen rows by leaving out each of N blocks in turn." +
               default_is(std::to_string(page.folds))},
          damage(page.damage, "Draw the loss curves for these damage curves.")};
}

}  // namespace options
