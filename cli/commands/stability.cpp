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

class StabilityCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::rank(request_.options).required());
    add(flags, options::stability(thresholds_));
    add_json_flag(flags, json_);
    add_analysis_flags(flags, request_);
  }

  void run() const {
    const Analysis analysis = request_.analysis();
    const std::vector<maxpca::ThresholdFit> fits = analysis.stability(thresholds_);
    if (json_) return print_json(stability_json(analysis, fits));

    TextTable table("rrrrrl", {"level", "exceedances", "loss", "explained", "least similarity",
                               "leading variables"});
    for (const maxpca::ThresholdFit& other : fits) {
      table.add({significant(other.level, 4), std::to_string(other.exceedances),
                 fixed(other.loss, 4), percent(other.explained),
                 fixed(other.components.similarity.minCoeff(), 2),
                 listed(leaders(analysis, other), 6)});
    }
    std::cout << describe(analysis) << "\n\n"
              << table << "\nSimilarity is the overlap of a component with its match at level "
              << significant(analysis.threshold(), 4) << ", from 0 to 1.\n";
  }

 private:
  static std::vector<std::string> leaders(const Analysis& analysis,
                                          const maxpca::ThresholdFit& other) {
    std::vector<std::string> names;
    for (const Index k : other.components.leading_variables) {
      names.push_back(analysis.data().name(k));
    }
    return names;
  }

  static Json stability_json(const Analysis& analysis,
                             const std::vector<maxpca::ThresholdFit>& fits) {
    Json json = fit_json(analysis);
    for (const maxpca::ThresholdFit& other : fits) {
      json["thresholds"].push_back({{"threshold", other.level},
                                    {"exceedances", other.exceedances},
                                    {"loss", other.loss},
                                    {"explained", other.explained},
                                    {"similarity", json_of(other.components.similarity)},
                                    {"leading_variables", leaders(analysis, other)},
                                    {"encoder", json_of(other.components.encoder)},
                                    {"decoder", json_of(other.components.decoder)}});
    }
    return json;
  }

  AnalysisRequest request_;
  std::vector<maxpca::Threshold> thresholds_;
  bool json_ = false;
};

}  // namespace

Command stability_command() {
  return {
      "stability",
      "Show whether the choice of threshold matters\nIt fits again with more and with fewer rows "
      "counted as extreme. Components that stay alike can be trusted more.",
      "  maxpca stability floods.csv --rank 6 --thresholds 5,10,20", action_of<StabilityCommand>};
}

}  // namespace cli
