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
    using maxpca::io::DateOrder;
    add_count(app, "--window", window_, "The days that one event lasts")->required();
    add_choice<DateOrder>(app, "--date-order", data_.options.date_order,
                          "For dates such as 01/02/2024",
                          {{"ymd", DateOrder::year_month_day},
                           {"dmy", DateOrder::day_month_year},
                           {"mdy", DateOrder::month_day_year}});
    add_lower_tail_flag(app, side_);
    add_variable_flags(app, data_);
  }

  void run() const {
    Dataset series = data_.read();
    const std::size_t told = series.notes.size();
    const Dataset events = maxpca::decluster(std::move(series), window_, side_);
    tell(events.notes, told);
    print_dataset(events);
  }

 private:
  DataRequest data_;
  Index window_ = 1;
  maxpca::Side side_ = maxpca::Side::upper;
};

}  // namespace

void add_decluster(CLI::App& program) {
  add_command<DeclusterCommand>(program, "decluster", "Turn a daily series into events, as CSV",
                                "  maxpca decluster daily.csv --window 9 | maxpca fit - --rank 4");
}

}  // namespace cli
