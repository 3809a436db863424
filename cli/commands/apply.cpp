// encode and reconstruct, which differ only in their last step.

#include <maxpca/io/models/model_file.hpp>

#include "flags.hpp"
#include "stored.hpp"

namespace cli {
namespace {

enum class Output { codes, reconstruction };

template <Output Kind>
class ApplyCommand {
 public:
  void declare(CLI::App& app) {
    add_model_argument(app, model_);
    add_choice<Units>(app, "--scale", units_,
                      Kind == Output::codes
                          ? "Of the output (default: pareto); data gives each component in the "
                            "units of its leading variable"
                          : "Of the output (default: data)",
                      {{"data", std::nullopt},
                       {"pareto", maxpca::Scale::pareto},
                       {"frechet", maxpca::Scale::frechet}});
    add_missing_flag(app, missing_);
    add_table_flags(app, source_);
  }

  void run() const {
    const maxpca::DataModel fitted = maxpca::io::load_model(model_);
    Table table = read_new_data(fitted, source_, missing_);
    if (Kind == Output::codes) {
      table.values = units_ ? maxpca::encode(fitted, table.values, *units_)
                            : maxpca::encode_in_data_units(fitted, table.values);
      table.names.clear();
      for (Index l = 1; l <= fitted.model.rank(); ++l) {
        table.names.push_back("component_" + std::to_string(l));
      }
    } else {
      table.values = units_ ? maxpca::reconstruct(fitted, table.values, *units_)
                            : maxpca::reconstruct(fitted, table.values);
    }
    print_table(table);
  }

 private:
  /// A standard scale, or none for data units.
  using Units = std::optional<maxpca::Scale>;

  std::string model_;
  TableSource source_;
  Units units_ = Kind == Output::codes ? Units(maxpca::Scale::pareto) : std::nullopt;
  maxpca::Missing missing_ = maxpca::Missing::mask;
};

}  // namespace

void add_encode(CLI::App& program) {
  add_command<ApplyCommand<Output::codes>>(program, "encode",
                                           "Reduce new data to a model's components, as CSV",
                                           "  maxpca encode model.json new.csv > components.csv");
}

void add_reconstruct(CLI::App& program) {
  add_command<ApplyCommand<Output::reconstruction>>(
      program, "reconstruct", "Rebuild new data from a model's components, as CSV",
      "  maxpca reconstruct model.json new.csv > rebuilt.csv\n"
      "  maxpca reconstruct model.json new.csv --scale frechet");
}

}  // namespace cli
