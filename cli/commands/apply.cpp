// encode and reconstruct, which differ only in their last step.

#include <utility>

#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

enum class Output { codes, reconstruction };

template <Output Kind>
class ApplyCommand {
 public:
  void declare(CLI::App& app) {
    add_model_argument(app, model_);
    add_choice<Units>(
        app, "--scale", units_,
        Kind == Output::codes ? "Print on this scale. On the default, pareto, 100 is a value that "
                                "one row in 100 reaches. With data, each component has the units "
                                "of the variable that it is mainly read from."
                              : "Print on this scale. The default is the data's own units. On the "
                                "Pareto scale, 100 is a value that one row in 100 reaches.",
        {{"data", Units::data}, {"pareto", Units::pareto}, {"frechet", Units::frechet}});
    add_missing_flag(app, missing_);
    add_table_flags(app, data_);
  }

  void run() {
    const Analysis analysis = load_analysis(model_);
    data_.options.model_variables = analysis.variables();
    Dataset rows = data_.read();
    const std::size_t told = rows.notes.size();
    rows = Kind == Output::codes ? analysis.encode(std::move(rows), units_, missing_)
                                 : analysis.reconstruct(std::move(rows), units_, missing_);
    tell(rows.notes, told);
    print_dataset(rows);
  }

 private:
  using Units = maxpca::Units;

  std::string model_;
  DataRequest data_;
  Units units_ = Kind == Output::codes ? Units::pareto : Units::data;
  maxpca::Missing missing_ = maxpca::Missing::mask;
};

}  // namespace

void add_encode(CLI::App& program) {
  add_command<ApplyCommand<Output::codes>>(
      program, "encode",
      "Tell how strongly each component acts in each row\nIt applies a saved model to any data "
      "that have its variables, and prints a column for each component, as CSV.",
      "  maxpca encode model.json new.csv > components.csv");
}

void add_reconstruct(CLI::App& program) {
  add_command<ApplyCommand<Output::reconstruction>>(
      program, "reconstruct",
      "Rebuild data from a model's components\nIt prints each row as the components see it, as "
      "CSV, and fills gaps where it can. Large values come back well, and ordinary ones only "
      "roughly.",
      "  maxpca reconstruct model.json new.csv > rebuilt.csv\n"
      "  maxpca reconstruct model.json new.csv --scale frechet");
}

}  // namespace cli
