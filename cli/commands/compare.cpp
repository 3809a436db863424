#include <algorithm>
#include <iostream>

#include <maxpca/analysis/describe.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "summary.hpp"
#include "text.hpp"

namespace cli {
namespace {

class CompareCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::rank(request_.options).required());
    add_json_flag(flags, json_);
    add_analysis_flags(flags, request_);
  }

  void run() const {
    const Analysis analysis = request_.analysis();
    const Comparison found = analysis.compare();
    if (json_) return print_json(comparison_json(analysis, found));
    print_summary(analysis, found);
  }

 private:
  using Comparison = maxpca::Comparison<double>;

  static Json scored(Json json, const maxpca::Scores& scores) {
    json["absolute_error"] = scores.absolute;
    json["squared_error"] = scores.squared;
    json["angular_error"] = scores.angular;
    return json;
  }

  static Json linear_json(const maxpca::LinearPca<double>& method, Index rank) {
    const Index kept = std::min(rank, method.components().cols());
    return {
        {"eigenvalues", json_of(method.eigenvalues())},
        {"elbow", json_of(method.elbow())},
        {"components", json_of(Eigen::MatrixXd(method.components().leftCols(kept).transpose()))}};
  }

  static Json comparison_json(const Analysis& analysis, const Comparison& found) {
    const auto& clusters = found.janssen_wan;
    const Index rank = analysis.rank();
    Json json = data_json(analysis);
    json["rank"] = rank;
    const auto& best = found.best_codes_scores;
    json["max_stable"] =
        scored(best ? Json::object() : fit_json(analysis), found.max_stable_scores);
    if (best) json["best_codes"] = scored(fit_json(analysis), *best);
    json["drees_sabourin"] =
        scored(linear_json(found.drees_sabourin, rank), found.drees_sabourin_scores);
    json["cooley_thibaud"] =
        scored(linear_json(found.cooley_thibaud, rank), found.cooley_thibaud_scores);
    json["janssen_wan"] =
        scored({{"centers", json_of(Eigen::MatrixXd(clusters.centers().transpose()))},
                {"shares", json_of(clusters.shares())},
                {"elbow", json_of(analysis.cluster_elbow())},
                {"rows", analysis.extreme_rows()},
                {"assignment", clusters.assign(analysis.measure().atoms())}},
               found.janssen_wan_scores);
    return json;
  }

  static void print_summary(const Analysis& analysis, const Comparison& found) {
    std::vector<std::pair<const char*, maxpca::Scores>> methods{
        {"max-stable PCA", found.max_stable_scores},
        {"Drees-Sabourin PCA", found.drees_sabourin_scores},
        {"Cooley-Thibaud PCA", found.cooley_thibaud_scores},
        {"Janssen-Wan k-means", found.janssen_wan_scores}};
    if (const auto& best = found.best_codes_scores)
      methods.emplace(methods.begin() + 1, "with least-error codes", *best);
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
    std::cout << describe(analysis) << "\n\n"
              << "Error in rebuilding the extreme rows, scaled to norm 1, from "
              << counted(analysis.rank(), "component") << " (* is the least):\n"
              << table << "\n"
              << "absolute  the weighted sum of absolute errors, which max-stable PCA minimises\n"
              << "squared   the mean squared error, which Drees-Sabourin PCA minimises\n"
              << "angular   the mean of 1 - cosine, which k-means minimises\n\n"
              << "The two linear methods may subtract components, and k-means keeps only one for\n"
              << "each row. Only max-stable PCA rebuilds a max-stable law.\n";
  }

  AnalysisRequest request_;
  bool json_ = false;
};

}  // namespace

Command compare_command() {
  return {"compare",
          "Compare the fit with three other methods\nEach rebuilds the extreme rows from the same "
          "number of components. The data must have no gaps.",
          "  maxpca compare floods.csv --rank 6 --threshold 10", action_of<CompareCommand>};
}

}  // namespace cli
