#include <algorithm>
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

class BootstrapCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::rank(request_.options).required());
    add(flags, options::bootstrap(resampling_));
    add_json_flag(flags, json_);
    add_analysis_flags(flags, request_);
  }

  void run() const {
    const Analysis analysis = request_.analysis();
    const maxpca::BootstrapResult result = analysis.bootstrap(resampling_);
    if (json_) return print_json(bootstrap_json(analysis, result));
    print_summary(analysis, result);
  }

 private:
  Json bootstrap_json(const Analysis& analysis, const maxpca::BootstrapResult& result) const {
    Json json = fit_json(analysis);
    json.update({{"replicates", result.replicates},
                 {"block_length", resampling_.block_length},
                 {"confidence", resampling_.confidence},
                 {"loss_interval", {result.loss.lower, result.loss.upper}},
                 {"explained_interval", {result.explained.lower, result.explained.upper}},
                 {"encoder_lower", json_of(result.encoder.lower)},
                 {"encoder_upper", json_of(result.encoder.upper)},
                 {"decoder_lower", json_of(result.decoder.lower)},
                 {"decoder_upper", json_of(result.decoder.upper)},
                 {"leading_share", json_of(result.leading_share)}});
    return json;
  }

  void print_summary(const Analysis& analysis, const maxpca::BootstrapResult& result) const {
    const maxpca::FitResult<double>& fit = analysis.fit();
    std::cout << describe(analysis) << '\n'
              << significant(100 * resampling_.confidence) << "% intervals from "
              << result.replicates << " resamples:\n"
              << "  loss " << significant(fit.loss) << " (" << significant(result.loss.lower)
              << " to " << significant(result.loss.upper) << "), explained "
              << percent(fit.explained) << " (" << percent(result.explained.lower) << " to "
              << percent(result.explained.upper) << ")\n";
    Index l = 0;
    for (maxpca::Component& component : analysis.components()) {
      TextTable drives("lrl", {"drives", "by", "interval"});
      component.drives.resize(std::min<std::size_t>(component.drives.size(), 4));
      for (const auto& [k, name, entry] : component.drives) {
        drives.add(
            {name, fixed(entry, 2),
             fixed(result.decoder.lower(k, l), 2) + " to " + fixed(result.decoder.upper(k, l), 2)});
      }
      std::cout << "\nComponent " << l + 1 << " is led, in this share of resamples, by "
                << largest_entries(analysis.by_name(result.leading_share.row(l)), 3, 0.1) << '\n'
                << drives;
      ++l;
    }
  }

  AnalysisRequest request_;
  maxpca::Resampling resampling_;
  bool json_ = false;
};

}  // namespace

Command bootstrap_command() {
  return {
      "bootstrap",
      "Show how much another record would change the fit\nIt fits again to many random resamples "
      "of the rows, and gives intervals for the loss and the components.",
      "  maxpca bootstrap floods.csv --rank 6 --threshold 10\n"
      "  maxpca bootstrap daily.csv --rank 3 --block-length 10 --json",
      action_of<BootstrapCommand>};
}

}  // namespace cli
