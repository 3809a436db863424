#include <iostream>

#include <maxpca/select/held_out.hpp>
#include <maxpca/select/rank.hpp>

#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class PathCommand {
 public:
  void declare(CLI::App& app) {
    add_ranks_flag(app, ranks_);
    add_count(app, "--folds", folds_, "Also give the held-out loss, over this many blocks of rows",
              2);
    add_json_flag(app, json_);
    add_study_flags(app, study_);
  }

  void run() const {
    const Dataset data = load_dataset(study_);
    const auto [first, last] = ranks_.value_or(RankRange{1, std::min<Index>(12, data.variables())});
    Outcome outcome;
    if (folds_) {
      ProgressBar bar("held-out loss");
      outcome.held_out = maxpca::held_out_loss(
          data.table.values, first, last, {*folds_, bar.watch(study_.search), study_.estimate()});
    }
    outcome.fits = fit_study_path(study_, data, first, last);
    outcome.suggestion = maxpca::suggest_rank(data.measure, outcome.fits);
    if (json_) return print_json(path_json(data, outcome));
    print_summary(data, outcome);
  }

 private:
  struct Outcome {
    std::vector<Fit> fits;
    std::vector<maxpca::HeldOutLoss> held_out;
    maxpca::RankSuggestion suggestion;
  };

  Json path_json(const Dataset& data, const Outcome& outcome) const {
    Json json = data_json(study_, data);
    json["suggested_rank"] = outcome.suggestion.rank ? Json(*outcome.suggestion.rank) : Json();
    json["reason"] = outcome.suggestion.reason;
    for (std::size_t j = 0; j < outcome.fits.size(); ++j) {
      Json entry = fit_json(study_, data, outcome.fits[j]);
      if (folds_) {
        entry["held_out_loss"] = outcome.held_out[j].loss;
        entry["held_out_explained"] = outcome.held_out[j].explained;
      }
      json["fits"].push_back(entry);
    }
    return json;
  }

  void print_summary(const Dataset& data, const Outcome& outcome) const {
    TextTable table(folds_ ? "rrrrrl" : "rrrrl",
                    {"rank", "loss", "drop", "explained", folds_ ? "held out" : "leading variables",
                     "leading variables"});
    for (std::size_t j = 0; j < outcome.fits.size(); ++j) {
      const Fit& fit = outcome.fits[j];
      std::vector<std::string> row{std::to_string(fit.model.rank()), fixed(fit.loss, 4),
                                   j > 0 ? fixed(outcome.fits[j - 1].loss - fit.loss, 4) : "",
                                   percent(fit.explained)};
      if (folds_) row.push_back(fixed(outcome.held_out[j].loss, 4));
      row.push_back(listed(leading_names(data, fit.model), 6));
      table.add(row);
    }
    const maxpca::RankSuggestion& suggestion = outcome.suggestion;
    std::cout << data_summary(study_, data) << "\n\n"
              << table << '\n'
              << (suggestion.rank ? "Suggested rank " + std::to_string(*suggestion.rank)
                                  : "No clear rank")
              << ": " << suggestion.reason << ".\n";
  }

  Study study_;
  std::optional<RankRange> ranks_;
  std::optional<Index> folds_;
  bool json_ = false;
};

}  // namespace

void add_path(CLI::App& program) {
  add_command<PathCommand>(program, "path", "Fit each rank, and suggest one",
                           "  maxpca path floods.csv --ranks 1:12 --threshold 10\n"
                           "  maxpca path floods.csv --folds 5 --json");
}

}  // namespace cli
