#include <utility>

#include <maxpca/data/diagnose.hpp>
#include <maxpca/data/events.hpp>

#include "commands.hpp"
#include "flags.hpp"
#include "options/analysis.hpp"
#include "summary.hpp"
#include "terminal.hpp"

namespace cli {
namespace {

class TableCommand {
 public:
  void declare(Flags& flags) {
    add(flags, options::window(window_));
    add(flags, options::side(side_));
    add(flags, options::low(low_));
    add_data_flags(flags, data_);
  }

  void run() const {
    Dataset data = data_.read();
    tell(maxpca::diagnose(data, side_, low_));
    const std::size_t told = data.notes.size();
    if (window_) data = maxpca::decluster(std::move(data), *window_, side_, low_);
    tell(data.notes, told);
    if (!data.times.empty()) {
      // The reader puts the label of an ensemble's members last.
      data.labels.erase(data.labels.begin(), data.labels.end() - (data.members.empty() ? 0 : 1));
      data.labels.insert(data.labels.begin(), {"date", maxpca::LabelKind::date, data.times.iso()});
    }
    print_dataset(data);
  }

 private:
  DataRequest data_;
  std::optional<maxpca::Duration> window_;
  maxpca::Side side_ = maxpca::AnalysisOptions().side;
  std::vector<std::string> low_;
};

}  // namespace

Command table_command() {
  return {"table",
          "Show how your files are read\nIt prints, as CSV, the table that every other subcommand "
          "would work on. Look at it and at its notes before you trust a fit.",
          "  maxpca table gauges/ --variable 00060 | head\n"
          "  maxpca table rain.nc --months 6:8 --from 1991 > summers.csv",
          action_of<TableCommand>};
}

}  // namespace cli
