#include <iostream>

#include <maxpca/analysis/describe.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "options/checks.hpp"
#include "summary.hpp"
#include "text.hpp"

namespace cli {
namespace {

class PathCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::ranks(request_.options));
    add(flags, options::path(folds_));
    add_json_flag(flags, json_);
    add_analysis_flags(flags, request_);
  }

  void run() const {
    const Analysis analysis = request_.analysis();
    const HeldOut held_out = folds_ ? analysis.held_out_loss(*folds_) : HeldOut();
    const maxpca::RankPath path = analysis.path();
    if (json_) return print_json(path_json(analysis, path, held_out));
    print_summary(analysis, path, held_out);
  }

 private:
  using HeldOut = std::vector<maxpca::HeldOutLoss>;

  Json path_json(const Analysis& analysis, const maxpca::RankPath& path,
                 const HeldOut& held_out) const {
    Json json = data_json(analysis);
    json["suggested_rank"] = path.suggestion.rank ? Json(*path.suggestion.rank) : Json();
    json["reason"] = path.suggestion.reason;
    for (std::size_t j = 0; j < path.analyses.size(); ++j) {
      Json entry = fit_json(path.analyses[j]);
      if (folds_) {
        entry["held_out_loss"] = held_out[j].loss;
        entry["held_out_explained"] = held_out[j].explained;
      }
      json["fits"].push_back(entry);
    }
    return json;
  }

  void print_summary(const Analysis& analysis, const maxpca::RankPath& path,
                     const HeldOut& held_out) const {
    TextTable table(folds_ ? "rrrrrl" : "rrrrl",
                    {"rank", "loss", "drop", "explained", folds_ ? "held out" : "leading variables",
                     "leading variables"});
    for (std::size_t j = 0; j < path.analyses.size(); ++j) {
      const Analysis& step = path.analyses[j];
      std::vector<std::string> row{std::to_string(step.rank()), fixed(step.loss(), 4),
                                   j > 0 ? fixed(path.analyses[j - 1].loss() - step.loss(), 4) : "",
                                   percent(step.explained())};
      if (folds_) row.push_back(fixed(held_out[j].loss, 4));
      row.push_back(listed(step.leading_variables(), 6));
      table.add(row);
    }
    const maxpca::RankSuggestion& suggestion = path.suggestion;
    std::cout << describe(analysis) << "\n\n"
              << table << '\n'
              << (suggestion.rank ? "Suggested rank " + std::to_string(*suggestion.rank)
                                  : "No clear rank")
              << ": " << suggestion.reason << ".\n";
  }

  AnalysisRequest request_;
  std::optional<Index> folds_;
  bool json_ = false;
};

}  // namespace

Command path_command() {
  return {
      "path",
      "Choose the number of components\nIt fits each number in turn, and suggests the one after "
      "which a further component gains much less. That number is called the rank.",
      "  maxpca path floods.csv --ranks 1:12 --threshold 10\n"
      "  maxpca path floods.csv --folds 5 --json",
      action_of<PathCommand>};
}

}  // namespace cli
