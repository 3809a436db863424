#include <string>

#include <maxpca/io/models/model_file.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/reading.hpp"
#include "request.hpp"
#include "system.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class UpdateCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add_required_file(flags, "--out", out_,
                      "Save the updated model in this file, which may be MODEL itself.")
        .value = "MODEL";
    add_data_argument(flags, data_);
    add(flags, options::reading_for_model(data_.options));
  }

  void run() {
    check_output_path(out_, data_.paths);
    const Analysis analysis = load_analysis(model_);
    data_.options.model_variables = analysis.variables();
    const Dataset rows = data_.read();
    const maxpca::Update update = analysis.updated(rows);
    tell(update.notes, rows.notes.size());
    write_file(out_, [&] { maxpca::io::save_model(path_of(out_), update.analysis.data_model()); });
  }

 private:
  std::string model_;
  std::string out_;
  DataRequest data_;
};

}  // namespace

Command update_command() {
  return {
      "update",
      "Let a model's volatility follow new rows\nIt needs no new fit, and 'risk' then answers "
      "for the row after the last. The model must have been fitted with --volatility. Rows that "
      "it has already seen are passed over by their dates.",
      "  maxpca update model.json prices.csv --returns --out model.json", action_of<UpdateCommand>};
}

}  // namespace cli
