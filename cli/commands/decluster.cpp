#include <utility>

#include <maxpca/data/events.hpp>

#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class DeclusterCommand {
 public:
  void declare(CLI::App& app) {
    add_window_flag(app, window_)->required();
    add_lower_tail_flag(app, side_);
    add_variable_flags(app, data_);
  }

  void run() const {
    Dataset series = data_.read();
    const std::size_t told = series.notes.size();
    const Dataset events = maxpca::decluster(std::move(series), *window_, side_);
    tell(events.notes, told);
    print_dataset(events);
  }

 private:
  DataRequest data_;
  std::optional<maxpca::Duration> window_;
  maxpca::Side side_ = maxpca::Side::upper;
};

}  // namespace

void add_decluster(CLI::App& program) {
  add_command<DeclusterCommand>(program, "decluster",
                                "Turn a series into separate events\nA flood that lasts for days "
                                "should count once. Each event has the largest value of each "
                                "variable within its window, and is printed as a row of CSV.",
                                "  maxpca decluster daily.csv --window 9 | maxpca fit - --rank 4");
}

}  // namespace cli
