#include <iostream>
#include <utility>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "options/checks.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class BacktestCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::rank(request_.options,
                             "Give this many components to the max-stable model that is scored for "
                             "comparison. The default is half of the variables, and at most 6."));
    add_json_flag(flags, json_);
    add(flags, options::rolling(rolling_));
    add_analysis_flags(flags, request_);
  }

  void run() const {
    const Analysis analysis = request_.analysis();
    if (!rolling_.sum.empty()) return print_rolling(analysis);
    const maxpca::BacktestResult result = analysis.backtest();
    tell(result.notes);
    if (!json_) return print_summary(result);
    Json json = data_json(analysis);
    json["rank"] = result.rank;
    add_scores(json, result);
    for (const maxpca::BacktestPart& part : result.kinds)
      add_scores(json["kinds"][name_of(part.kind)], part);
    print_json(json);
  }

 private:
  void print_rolling(const Analysis& analysis) const {
    const maxpca::RollingResult result = analysis.rolling_backtest(rolling_);
    tell(result.notes);
    Json json = data_json(analysis);
    json.update({{"quantile", rolling_.quantile},
                 {"forecasts", result.rows.size()},
                 {"expected", result.expected}});
    TextTable table("lrrr", {"method", "breaches", "p of their number", "p of independence"});
    const auto add = [&](const char* key, const char* method, const maxpca::Breaches& breaches) {
      json[key] = {{"breaches", breaches.count},
                   {"count_chance", breaches.count_chance},
                   {"independence_chance", breaches.independence_chance}};
      table.add({method, std::to_string(breaches.count), fixed(breaches.count_chance, 3),
                 fixed(breaches.independence_chance, 3)});
    };
    add("law", "the model", result.law);
    add("filtered", "filtered historical simulation", result.filtered);
    add("historical", "historical simulation", result.historical);
    json.update({{"forecast_rows", result.rows},
                 {"sums", result.sums},
                 {"value_at_risk", result.value_at_risk}});
    if (json_) return print_json(json);
    std::cout << "The value at risk at " << significant(rolling_.quantile, 15)
              << " was forecast for " << counted(result.rows.size(), "row")
              << ", each from earlier rows alone.\n"
              << "A method that is right has about " << fixed(result.expected, 0)
              << " breaches.\n\n"
              << table
              << "\nThe tests are Kupiec's and Christoffersen's. A p below 0.05 speaks against a "
                 "method.\n";
  }

  template <typename Scores>
  static void add_scores(Json& json, const Scores& scores) {
    json["events"] = scores.events;
    json["observed"] = scores.observed;
    for (const auto& [key, score] :
         {std::pair{"law", scores.law}, std::pair{"max_stable", scores.max_stable},
          std::pair{"gaussian", scores.gaussian}}) {
      json[key] = {
          {"deviance", score.deviance}, {"expected", score.expected}, {"ratio", score.ratio}};
    }
  }

  static TextTable by_kind(const maxpca::BacktestResult& result) {
    TextTable table("lrrrrr",
                    {"event", "count", "law's forecast", "law", "max-stable", "Gaussian"});
    for (const maxpca::BacktestPart& part : result.kinds) {
      table.add({describe(part.kind), std::to_string(part.observed), fixed(part.law.expected, 0),
                 fixed(part.law.deviance, 2), fixed(part.max_stable.deviance, 2),
                 fixed(part.gaussian.deviance, 2)});
    }
    return table;
  }

  static void print_summary(const maxpca::BacktestResult& result) {
    TextTable table("lrrr", {"method", "deviance", "forecast", "forecast / count"});
    const auto add = [&](const std::string& method, const maxpca::BacktestScore& score) {
      table.add(
          {method, fixed(score.deviance, 2), fixed(score.expected, 0), fixed(score.ratio, 2)});
    };
    add("the joint law", result.law);
    add("max-stable, rank " + std::to_string(result.rank), result.max_stable);
    add("Gaussian copula", result.gaussian);
    std::cout << "Each quarter of the rows was fitted, and asked how often rare joint events would "
                 "happen in the\n"
              << "rest. The " << counted(result.events, "event") << " happened "
              << counted(result.observed, "time") << " in all.\n\n"
              << table << "\nThese are the deviances for each kind of event:\n\n"
              << by_kind(result)
              << "\nA lower deviance is better, and chance alone gives about 0.5. A method whose "
                 "forecast is above\n"
                 "the count overstates the risk.\n";
  }

  AnalysisRequest request_;
  maxpca::RollingOptions rolling_;
  bool json_ = false;
};

}  // namespace

Command backtest_command() {
  return {
      "backtest",
      "Test the risk figures on your own data\nEach quarter of the rows forecasts how often rare "
      "joint events happen in the rest, and the forecasts are set against what happened. With "
      "--sum it tests that sum's value at risk, day by day.",
      "  maxpca backtest floods.csv\n"
      "  maxpca backtest returns.csv --lower-tail --json\n"
      "  maxpca backtest prices.csv --returns --lower-tail --volatility --sum '*=1'",
      action_of<BacktestCommand>};
}

}  // namespace cli
