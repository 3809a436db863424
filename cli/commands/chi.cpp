#include "commands.hpp"
#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class ChiCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add_json_flag(flags, json_);
  }

  void run() const {
    const Analysis analysis = load_analysis(model_);
    const maxpca::Chi chi = analysis.chi();
    tell(chi.notes);
    if (!json_) return print_dataset(pairs_of(analysis.variables(), chi));
    print_json({{"variables", analysis.variables()},
                {"empirical", json_of(chi.empirical())},
                {"reconstructed", json_of(chi.reconstructed())}});
  }

 private:
  static Dataset pairs_of(const std::vector<std::string>& names, const maxpca::Chi& chi) {
    const auto count = static_cast<Index>(names.size());
    Dataset pairs(Eigen::MatrixXd(count * (count - 1) / 2, 2), {"empirical", "reconstructed"});
    pairs.labels = {{"first", maxpca::LabelKind::text, {}},
                    {"second", maxpca::LabelKind::text, {}}};
    for (Index j = 0, row = 0; j < count; ++j) {
      for (Index k = j + 1; k < count; ++k, ++row) {
        pairs.labels[0].cells.push_back(names[static_cast<std::size_t>(j)]);
        pairs.labels[1].cells.push_back(names[static_cast<std::size_t>(k)]);
        pairs.values.row(row) << chi.empirical(k, j), chi.reconstructed(k, j);
      }
    }
    return pairs;
  }

  std::string model_;
  bool json_ = false;
};

}  // namespace

Command chi_command() {
  return {
      "chi",
      "List how often each pair is extreme together\nFor each pair it prints chi, the chance that "
      "one is extreme when the other is, in the data and as the components rebuild them.",
      "  maxpca chi model.json > pairs.csv", action_of<ChiCommand>};
}

}  // namespace cli
