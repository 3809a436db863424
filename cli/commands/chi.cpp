#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "commands.hpp"
#include "flags.hpp"
#include "options/checks.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class ChiCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add(flags, options::chi(levels_, options_));
    add_json_flag(flags, json_);
  }

  void run() const {
    const Analysis analysis = load_analysis(model_);
    const maxpca::Chi chi = analysis.chi();
    tell(chi.notes);
    const std::vector<std::string>& all = analysis.variables();
    const maxpca::LevelChi at_levels =
        levels_.empty() ? maxpca::LevelChi{all, {}, {}} : analysis.chi_at(levels_, options_);
    std::vector<Index> places;
    auto next = all.begin();
    for (const std::string& name : at_levels.variables) {
      places.push_back((next = std::find(next, all.end(), name)) - all.begin());
    }
    Figures figures{
        {"empirical",
         [&](Index j, Index k) { return chi.empirical(item(places, j), item(places, k)); }},
        {"reconstructed",
         [&](Index j, Index k) { return chi.reconstructed(item(places, j), item(places, k)); }}};
    if (!levels_.empty()) {
      figures.emplace_back("law", [&](Index j, Index k) { return at_levels.law(j, k); });
      figures.emplace_back("observed", [&](Index j, Index k) { return at_levels.observed(j, k); });
    }
    json_ ? print_json(matrices_of(at_levels.variables, figures))
          : print_dataset(pairs_of(at_levels.variables, figures));
  }

 private:
  /// Each by its name, as a function of a pair's places.
  using Figures = std::vector<std::pair<std::string, std::function<double(Index, Index)>>>;

  template <typename Item>
  static const Item& item(const std::vector<Item>& items, Index place) {
    return items[static_cast<std::size_t>(place)];
  }

  static Json matrices_of(const std::vector<std::string>& names, const Figures& figures) {
    const auto count = static_cast<Index>(names.size());
    Json json = {{"variables", names}};
    for (const auto& [name, figure] : figures) {
      Eigen::MatrixXd matrix(count, count);
      for (Index j = 0; j < count; ++j) {
        for (Index k = 0; k <= j; ++k) matrix(j, k) = matrix(k, j) = figure(j, k);
      }
      json[name] = json_of(matrix);
    }
    return json;
  }

  static Dataset pairs_of(const std::vector<std::string>& names, const Figures& figures) {
    const auto count = static_cast<Index>(names.size());
    std::vector<std::string> columns;
    for (const auto& entry : figures) columns.push_back(entry.first);
    Dataset pairs(Eigen::MatrixXd(count * (count - 1) / 2, static_cast<Index>(columns.size())),
                  columns);
    pairs.labels = {{"first", maxpca::LabelKind::text, {}},
                    {"second", maxpca::LabelKind::text, {}}};
    for (Index j = 0, row = 0; j < count; ++j) {
      for (Index k = j + 1; k < count; ++k, ++row) {
        pairs.labels[0].cells.push_back(item(names, j));
        pairs.labels[1].cells.push_back(item(names, k));
        for (Index c = 0; c < pairs.values.cols(); ++c)
          pairs.values(row, c) = item(figures, c).second(k, j);
      }
    }
    return pairs;
  }

  std::string model_;
  std::vector<maxpca::NamedLevel> levels_;
  maxpca::RiskOptions options_;
  bool json_ = false;
};

}  // namespace

Command chi_command() {
  return {
      "chi",
      "List how often each pair is extreme together\nFor each pair it prints chi, the chance that "
      "one is extreme when the other is, in the data and as the components rebuild them.",
      "  maxpca chi model.json > pairs.csv\n  maxpca chi model.json --level 10y",
      action_of<ChiCommand>};
}

}  // namespace cli
