#include <utility>

#include <maxpca/io/model_file.hpp>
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
    tell("note",
         "a row of the data is such an event with probability " + significant(events.rate, 3));
    maxpca::io::Table table;
    table.names = fitted.variables;
    table.values = std::move(events.values);
    print_table(table);
  }

 private:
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
