#include <algorithm>
#include <iostream>

#include <maxpca/analysis/describe.hpp>
#include <maxpca/io/models/model_file.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

// A summary names only the main entries of a component: so many, down to this share of the largest.
constexpr std::size_t most_read_from = 2;
constexpr double least_read_from = 0.7;
constexpr std::size_t most_driven = 4;
constexpr double least_driven = 0.5;

class FitCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::rank(request_.options).required());
    add_file(flags, "--out", out_,
             "Save the model in this file, for 'risk', 'simulate' and others.")
        .value = "MODEL";
    for (options::Option& option : options::margins(request_.options))
      add(flags, option.needs("out"));
    add(flags, options::data_model(request_.options));
    add_json_flag(flags, json_);
    add_analysis_flags(flags, request_);
  }

  void run() const {
    if (out_) check_output_path(*out_, request_.data.paths);
    const Analysis analysis = request_.analysis();
    std::ostream& out = out_ && is_standard_output(*out_) ? std::cerr : std::cout;
    out_ ? save(analysis) : tell(analysis.early_notes_on_tails());
    if (json_) return print_json(fit_json(analysis), out);
    print_summary(analysis, out);
  }

 private:
  void save(const Analysis& analysis) const {
    const maxpca::DataModel& fitted = analysis.data_model();
    tell(analysis.notes_on_tails());
    tell(analysis.notes_on_seasons());
    write_file(*out_,
               [&] { maxpca::io::save_model(path_of(*out_), fitted, request_.options.threads); });
  }

  static void print_summary(const Analysis& analysis, std::ostream& out) {
    TextTable components("rll", {"", "read from", "drives"});
    TextTable firmness("rrl", {"", "recurs", "could as well be led by"});
    int number = 0;
    for (const maxpca::Component& component : analysis.components()) {
      components.add({std::to_string(++number),
                      largest_entries(component.read_from, most_read_from, least_read_from),
                      largest_entries(component.drives, most_driven, least_driven)});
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

Command fit_command() {
  return {"fit",
          "Find the few components of the joint extremes\nEach component is read from a few "
          "variables, and drives others. With --out it also learns the tails and the joint law, "
          "and saves the model that 'risk' and 'simulate' need.",
          "  maxpca fit floods.csv --rank 6 --threshold 10\n"
          "  maxpca fit gauges/ --window 7 --rank 3 --out model.json\n"
          "  maxpca fit rain.csv --rank 5 --na=-999 --out model.json",
          action_of<FitCommand>};
}

}  // namespace cli
