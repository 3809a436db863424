#pragma once

#include <optional>
#include <string>
#include <vector>

#include <maxpca/analysis/options.hpp>
#include <maxpca/analysis/parse.hpp>

#include "options/common.hpp"

// The options that shape an analysis.
namespace options {

inline const Choices<maxpca::Solver> solvers{{"auto", maxpca::Solver::automatic},
                                             {"slsqp", maxpca::Solver::slsqp}};

inline Option window(std::optional<maxpca::Duration>& field) {
  const auto set = [&field](const std::string& text) {
    field = maxpca::parse_duration(text);
    return field.has_value();
  };
  return {"window",
          Notation{"LENGTH", R"(a length of time such as 9 (days), "36h" or "90min")", set},
          "Gather the rows into events of this length, so that one flood counts once. Write 7 for "
          "days, or 36h or 90min."};
}

inline Option side(maxpca::Side& field) {
  return {"side", Tail{field},
          "Study the smallest values, such as losses or droughts, in place of the largest."};
}

inline Option low(std::vector<std::string>& field) {
  return {"low", Names{field},
          "Study the smallest values of these variables, such as pressure in a storm, and the "
          "largest of all others."};
}

inline Option missing(maxpca::Missing& field) {
  using maxpca::Missing;
  const auto if_default = [&](Missing way) {
    return std::string(way == field ? ", the default" : "");
  };
  const Choices<Missing> ways{
      {"mask", Missing::mask}, {"drop_rows", Missing::drop_rows}, {"error", Missing::error}};
  return {"missing", choice<Missing>(field, ways),
          "Pass over missing values (mask" + if_default(Missing::mask) +
              "), leave out each row that has one (drop-rows" + if_default(Missing::drop_rows) +
              "), or refuse them (error" + if_default(Missing::error) + ")."};
}

inline Table extremes(maxpca::AnalysisOptions& analysis) {
  using maxpca::Index, maxpca::Norm, maxpca::Threshold;
  Threshold& threshold = analysis.threshold;
  const Field<double> level([&](double x) { threshold = Threshold::level(x); });
  const Field<Index> count([&](Index n) { threshold = Threshold::exceedances(n); });
  const Choices<Norm> norms{{"max", Norm::max}, {"sum", Norm::sum}, {"euclidean", Norm::euclidean}};
  return grouped(
      "Choosing the extremes",
      {window(analysis.window),
       {"threshold", Number{level},
        "Count a row as extreme if some variable in it is in its top 1/X; with another --norm, if "
        "the row's size is above X. The default is the square root of the number of rows. If that "
        "would take most rows, the largest tenth is taken."},
       Option("exceedances", Count{count},
              "Count the N largest rows as extreme, in place of giving a threshold.")
           .excludes("threshold"),
       {"norm", choice<Norm>(analysis.norm, norms),
        "Measure a row's size by its rarest value (max), or by all of them, which favours "
        "widespread events. The default is max, or sum among very many variables."},
       missing(analysis.missing),
       side(analysis.side),
       low(analysis.low)});
}

inline Table search(maxpca::AnalysisOptions& analysis) {
  using maxpca::Codes, maxpca::Solver;
  const Choices<Codes> codes{{"encoder", Codes::encoder}, {"best", Codes::best}};
  return grouped(
      "The search",
      {{"codes", choice<Codes>(analysis.codes, codes),
        "Choose how each component's strength in a row is found. The default, " +
            word_for(analysis.codes, codes) +
            ", reads it from a few variables, as the paper does. With best, all variables decide, "
            "which is slower but suits gaps and noise."},
       {"solver", choice<Solver>(analysis.solver, solvers),
        "Use slsqp to repeat the paper's own search, on small problems." +
            default_is(word_for(analysis.solver, solvers))},
       {"starts", Count{analysis.starts},
        "Search from this many random starts. More take longer, and may find a better fit. The "
        "default is 32, or fewer for large data."},
       {"hops", Count{analysis.hops, 0},
        "Try at most this many changes to the best fits, to escape a local minimum. The default "
        "grows with the rank."},
       seed(analysis.seed),
       threads(analysis.threads)});
}

/// How the law changes with time.
inline Table conditions(maxpca::AnalysisOptions& analysis) {
  using maxpca::Effect;
  const Choices<Effect> effects{{"shift", Effect::shift}, {"scale", Effect::scale}};
  return grouped(
      "Change with time",
      {{"seasons", YesOrNo{analysis.seasons},
        "Say whether the figures on risk allow for the seasons that the record shows. The default "
        "is yes."},
       {"wet_years", YesOrNo{analysis.wet_years},
        "Say whether the number of events may vary from year to year, as far as the record shows "
        "that. The default is yes."},
       {"covariate", CovariateSeries{analysis.covariate},
        "Let each variable shift or scale with the values in this table, which has one for each "
        "year or date, such as the global temperature. Write time for a plain trend."},
       Option("effect", choice<Effect>(analysis.effect, effects),
              "Say how the covariate acts on all variables. By default what is skewed away from "
              "zero scales, as rain does, and all else shifts.")
           .needs("covariate")
           .checked_by_library(),
       Option("volatility", Switch{analysis.volatility},
              "Allow for calm and turbulent spells, by a GARCH filter for each variable. The "
              "figures on risk are then for the next row.")
           .excludes("covariate")
           .checked_by_library(),
       {"anomalies", Switch{analysis.anomalies},
        "Fit the components to how rare each value is for its season and its conditions, in place "
        "of its plain rank."}});
}

/// What every subcommand takes that fits data.
inline Table fitting(maxpca::AnalysisOptions& analysis) {
  return extremes(analysis) + conditions(analysis) + search(analysis);
}

inline Option rank(maxpca::AnalysisOptions& analysis,
                   const std::string& help =
                       "Fit this many components. 'maxpca path' helps to choose the number.") {
  return {"rank", Count{analysis.rank}, help};
}

inline Option ranks(maxpca::AnalysisOptions& analysis) {
  return {
      "ranks", Ranks{analysis.ranks},
      "Try these numbers of components. The default is 1:12, or up to the number of variables."};
}

/// How the margins are fitted.
inline Table margins(maxpca::AnalysisOptions& analysis) {
  const Range from_one{"at least 1", [](double level) { return level >= 1; }};
  return {{"tail_level", Number{analysis.tail_level, from_one},
           "Extrapolate each variable beyond its record from the top 1/X of its values. By default "
           "that is 7.5%, or less in a long record."},
          {"lone_tails", Switch{analysis.lone_tails},
           "Fit each variable's tail to its own record alone. By default similar variables share "
           "what they say of a tail's shape, and a short record learns from long ones."},
          {"known_levels", KnownLevels{analysis.known_levels},
           "Take some variables' levels from this table, such as an official flood curve. Its "
           "columns are variable, return_period and level. A return period of inf gives a bound "
           "that is never passed."}};
}

/// What bears on risk figures, and not on the components.
inline Table data_model(maxpca::AnalysisOptions& analysis) {
  return {rows_per_year(analysis.rows_per_year, "counted from the dates")};
}

/// All of them, for an analysis that is kept and may be asked anything.
inline Table whole_analysis(maxpca::AnalysisOptions& analysis) {
  return Table{rank(analysis), ranks(analysis)} + margins(analysis) + data_model(analysis) +
         fitting(analysis);
}

}  // namespace options
