#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "fit_calls.hpp"
#include "options/checks.hpp"

// The calls that ask how many components there are, and how far to trust them.
namespace bridge::calls {

inline Value path(Call& call) {
  using maxpca::HeldOutLoss;
  std::optional<Index> folds;
  accept(call, {"analysis"}, options::path(folds));
  const Analysis& analysis = call.analysis();
  Value held_out;
  if (folds) {
    const std::vector<HeldOutLoss> losses = analysis.held_out_loss(*folds);
    held_out = Record{{"loss", column_of<Numbers>(losses, &HeldOutLoss::loss)},
                      {"explained", column_of<Numbers>(losses, &HeldOutLoss::explained)}};
  }
  const maxpca::RankPath found = analysis.path();
  return Record{{"analyses", column_of<List>(found.analyses, handle_of)},
                {"suggested_rank", found.suggestion.rank},
                {"reason", found.suggestion.reason},
                {"held_out", held_out}};
}

inline Value stability(Call& call) {
  std::vector<maxpca::Threshold> thresholds;
  accept(call, {"analysis"}, options::stability(thresholds));
  const Analysis& analysis = call.analysis();
  const auto name = [&](Index variable) { return analysis.data().name(variable); };
  return column_of<List>(analysis.stability(thresholds), [&](const maxpca::ThresholdFit& fit) {
    return Record{{"threshold", fit.level},
                  {"exceedances", fit.exceedances},
                  {"loss", fit.loss},
                  {"explained", fit.explained},
                  {"similarity", fit.components.similarity},
                  {"leading_variables", column_of<Texts>(fit.components.leading_variables, name)},
                  {"encoder", fit.components.encoder},
                  {"decoder", fit.components.decoder}};
  });
}

inline Value bootstrap(Call& call) {
  maxpca::Resampling resampling;
  accept(call, {"analysis"}, options::bootstrap(resampling));
  const maxpca::BootstrapResult found = call.analysis().bootstrap(resampling);
  return Record{{"replicates", found.replicates},
                {"confidence", resampling.confidence},
                {"loss", Numbers{found.loss.lower, found.loss.upper}},
                {"explained", Numbers{found.explained.lower, found.explained.upper}},
                {"encoder_lower", found.encoder.lower},
                {"encoder_upper", found.encoder.upper},
                {"decoder_lower", found.decoder.lower},
                {"decoder_upper", found.decoder.upper},
                {"leading_share", found.leading_share}};
}

inline Value compare(Call& call) {
  accept(call, {"analysis"});
  using maxpca::Scores;
  const Analysis& analysis = call.analysis();
  const maxpca::Comparison<double> found = analysis.compare();
  Texts methods{"max_stable", "drees_sabourin", "cooley_thibaud", "janssen_wan"};
  std::vector<Scores> scores{found.max_stable_scores, found.drees_sabourin_scores,
                             found.cooley_thibaud_scores, found.janssen_wan_scores};
  if (found.best_codes_scores) {
    methods.emplace_back("best_codes");
    scores.push_back(*found.best_codes_scores);
  }
  const auto linear = [&](const maxpca::LinearPca<double>& method) {
    const Index kept = std::min(analysis.rank(), method.components().cols());
    return Record{{"components", Eigen::MatrixXd(method.components().leftCols(kept))},
                  {"weights", method.eigenvalues()},
                  {"elbow", method.elbow()}};
  };
  return Record{{"errors", Record{{"method", methods},
                                  {"absolute", column_of<Numbers>(scores, &Scores::absolute)},
                                  {"squared", column_of<Numbers>(scores, &Scores::squared)},
                                  {"angular", column_of<Numbers>(scores, &Scores::angular)}}},
                {"drees_sabourin", linear(found.drees_sabourin)},
                {"cooley_thibaud", linear(found.cooley_thibaud)},
                {"janssen_wan", Record{{"components", Eigen::MatrixXd(found.janssen_wan.centers())},
                                       {"weights", Eigen::VectorXd(found.janssen_wan.shares())},
                                       {"elbow", analysis.cluster_elbow()}}}};
}

inline Value backtest(Call& call) {
  accept(call, {"analysis"});
  using maxpca::BacktestScore;
  const maxpca::BacktestResult found = call.analysis().backtest();
  const std::vector<BacktestScore> scores{found.law, found.max_stable, found.gaussian};
  using maxpca::BacktestPart;
  const auto kind = [](const BacktestPart& part) { return name_of(part.kind); };
  const auto expected = [](const BacktestPart& part) { return part.law.expected; };
  const auto deviances = [&](BacktestScore BacktestPart::*method) {
    return column_of<Numbers>(found.kinds,
                              [&](const BacktestPart& part) { return (part.*method).deviance; });
  };
  return Record{
      {"kinds", Record{{"kind", column_of<Texts>(found.kinds, kind)},
                       {"observed", column_of<Wholes>(found.kinds, &BacktestPart::observed)},
                       {"expected", column_of<Numbers>(found.kinds, expected)},
                       {"law", deviances(&BacktestPart::law)},
                       {"max_stable", deviances(&BacktestPart::max_stable)},
                       {"gaussian", deviances(&BacktestPart::gaussian)}}},
      {"rank", found.rank},
      {"events", found.events},
      {"observed", found.observed},
      {"scores", Record{{"method", Texts{"law", "max_stable", "gaussian"}},
                        {"deviance", column_of<Numbers>(scores, &BacktestScore::deviance)},
                        {"expected", column_of<Numbers>(scores, &BacktestScore::expected)},
                        {"ratio", column_of<Numbers>(scores, &BacktestScore::ratio)}}},
      {"notes", call.told(found.notes)}};
}

inline Value rolling_backtest(Call& call) {
  using maxpca::Breaches;
  maxpca::RollingOptions rolling;
  accept(call, {"analysis"}, options::rolling(rolling));
  const Analysis& analysis = call.analysis();
  const maxpca::RollingResult found = analysis.rolling_backtest(rolling);
  const std::vector<Breaches> scores{found.law, found.filtered, found.historical};
  const auto& times = analysis.data().times;
  Record forecasts{
      {"row",
       column_of<Wholes>(found.rows, [&](Index row) { return row + call.language().first_index; })},
      {"sum", found.sums},
      {"value_at_risk", found.value_at_risk}};
  if (!times.empty())
    forecasts.push_back(
        {"time", column_of<Texts>(found.rows, [&](Index row) { return times.iso(row); })});
  return Record{
      {"quantile", rolling.quantile},
      {"expected", found.expected},
      {"scores",
       Record{{"method", Texts{"law", "filtered", "historical"}},
              {"breaches", column_of<Wholes>(scores, &Breaches::count)},
              {"count_chance", column_of<Numbers>(scores, &Breaches::count_chance)},
              {"independence_chance", column_of<Numbers>(scores, &Breaches::independence_chance)}}},
      {"forecasts", std::move(forecasts)},
      {"notes", call.told(found.notes)}};
}

/// The level of each of some variables that has one, by its own name or else by `*`.
inline std::vector<maxpca::NamedLevel> levels_among(std::vector<maxpca::NamedLevel> levels,
                                                    const Texts& names) {
  const auto named = [&](const std::string& name) {
    return std::find_if(levels.begin(), levels.end(),
                        [&](const maxpca::NamedLevel& one) { return one.variable == name; });
  };
  if (named("*") == levels.end()) return levels;
  const maxpca::Level usual = named("*")->level;
  levels.erase(named("*"));
  for (const std::string& name : names) {
    if (named(name) == levels.end()) levels.push_back({name, usual});
  }
  return levels;
}

/// A matrix of pairs of the variables `from`, for the variables `to`. One that it lacks has NaN.
inline Eigen::MatrixXd in_order(const Eigen::MatrixXd& pairs, const Texts& from, const Texts& to) {
  const auto places = column_of<std::vector<Index>>(to, [&](const std::string& name) {
    return std::find(from.begin(), from.end(), name) - from.begin();
  });
  const auto count = static_cast<Index>(to.size());
  Eigen::MatrixXd found(count, count);
  for (Index cell = 0; cell < found.size(); ++cell) {
    const Index first = places[static_cast<std::size_t>(cell % count)];
    const Index second = places[static_cast<std::size_t>(cell / count)];
    found(cell % count, cell / count) =
        std::max(first, second) < pairs.rows() ? pairs(first, second) : std::nan("");
  }
  return found;
}

/// The matrices are d × d, so they can be asked for some `variables` alone.
inline Value chi(Call& call) {
  std::vector<maxpca::NamedLevel> levels;
  maxpca::RiskOptions options;
  accept(call, {"analysis", "variables"}, options::chi(levels, options));
  const Analysis& analysis = call.analysis();
  const Texts& all = analysis.variables();
  Texts names = all;
  call.read("variables", names);
  const auto places = column_of<std::vector<Index>>(names, [&](const std::string& name) {
    const auto found = std::find(all.begin(), all.end(), name);
    if (found == all.end()) call.refuse("variables", "variables of the model", name);
    return found - all.begin();
  });
  const maxpca::Chi found = analysis.chi();
  const auto count = static_cast<Index>(places.size());
  Eigen::MatrixXd empirical(count, count);
  Eigen::MatrixXd reconstructed(count, count);
  for (Index j = 0; j < count; ++j) {
    maxpca::Interruptible::check();
    for (Index k = 0; k <= j; ++k) {
      const Index first = places[static_cast<std::size_t>(j)];
      const Index second = places[static_cast<std::size_t>(k)];
      empirical(j, k) = empirical(k, j) = found.empirical(first, second);
      reconstructed(j, k) = reconstructed(k, j) = found.reconstructed(first, second);
    }
  }
  Record record{{"variables", names},
                {"empirical", std::move(empirical)},
                {"reconstructed", std::move(reconstructed)},
                {"notes", call.told(found.notes)}};
  if (levels.empty()) return record;
  const maxpca::LevelChi at_levels = analysis.chi_at(levels_among(levels, names), options);
  record.push_back({"law", in_order(at_levels.law, at_levels.variables, names)});
  record.push_back({"observed", in_order(at_levels.observed, at_levels.variables, names)});
  return record;
}

}  // namespace bridge::calls
