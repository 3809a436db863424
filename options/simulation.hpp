#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <maxpca/risk/catalogue.hpp>
#include <maxpca/risk/scenarios.hpp>

#include "options/common.hpp"

// The options with which new events are drawn from a model, and samples from a known law.
namespace options {

/// A catalogue of `years`, scenarios in which levels are `given`, plain `draws`, or else `rows` of
/// the components.
struct Simulation {
  std::optional<maxpca::Index> years;
  std::optional<maxpca::Index> rows;
  std::optional<maxpca::Index> draws;
  std::vector<maxpca::NamedLevel> given;
  maxpca::CatalogueOptions drawing;

  maxpca::ScenarioOptions scenario_options() const {
    return {drawing.rows_per_year, drawing.seed, drawing.threads, drawing.at};
  }
};

inline Table catalogue(Simulation& wanted) {
  return {{"years", Years{wanted.years, wanted.drawing.first_year},
           "Draw a catalogue of this many years, or only its years from FIRST to LAST. In such a "
           "piece, an event's id is its year followed by its place in that year."},
          Option("above", Levels{wanted.drawing.above, true},
                 "Keep the events in which any of these levels is passed. The default is each "
                 "variable's 1-year level.")
              .needs("years"),
          Option("block_years", Count{wanted.drawing.block_years},
                 "Draw the tails and the joint law anew for each block of this many years, so that "
                 "the catalogue carries their uncertainty.")
              .needs("years")};
}

inline Table scenarios(Simulation& wanted) {
  return {Option("rows", Count{wanted.rows}, "Draw this many events, in place of a catalogue.")
              .excludes("years"),
          Option("given", Levels{wanted.given},
                 "Draw scenarios, in each of which all of these levels are passed.")
              .needs("rows"),
          Option("draws", Count{wanted.draws},
                 "Draw this many plain rows of the joint law, ordinary and extreme ones alike.")
              .excludes("years")
              .excludes("rows")};
}

/// What catalogues and scenarios share.
inline Table drawing(Simulation& wanted) {
  return {at(wanted.drawing.at),
          rows_per_year(wanted.drawing.rows_per_year, "taken from the model"),
          seed(wanted.drawing.seed), threads(wanted.drawing.threads)};
}

/// The size of a sample from a known law, and the parameters of the logistic ones.
struct Sample {
  maxpca::Index rows = 0;
  std::uint64_t seed = maxpca::AnalysisOptions().seed;
  maxpca::Index dimension = 0;
  double beta = 0;
};

inline Table sample(Sample& wanted) {
  return {Option("rows", Count{wanted.rows}, "Draw this many rows.").required(), seed(wanted.seed)};
}

inline Option dimension(Sample& wanted) {
  return Option("dimension", Count{wanted.dimension}, "Draw this many variables.").required();
}

inline Option beta(Sample& wanted) {
  const Range up_to_one{"above 0 and at most 1", [](double x) { return x > 0 && x <= 1; }};
  return Option("beta", Number{wanted.beta, up_to_one},
                "Set the dependence, from complete near 0 to none at 1.")
      .required();
}

}  // namespace options
