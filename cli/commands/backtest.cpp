#include <iostream>
#include <utility>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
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
    add_analysis_flags(flags, request_);
  }

  void run() const {
    const Analysis analysis = request_.analysis();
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
  bool json_ = false;
};

}  // namespace

Command backtest_command() {
  return {
      "backtest",
      "Test the risk figures on your own data\nEach quarter of the rows forecasts how often rare "
      "joint events happen in the rest, and the forecasts are set against what happened.",
      "  maxpca backtest floods.csv\n"
      "  maxpca backtest returns.csv --lower-tail --json",
      action_of<BacktestCommand>};
}

}  // namespace cli
