#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"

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
    const Dataset events = load_analysis(model_).simulate(rows_, seed_).events;
    tell(events.notes);
    print_dataset(events);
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
