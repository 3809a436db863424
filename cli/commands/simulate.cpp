#include <iostream>
#include <optional>
#include <sstream>

#include <maxpca/io/spool.hpp>
#include <maxpca/io/tables/event_csv.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/simulation.hpp"
#include "questions.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using maxpca::EventSet;
using maxpca::io::EventTable;
using maxpca::io::EventWriter;

class SimulateCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add(flags, options::catalogue(wanted_));
    add_file(flags, "--occurrence", occurrence_,
             "Also write the events' dates to this file, as the occurrence table of the "
             "Oasis loss modelling framework.")
        .needs = {"--years"};
    add(flags, options::scenarios(wanted_));
    add(flags, options::drawing(wanted_));
  }

  void run() const {
    if (!wanted_.years && !wanted_.rows && !wanted_.draws)
      throw UsageError("--years or --rows is required, or else --draws");
    if (occurrence_) check_occurrence();
    const Analysis analysis = load_analysis(model_, wanted_.drawing.threads);
    if (!wanted_.drawing.rows_per_year && !analysis.rows_per_year()) {
      if (wanted_.years) {
        throw UsageError("--years needs --rows-per-year, since the model has no times");
      }
      refuse_years(wanted_.given);
    }
    if (wanted_.years) return print_catalogue(analysis);
    if (wanted_.draws || !wanted_.given.empty()) return print_rows(analysis);
    if (wanted_.drawing.at) throw UsageError("--at needs --years, --given or --draws");
    const Dataset events = analysis.simulate(*wanted_.rows, wanted_.drawing.seed).events;
    tell(events.notes);
    print_dataset(events);
  }

 private:
  void check_occurrence() const {
    check_output_path(*occurrence_, {model_});
    check_apart_from_output(*occurrence_);
    if (*wanted_.years <= maxpca::io::most_occurrence_years) return;
    throw UsageError("--occurrence takes at most " +
                     std::to_string(maxpca::io::most_occurrence_years) +
                     " years, since Oasis keeps a date in four bytes");
  }

  static void print_batch(EventWriter& writer, const EventSet& batch) {
    tell(batch.notes);
    printing([&] { writer(batch); });
  }

  void print_catalogue(const Analysis& analysis) const {
    EventWriter catalogue(std::cout);
    std::ostringstream text;
    EventWriter occurrences(text, EventTable::occurrence);
    std::optional<maxpca::io::Spool> spool;
    if (occurrence_) spool.emplace(path_of(*occurrence_));
    analysis.catalogue(*wanted_.years, wanted_.drawing, [&](const EventSet& batch) {
      print_batch(catalogue, batch);
      if (!spool) return;
      occurrences(batch);
      spool->add(text.str());
      text.str("");
    });
    if (!spool) return;
    tell(maxpca::notes_on_dates(analysis.data_model()));
    write_file(*occurrence_, [&] { spool->finish(); });
  }

  void print_rows(const Analysis& analysis) const {
    EventWriter rows(std::cout, EventTable::variables);
    const auto print = [&](const EventSet& batch) { print_batch(rows, batch); };
    if (wanted_.draws) return analysis.draws(*wanted_.draws, wanted_.scenario_options(), print);
    analysis.scenarios(*wanted_.rows, wanted_.given, wanted_.scenario_options(), print);
  }

  std::string model_;
  options::Simulation wanted_;
  std::optional<std::string> occurrence_;
};

}  // namespace

Command simulate_command() {
  return {
      "simulate",
      "Draw new events for a loss model\nWith --years it prints a catalogue of all events in so "
      "many years, with --rows and --given scenarios, and with --draws plain rows. These agree "
      "with the answers of 'risk', and take levels as it does. With --rows alone it draws from the "
      "components, which overstates how alike the variables are.",
      "  maxpca simulate model.json --years 10000 > catalogue.csv\n"
      "  maxpca simulate model.json --years 10000 --above 5y --occurrence oasis.csv > large.csv\n"
      "  maxpca simulate model.json --years 10001:20000 > second.csv\n"
      "  maxpca simulate model.json --rows 1000 --given Passau=100y > scenarios.csv",
      action_of<SimulateCommand>};
}

}  // namespace cli
