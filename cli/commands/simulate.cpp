#include <utility>

#include <maxpca/io/models/model_file.hpp>
#include <maxpca/risk/events.hpp>

#include "flags.hpp"
#include "stored.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class SimulateCommand {
 public:
  void declare(CLI::App& app) {
    add_model_argument(app, model_);
    add_count(app, "--rows", rows_, "The number of events")->required();
    add_seed_flag(app, seed_);
  }

  void run() const {
    const maxpca::DataModel fitted = maxpca::io::load_model(model_);
    maxpca::SimulatedEvents events = maxpca::simulate_events(fitted, rows_, seed_);
    warn_of_fallbacks(fitted, maxpca::detail::all_indices(fitted.model.variables()));
    warn_of_signs(fitted, events.values);
    tell(events.rate < 1 ? "note" : "warning",
         "by the model, a row holds " + significant(events.rate, 3) + " such events on average" +
             (events.rate < 1 ? "" : ", so its threshold is too low for them to be rare"));
    Table table;
    table.names = fitted.variables;
    table.values = std::move(events.values);
    print_table(table);
  }

 private:
  /// A fitted tail knows nothing of a physical limit at 0.
  static void warn_of_signs(const maxpca::DataModel& fitted, const Matrix& values) {
    std::vector<std::string> names;
    for (Index k = 0; k < values.cols(); ++k) {
      const double furthest = (fitted.margins.sign() * values.col(k)).maxCoeff();
      if (fitted.margins[k].record().front() <= 0 && furthest > 0) {
        names.push_back(maxpca::detail::at(fitted.variables, k));
      }
    }
    if (!names.empty())
      tell("warning", "events cross 0, which the record never does, in " + listed(names));
  }

  std::string model_;
  Index rows_ = 1;
  std::uint64_t seed_ = 1;
};

}  // namespace

void add_simulate(CLI::App& program) {
  add_command<SimulateCommand>(program, "simulate",
                               "Draw new extreme events from a model, as CSV in data units",
                               "  maxpca simulate model.json --rows 1000 > events.csv");
}

}  // namespace cli
