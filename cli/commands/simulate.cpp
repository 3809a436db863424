#include <iostream>
#include <optional>
#include <sstream>

#include <maxpca/io/tables/event_csv.hpp>

#include "flags.hpp"
#include "questions.hpp"
#include "spool.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

using maxpca::EventSet;
using maxpca::io::EventTable;
using maxpca::io::EventWriter;

class SimulateCommand {
 public:
  void declare(CLI::App& app) {
    add_model_argument(app, model_);
    CLI::Option* years = add_count(app, "--years", years_, "Draw a catalogue of this many years.");
    add_levels(app, "--above", options_.above,
               "Keep the events in which any of these levels is passed. The default is each "
               "variable's 1-year level.",
               true)
        ->needs(years);
    add_file(app, "--occurrence", occurrence_,
             "Also write the events' dates to this file, as the occurrence table of the "
             "Oasis loss modelling framework.")
        ->needs(years);
    CLI::Option* rows =
        add_count(app, "--rows", rows_, "Draw this many events, in place of a catalogue.")
            ->excludes(years);
    add_levels(app, "--given", given_,
               "Draw scenarios, in each of which all of these levels are passed.")
        ->needs(rows);
    add_rows_per_year_flag(app, options_.rows_per_year, "taken from the model");
    add_seed_flag(app, options_.seed);
    add_threads_flag(app, options_.threads);
  }

  void run() const {
    if (!years_ && !rows_) throw CLI::RequiredError("--years or --rows");
    if (occurrence_) check_occurrence();
    const Analysis analysis = load_analysis(model_, options_.threads);
    if (!options_.rows_per_year && !analysis.rows_per_year()) {
      if (years_) {
        throw CLI::ValidationError("--years needs --rows-per-year, since the model has no times");
      }
      refuse_years(given_);
    }
    if (years_) return print_catalogue(analysis);
    if (!given_.empty()) return print_scenarios(analysis);
    const Dataset events = analysis.simulate(*rows_, options_.seed).events;
    tell(events.notes);
    print_dataset(events);
  }

 private:
  void check_occurrence() const {
    check_output_path(*occurrence_, {model_});
    check_apart_from_output(*occurrence_);
    if (*years_ <= maxpca::io::most_occurrence_years) return;
    throw CLI::ValidationError("--occurrence takes at most " +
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
    std::optional<Spool> spool;
    if (occurrence_) spool.emplace(*occurrence_);
    analysis.catalogue(*years_, options_, [&](const EventSet& batch) {
      print_batch(catalogue, batch);
      if (!spool) return;
      occurrences(batch);
      spool->add(text.str());
      text.str("");
    });
    if (!spool) return;
    tell(maxpca::notes_on_dates(analysis.data_model()));
    spool->finish();
  }

  void print_scenarios(const Analysis& analysis) const {
    EventWriter scenarios(std::cout, EventTable::variables);
    analysis.scenarios(*rows_, given_, {options_.rows_per_year, options_.seed, options_.threads},
                       [&](const EventSet& batch) { print_batch(scenarios, batch); });
  }

  std::string model_;
  std::optional<Index> years_;
  std::optional<Index> rows_;
  std::optional<std::string> occurrence_;
  std::vector<maxpca::NamedLevel> given_;
  maxpca::CatalogueOptions options_;
};

}  // namespace

void add_simulate(CLI::App& program) {
  add_command<SimulateCommand>(
      program, "simulate",
      "Draw new events for a loss model\nWith --years it prints a catalogue of all events in so "
      "many years, and with --rows and --given it prints scenarios. Both agree with the answers of "
      "'risk', and take levels as it does. With --rows alone it draws from the components, which "
      "overstates how alike the variables are.",
      "  maxpca simulate model.json --years 10000 > catalogue.csv\n"
      "  maxpca simulate model.json --years 10000 --above 5y --occurrence oasis.csv > large.csv\n"
      "  maxpca simulate model.json --rows 1000 --given Passau=100y > scenarios.csv");
}

}  // namespace cli
