#include <algorithm>
#include <stdexcept>

#include <maxpca/io/tables/dates.hpp>
#include <maxpca/select/decluster.hpp>

#include "flags.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

class DeclusterCommand {
 public:
  void declare(CLI::App& app) {
    using maxpca::io::DateOrder;
    add_count(app, "--window", window_, "The days that one event lasts")->required();
    add_choice<DateOrder>(app, "--date-order", order_, "For dates such as 01/02/2024",
                          {{"ymd", DateOrder::year_month_day},
                           {"dmy", DateOrder::day_month_year},
                           {"mdy", DateOrder::month_day_year}});
    add_lower_tail_flag(app, lower_tail_);
    add_variable_flags(app, source_);
  }

  void run() const {
    Table table = read_source(source_);
    const Index rows = table.values.rows();
    const double sign = lower_tail_ ? -1 : 1;
    const auto found = maxpca::decluster(sign * table.values, window_, days_of(table));

    Index covered = 0;
    for (const maxpca::EventWindow& event : found.windows) covered += event.last - event.first + 1;
    for (maxpca::io::LabelColumn& label : table.labels) {
      std::vector<std::string> at_peaks;
      for (const maxpca::EventWindow& event : found.windows) {
        at_peaks.push_back(maxpca::detail::at(label.cells, event.peak));
      }
      label.cells = std::move(at_peaks);
    }
    table.values = sign * found.events;
    tell("note", counted(table.values.rows(), "event") + " from " + counted(rows, "day") + "; " +
                     counted(rows - covered, "day") + " beside a larger event formed none");
    print_table(table);
  }

 private:
  std::vector<std::int64_t> days_of(const Table& table) const {
    const auto dates =
        std::find_if(table.labels.begin(), table.labels.end(),
                     [](const auto& label) { return label.kind == maxpca::io::LabelKind::date; });
    if (dates == table.labels.end()) {
      tell("warning", "there is no column of dates, so the rows count as consecutive days");
      return {};
    }
    std::vector<std::int64_t> days = maxpca::io::day_numbers(*dates, order_);
    bool daily = false;
    for (std::size_t row = 1; row < days.size(); ++row) {
      daily = daily || days[row] == days[row - 1] + 1;
      if (days[row] > days[row - 1]) continue;
      throw std::runtime_error(source_.name() + ": line " + std::to_string(table.lines[row]) +
                               ": " + dates->cells[row] + " is not a later day than " +
                               dates->cells[row - 1] + "; a daily series must be in order of time");
    }
    if (!daily) tell("warning", "no two rows are consecutive days, so each is an event of its own");
    return days;
  }

  TableSource source_;
  Index window_ = 1;
  std::optional<maxpca::io::DateOrder> order_;
  bool lower_tail_ = false;
};

}  // namespace

void add_decluster(CLI::App& program) {
  add_command<DeclusterCommand>(program, "decluster", "Turn a daily series into events, as CSV",
                                "  maxpca decluster daily.csv --window 9 | maxpca fit - --rank 4");
}

}  // namespace cli
