#include <iostream>

#include <maxpca/select/bootstrap.hpp>

#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class BootstrapCommand {
 public:
  void declare(CLI::App& app) {
    add_rank_flag(app, rank_);
    add_count(app, "--replicates", options_.replicates, "Resamples to fit (default: 200)", 2);
    add_count(app, "--block-length", options_.block_length,
              "Draw runs of this many rows, for a series that is not declustered (default: 1)");
    add_number(app, "--confidence", options_.confidence, "Of the intervals (default: 0.9)",
               "between 0 and 1", [](double share) { return share > 0 && share < 1; });
    add_json_flag(app, json_);
    add_study_flags(app, study_);
  }

  void run() const {
    const Dataset data = load_dataset(study_);
    const Fit fit = fit_study(study_, data, rank_);
    const maxpca::BootstrapResult result = resample(data, fit);
    if (json_) return print_json(bootstrap_json(data, fit, result));
    print_summary(data, fit, result);
  }

 private:
  maxpca::BootstrapResult resample(const Dataset& data, const Fit& fit) const {
    ProgressBar bar("resampling");
    maxpca::BootstrapOptions options = options_;
    options.fit = bar.watch(study_.search);
    options.estimate = study_.estimate();
    return maxpca::bootstrap(data.table.values, fit, options);
  }

  Json bootstrap_json(const Dataset& data, const Fit& fit,
                      const maxpca::BootstrapResult& result) const {
    Json json = fit_json(study_, data, fit);
    json.update({{"replicates", result.replicates},
                 {"block_length", options_.block_length},
                 {"confidence", options_.confidence},
                 {"loss_interval", {result.loss.lower, result.loss.upper}},
                 {"explained_interval", {result.explained.lower, result.explained.upper}},
                 {"encoder_lower", json_of(result.encoder.lower)},
                 {"encoder_upper", json_of(result.encoder.upper)},
                 {"decoder_lower", json_of(result.decoder.lower)},
                 {"decoder_upper", json_of(result.decoder.upper)},
                 {"leading_share", json_of(result.leading_share)}});
    return json;
  }

  void print_summary(const Dataset& data, const Fit& fit,
                     const maxpca::BootstrapResult& result) const {
    std::cout << data_summary(study_, data) << '\n'
              << significant(100 * options_.confidence) << "% intervals from " << result.replicates
              << " resamples:\n"
              << "  loss " << significant(fit.loss) << " (" << significant(result.loss.lower)
              << " to " << significant(result.loss.upper) << "), explained "
              << percent(fit.explained) << " (" << percent(result.explained.lower) << " to "
              << percent(result.explained.upper) << ")\n";
    for (Index l = 0; l < rank_; ++l) {
      TextTable drives("lrl", {"drives", "by", "interval"});
      std::vector<Index> order = maxpca::detail::largest_first(fit.model.decoder().col(l));
      order.resize(std::min<std::size_t>(order.size(), 4));
      for (const Index k : order) {
        drives.add(
            {data.name(k), fixed(fit.model.decoder()(k, l), 2),
             fixed(result.decoder.lower(k, l), 2) + " to " + fixed(result.decoder.upper(k, l), 2)});
      }
      std::cout << "\nComponent " << l + 1 << " is led, in this share of resamples, by "
                << largest_entries(data, result.leading_share.row(l), 3, 0.1) << '\n'
                << drives;
    }
  }

  Study study_;
  Index rank_ = 1;
  maxpca::BootstrapOptions options_;
  bool json_ = false;
};

}  // namespace

void add_bootstrap(CLI::App& program) {
  add_command<BootstrapCommand>(program, "bootstrap", "Give intervals for a fit, by resampling",
                                "  maxpca bootstrap floods.csv --rank 6 --threshold 10\n"
                                "  maxpca bootstrap daily.csv --rank 3 --block-length 10 --json");
}

}  // namespace cli
