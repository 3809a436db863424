#include <algorithm>
#include <iostream>

#include <maxpca/analysis/describe.hpp>
#include <maxpca/io/models/model_file.hpp>

#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class FitCommand {
 public:
  void declare(CLI::App& app) {
    add_rank_flag(app, request_.options.rank);
    CLI::Option* out = add_file(app, "--out", out_,
                                "Save the model in this file, for 'risk', 'simulate' and others.");
    out->type_name("MODEL");
    add_number(app, "--tail-level", request_.options.tail_level,
               "Extrapolate each variable beyond its record from the top 1/X of its values. By "
               "default that is a tenth, or less in a long record.",
               "at least 1", [](double level) { return level >= 1; })
        ->needs(out);
    add_rows_per_year_flag(app, request_.options.rows_per_year, "counted from the dates");
    add_json_flag(app, json_);
    add_analysis_flags(app, request_);
  }

  void run() const {
    if (out_) check_output_path(*out_, request_.data.paths);
    const Analysis analysis = request_.analysis();
    std::ostream& out = out_ && is_standard_output(*out_) ? std::cerr : std::cout;
    if (out_) save(analysis);
    if (json_) return print_json(fit_json(analysis), out);
    print_summary(analysis, out);
  }

 private:
  void save(const Analysis& analysis) const {
    const maxpca::DataModel& fitted = analysis.data_model();
    tell(analysis.notes_on_tails());
    write_file(*out_,
               [&] { maxpca::io::save_model(path_of(*out_), fitted, request_.options.threads); });
  }

  static void print_summary(const Analysis& analysis, std::ostream& out) {
    TextTable components("rll", {"", "read from", "drives"});
    TextTable firmness("rrl", {"", "recurs", "could as well be led by"});
    int number = 0;
    for (const maxpca::Component& component : analysis.components()) {
      components.add({std::to_string(++number), largest_entries(component.read_from, 2, 0.7),
                      largest_entries(component.drives, 4, 0.5)});
      if (!component.recurrence) continue;
      firmness.add(
          {std::to_string(number), fixed(*component.recurrence, 2),
           component.other_leaders.empty() ? "none found" : listed(component.other_leaders, 4)});
    }
    std::vector<maxpca::NamedValue> negated = analysis.by_name(-analysis.explained_by_variable());
    negated.resize(std::min<std::size_t>(negated.size(), 5));
    TextTable worst("lr", {"variable", "explained"});
    for (const maxpca::NamedValue& entry : negated) {
      worst.add({entry.variable, percent(-entry.value)});
    }
    out << describe(analysis) << "\n"
        << "Rank " << analysis.rank()
        << (analysis.options().codes == maxpca::Codes::best ? ", with least-error codes," : "")
        << " explains " << percent(analysis.explained()) << " of the extremes: loss "
        << significant(analysis.loss()) << ", against "
        << significant(analysis.measure().scales().sum()) << " with no component.\n\n"
        << "Each component is read from a few variables, and drives others by these factors.\n"
        << components;
    if (!analysis.fit().firmness.empty()) {
      out << "\nHow well each recurs in the best starts; below 0.8, another seed may change it:\n"
          << firmness;
    }
    out << "\nWorst explained:\n" << worst;
  }

  AnalysisRequest request_;
  std::optional<std::string> out_;
  bool json_ = false;
};

}  // namespace

void add_fit(CLI::App& program) {
  add_command<FitCommand>(program, "fit",
                          "Find the few drivers of the joint extremes\nEach driver is a component, "
                          "which is read from a few variables and drives others. With --out it "
                          "also saves a model, which 'risk' and 'simulate' need.",
                          "  maxpca fit floods.csv --rank 6 --threshold 10\n"
                          "  maxpca fit gauges/ --window 7 --rank 3 --out model.json\n"
                          "  maxpca fit rain.csv --rank 5 --na=-999 --out model.json");
}

}  // namespace cli
