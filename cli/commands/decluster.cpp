#include <utility>

#include <maxpca/data/events.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class DeclusterCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::window(window_).required());
    add(flags, options::side(side_));
    add(flags, options::low(low_));
    add_data_flags(flags, data_);
  }

  void run() const {
    Dataset series = data_.read();
    const std::size_t told = series.notes.size();
    const Dataset events = maxpca::decluster(std::move(series), *window_, side_, low_);
    tell(events.notes, told);
    print_dataset(events);
  }

 private:
  DataRequest data_;
  std::optional<maxpca::Duration> window_;
  maxpca::Side side_ = maxpca::AnalysisOptions().side;
  std::vector<std::string> low_;
};

}  // namespace

Command decluster_command() {
  return {"decluster",
          "Turn a series into separate events\nA flood that lasts for days "
          "should count once. Each event has the largest value of each "
          "variable within its window, and is printed as a row of CSV.",
          "  maxpca decluster daily.csv --window 9 | maxpca fit - --rank 4",
          action_of<DeclusterCommand>};
}

}  // namespace cli
