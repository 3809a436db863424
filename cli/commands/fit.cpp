#include <iostream>

#include <maxpca/io/models/model_file.hpp>

#include "flags.hpp"
#include "stored.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class FitCommand {
 public:
  void declare(CLI::App& app) {
    add_rank_flag(app, rank_);
    CLI::Option* out = app.add_option("--out", out_, "Save the model, for encode, risk and others");
    out->type_name("MODEL");
    add_number(app, "--tail-level", tail_level_,
               "Fit each saved tail to the top 1/X of its variable (default: 10 or more)",
               "at least 1", [](double level) { return level >= 1; })
        ->needs(out);
    add_json_flag(app, json_);
    add_study_flags(app, study_);
  }

  void run() const {
    if (out_) check_output_path(*out_, study_.source.path);
    const Dataset data = load_dataset(study_);
    const Fit fit = fit_study(study_, data, rank_);
    if (out_) save(data, fit);
    if (json_) return print_json(fit_json(study_, data, fit));
    print_summary(data, fit);
  }

 private:
  void save(const Dataset& data, const Fit& fit) const {
    const maxpca::Side side = study_.lower_tail ? maxpca::Side::lower : maxpca::Side::upper;
    const double sign = study_.lower_tail ? -1 : 1;
    const maxpca::DataModel fitted{
        data.table.names,
        fit.model,
        maxpca::Margins(sign * data.table.values, {side, maxpca::Missing::mask, tail_level_}),
        data.measure,
        study_.search.seed,
        fit.loss,
        maxpca::fit_joint_law(data.table.values, {study_.search.seed, study_.search.threads})};
    warn_of_fallbacks(fitted, maxpca::detail::all_indices(data.variables()));
    write_file(*out_, [&] { maxpca::io::save_model(*out_, fitted); });
  }

  void print_summary(const Dataset& data, const Fit& fit) const {
    std::cout
        << data_summary(study_, data) << "\n"
        << "Rank " << rank_ << " explains " << percent(fit.explained) << " of the extremes: loss "
        << significant(fit.loss) << ", against " << significant(data.measure.scales().sum())
        << " with no component.\n\n"
        << "Each component is read from a few variables, and drives others by these factors.\n";
    TextTable components("rll", {"", "read from", "drives"});
    for (Index l = 0; l < rank_; ++l) {
      components.add({std::to_string(l + 1),
                      largest_entries(data, fit.model.encoder().row(l), 2, 0.7),
                      largest_entries(data, fit.model.decoder().col(l), 4, 0.5)});
    }
    const Vector explained = explained_by_variable(data, fit);
    const std::vector<Index> order = maxpca::detail::largest_first(-explained);
    TextTable worst("lr", {"variable", "explained"});
    for (std::size_t place = 0; place < std::min<std::size_t>(5, order.size()); ++place) {
      worst.add({data.name(order[place]), percent(explained(order[place]))});
    }
    std::cout << components << "\nWorst explained:\n" << worst;
  }

  Study study_;
  Index rank_ = 1;
  std::optional<std::string> out_;
  std::optional<double> tail_level_;
  bool json_ = false;
};

}  // namespace

void add_fit(CLI::App& program) {
  add_command<FitCommand>(program, "fit", "Find the few components behind the joint extremes",
                          "  maxpca fit floods.csv --rank 6 --threshold 10\n"
                          "  maxpca fit rain.csv --rank 5 --na=-999 --out model.json");
}

}  // namespace cli
