// encode and reconstruct, which differ only in their last step.

#include <utility>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "options/new_data.hpp"
#include "options/reading.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

template <typename Output,
          Dataset (Analysis::*Apply)(Dataset, maxpca::Units, maxpca::Missing) const>
class ApplyCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add(flags, output_.table());
    add(flags, options::missing(missing_));
    add_data_argument(flags, data_);
    add(flags, options::reading_for_model(data_.options));
  }

  void run() {
    const Analysis analysis = load_analysis(model_);
    data_.options.model_variables = analysis.variables();
    Dataset rows = data_.read();
    const std::size_t told = rows.notes.size();
    rows = (analysis.*Apply)(std::move(rows), output_.units, missing_);
    tell(rows.notes, told);
    print_dataset(rows);
  }

 private:
  std::string model_;
  DataRequest data_;
  Output output_;
  maxpca::Missing missing_ = maxpca::AnalysisOptions().missing;
};

}  // namespace

Command encode_command() {
  return {"encode",
          "Tell how strongly each component acts in each row\nIt applies a saved model to any data "
          "that have its variables, and prints a column for each component, as CSV.",
          "  maxpca encode model.json new.csv > components.csv",
          action_of<ApplyCommand<options::Codes, &Analysis::encode>>};
}

Command reconstruct_command() {
  return {"reconstruct",
          "Rebuild data from a model's components\nIt prints each row as the components see it, as "
          "CSV, and fills gaps where it can. Large values come back well, and ordinary ones only "
          "roughly.",
          "  maxpca reconstruct model.json new.csv > rebuilt.csv\n"
          "  maxpca reconstruct model.json new.csv --scale frechet",
          action_of<ApplyCommand<options::Reconstruction, &Analysis::reconstruct>>};
}

}  // namespace cli
