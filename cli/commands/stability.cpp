#include <iostream>

#include <maxpca/select/stability.hpp>

#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class StabilityCommand {
 public:
  void declare(CLI::App& app) {
    add_rank_flag(app, rank_);
    add_parsed(app, "--thresholds", levels_,
               "The levels to try (default: those with 1/2 to 2 times as many exceedances)",
               "positive numbers with commas between them", parse_levels)
        ->type_name("X,Y,...");
    add_json_flag(app, json_);
    add_study_flags(app, study_);
  }

  void run() const {
    const Dataset data = load_dataset(study_);
    const Fit fit = fit_study(study_, data, rank_);
    const std::vector<maxpca::ThresholdFit> fits = refit(data, fit);
    if (json_) return print_json(stability_json(data, fit, fits));

    TextTable table("rrrrrl", {"level", "exceedances", "loss", "explained", "least similarity",
                               "leading variables"});
    for (const maxpca::ThresholdFit& other : fits) {
      table.add({significant(other.level, 4), std::to_string(other.exceedances),
                 fixed(other.loss, 4), percent(other.explained),
                 fixed(other.components.similarity.minCoeff(), 2),
                 listed(leaders(data, other), 6)});
    }
    std::cout << data_summary(study_, data) << "\n\n"
              << table << "\nSimilarity is the overlap of a component with its match at level "
              << significant(data.measure.level, 4) << ", from 0 to 1.\n";
  }

 private:
  static std::optional<std::vector<maxpca::Threshold>> parse_levels(const std::string& text) {
    std::vector<maxpca::Threshold> levels;
    for (const std::string& item : CLI::detail::split(text, ',')) {
      const double level = parse_number(item).value_or(0);
      if (level <= 0) return std::nullopt;
      levels.push_back(maxpca::Threshold::level(level));
    }
    return levels;
  }

  static std::vector<maxpca::Threshold> usual_levels(const Dataset& data) {
    const Index usable = (!data.table.values.array().isNaN()).rowwise().any().count();
    std::vector<maxpca::Threshold> levels;
    for (const double factor : {2.0, 1.4, 1.0, 0.7, 0.5}) {
      const auto count = static_cast<Index>(factor * static_cast<double>(data.measure.size()));
      if (count < 1 || count > usable) continue;
      levels.push_back(factor == 1 ? maxpca::Threshold::level(data.measure.level)
                                   : maxpca::Threshold::exceedances(count));
    }
    return levels;
  }

  std::vector<maxpca::ThresholdFit> refit(const Dataset& data, const Fit& fit) const {
    ProgressBar bar("fitting each threshold");
    return maxpca::threshold_stability(data.table.values, fit.model,
                                       levels_.empty() ? usual_levels(data) : levels_,
                                       bar.watch(study_.search), study_.estimate());
  }

  static std::vector<std::string> leaders(const Dataset& data, const maxpca::ThresholdFit& other) {
    std::vector<std::string> names;
    for (const Index k : other.components.leading_variables) names.push_back(data.name(k));
    return names;
  }

  Json stability_json(const Dataset& data, const Fit& fit,
                      const std::vector<maxpca::ThresholdFit>& fits) const {
    Json json = fit_json(study_, data, fit);
    for (const maxpca::ThresholdFit& other : fits) {
      json["thresholds"].push_back({{"threshold", other.level},
                                    {"exceedances", other.exceedances},
                                    {"loss", other.loss},
                                    {"explained", other.explained},
                                    {"similarity", json_of(other.components.similarity)},
                                    {"leading_variables", leaders(data, other)},
                                    {"encoder", json_of(other.components.encoder)},
                                    {"decoder", json_of(other.components.decoder)}});
    }
    return json;
  }

  Study study_;
  Index rank_ = 1;
  std::vector<maxpca::Threshold> levels_;
  bool json_ = false;
};

}  // namespace

void add_stability(CLI::App& program) {
  add_command<StabilityCommand>(program, "stability", "Show how a fit changes with the threshold",
                                "  maxpca stability floods.csv --rank 6 --thresholds 5,10,20");
}

}  // namespace cli
