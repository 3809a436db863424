#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/tail_dependence.hpp>

#include "flags.hpp"
#include "stored.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class ChiCommand {
 public:
  void declare(CLI::App& app) {
    add_model_argument(app, model_);
    add_json_flag(app, json_);
  }

  void run() const {
    const maxpca::DataModel fitted = maxpca::io::load_model(model_);
    if (const auto caveat = norm_warning(fitted.measure.norm)) tell("warning", *caveat);
    const maxpca::TailDependence chi(fitted.measure, fitted.model);
    const Matrix empirical = chi.empirical();
    const Matrix rebuilt = chi.reconstructed();
    if (json_) {
      return print_json({{"variables", fitted.variables},
                         {"empirical", json_of(empirical)},
                         {"reconstructed", json_of(rebuilt)}});
    }
    const Index count = empirical.rows();
    Table pairs;
    pairs.names = {"empirical", "reconstructed"};
    pairs.labels.resize(2);
    pairs.labels[0].name = "first";
    pairs.labels[1].name = "second";
    pairs.values.resize(count * (count - 1) / 2, 2);
    for (Index j = 0, row = 0; j < count; ++j) {
      for (Index k = j + 1; k < count; ++k, ++row) {
        pairs.labels[0].cells.push_back(maxpca::detail::at(fitted.variables, j));
        pairs.labels[1].cells.push_back(maxpca::detail::at(fitted.variables, k));
        pairs.values(row, 0) = empirical(j, k);
        pairs.values(row, 1) = rebuilt(j, k);
      }
    }
    print_table(pairs);
  }

 private:
  std::string model_;
  bool json_ = false;
};

}  // namespace

void add_chi(CLI::App& program) {
  add_command<ChiCommand>(program, "chi",
                          "List each pair's tail dependence, in the data and in a model, as CSV",
                          "  maxpca chi model.json > pairs.csv");
}

}  // namespace cli
