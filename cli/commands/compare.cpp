#include <iostream>
#include <stdexcept>

#include <maxpca/baselines/compare.hpp>

#include "flags.hpp"
#include "summary.hpp"
#include "text.hpp"

namespace cli {
namespace {

class CompareCommand {
 public:
  void declare(CLI::App& app) {
    add_rank_flag(app, rank_);
    add_json_flag(app, json_);
    add_study_flags(app, study_);
  }

  void run() const {
    const Dataset data = load_dataset(study_);
    if (data.gaps > 0) {
      throw std::runtime_error(
          "the baselines are not defined for data with gaps; use --missing drop-rows, with "
          "--columns if few rows are complete");
    }
    const Fit fit = fit_study(study_, data, rank_);
    const Comparison found = maxpca::compare_baselines(
        data.table.values, fit.model, study_.estimate().threshold, study_.norm, study_.search.seed);
    if (json_) return print_json(comparison_json(data, fit, found));
    print_summary(data, found);
  }

 private:
  using Comparison = maxpca::Comparison<double>;

  static Json scored(Json json, const maxpca::Scores& scores) {
    json["absolute_error"] = scores.absolute;
    json["squared_error"] = scores.squared;
    json["angular_error"] = scores.angular;
    return json;
  }

  Json linear_json(const maxpca::LinearPca<double>& method) const {
    const Index kept = std::min(rank_, method.components().cols());
    return {{"eigenvalues", json_of(method.eigenvalues())},
            {"elbow", json_of(method.elbow())},
            {"components", json_of(Matrix(method.components().leftCols(kept).transpose()))}};
  }

  Json comparison_json(const Dataset& data, const Fit& fit, const Comparison& found) const {
    const auto& clusters = found.janssen_wan;
    const Index most = std::min(std::max<Index>(rank_, 12), data.measure.size());
    Json json = data_json(study_, data);
    json["rank"] = rank_;
    json["max_stable"] = scored(fit_json(study_, data, fit), found.max_stable_scores);
    json["drees_sabourin"] = scored(linear_json(found.drees_sabourin), found.drees_sabourin_scores);
    json["cooley_thibaud"] = scored(linear_json(found.cooley_thibaud), found.cooley_thibaud_scores);
    json["janssen_wan"] = scored({{"centers", json_of(Matrix(clusters.centers().transpose()))},
                                  {"shares", json_of(clusters.shares())},
                                  {"elbow", json_of(maxpca::JanssenWan<double>::elbow(
                                                data.measure, most, study_.search.seed))},
                                  {"rows", data.measure.source_rows},
                                  {"assignment", clusters.assign(data.measure.atoms())}},
                                 found.janssen_wan_scores);
    return json;
  }

  void print_summary(const Dataset& data, const Comparison& found) const {
    const std::pair<const char*, maxpca::Scores> methods[] = {
        {"max-stable PCA", found.max_stable_scores},
        {"Drees-Sabourin PCA", found.drees_sabourin_scores},
        {"Cooley-Thibaud PCA", found.cooley_thibaud_scores},
        {"Janssen-Wan k-means", found.janssen_wan_scores}};
    TextTable table("lrrr", {"method", "absolute  ", "squared  ", "angular  "});
    for (const auto& [name, scores] : methods) {
      std::vector<std::string> row{name};
      for (const auto error :
           {&maxpca::Scores::absolute, &maxpca::Scores::squared, &maxpca::Scores::angular}) {
        bool least = true;
        for (const auto& other : methods) least = least && scores.*error <= other.second.*error;
        row.push_back(fixed(scores.*error, 5) + (least ? " *" : "  "));
      }
      table.add(row);
    }
    std::cout << data_summary(study_, data) << "\n\n"
              << "Error in rebuilding the extreme rows, scaled to norm 1, from "
              << counted(rank_, "component") << " (* is the least):\n"
              << table << "\n"
              << "absolute  the weighted sum of absolute errors, which max-stable PCA minimises\n"
              << "squared   the mean squared error, which Drees-Sabourin PCA minimises\n"
              << "angular   the mean of 1 - cosine, which k-means minimises\n\n"
              << "The two linear methods may subtract components, and k-means keeps only one for\n"
              << "each row. Only max-stable PCA rebuilds a max-stable law.\n";
  }

  Study study_;
  Index rank_ = 1;
  bool json_ = false;
};

}  // namespace

void add_compare(CLI::App& program) {
  add_command<CompareCommand>(program, "compare", "Set three other methods beside the fit",
                              "  maxpca compare floods.csv --rank 6 --threshold 10");
}

}  // namespace cli
