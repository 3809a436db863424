#include <utility>

#include <maxpca/data/diagnose.hpp>
#include <maxpca/data/events.hpp>

#include "flags.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class TableCommand {
 public:
  void declare(CLI::App& app) {
    add_window_flag(app, window_);
    add_lower_tail_flag(app, side_);
    add_variable_flags(app, data_);
  }

  void run() const {
    Dataset data = data_.read();
    tell(maxpca::diagnose(data, side_));
    const std::size_t told = data.notes.size();
    if (window_) data = maxpca::decluster(std::move(data), *window_, side_);
    tell(data.notes, told);
    if (!data.times.empty()) data.labels = {{"date", maxpca::LabelKind::date, data.times.iso()}};
    print_dataset(data);
  }

 private:
  DataRequest data_;
  std::optional<maxpca::Duration> window_;
  maxpca::Side side_ = maxpca::Side::upper;
};

}  // namespace

void add_table(CLI::App& program) {
  add_command<TableCommand>(
      program, "table",
      "Show how your files are read\nIt prints, as CSV, the table that every other subcommand "
      "would work on. Look at it and at its notes before you trust a fit.",
      "  maxpca table gauges/ --variable 00060 | head\n"
      "  maxpca table rain.nc --months 6:8 --from 1991 > summers.csv");
}

}  // namespace cli
