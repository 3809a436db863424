#include <string>
#include <utility>
#include <vector>

#include "commands.hpp"
#include "flags.hpp"
#include "options/decisions.hpp"
#include "options/reading.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

Json rarity_json(const maxpca::Rarity& rated) {
  const Dataset& own = rated.periods;
  Json json = {{"variables", own.names}, {"events", Json::array()}};
  for (Index i = 0; i < own.rows(); ++i) {
    const maxpca::RatedEvent& event = rated.events[static_cast<std::size_t>(i)];
    json["events"].push_back(
        {{"row", event.row},
         {"time", own.times.empty() ? Json() : Json(own.times.iso(i))},
         {"return_period", event.return_period},
         {"probability", event.probability},
         {"driver", event.driver},
         {"made_rare_by", event.variables},
         {"return_periods", json_of(Eigen::VectorXd(own.values.row(i).transpose()))}});
  }
  add_notes(json, own.notes);
  return json;
}

/// The data's labels, the figures on each event as a whole, and the variables' own return periods.
Dataset rarity_table(maxpca::Rarity rated) {
  using maxpca::LabelKind;
  Dataset table = std::move(rated.periods);
  std::vector<maxpca::LabelColumn> added{{"row", LabelKind::index, {}},
                                         {"return_period", LabelKind::text, {}},
                                         {"driver", LabelKind::text, {}},
                                         {"made_rare_by", LabelKind::text, {}}};
  for (const maxpca::RatedEvent& event : rated.events) {
    std::string names;
    for (const std::string& name : event.variables) names += (names.empty() ? "" : "; ") + name;
    added[0].cells.push_back(std::to_string(event.row + 1));
    added[1].cells.push_back(significant(event.return_period, 6));
    added[2].cells.push_back(event.driver);
    added[3].cells.push_back(names);
  }
  add_labels(table, {added.begin() + (table.labels.empty() ? 0 : 1), added.end()});
  return table;
}

class RarityCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add(flags, options::rarity(options_));
    add_json_flag(flags, json_);
    add_data_argument(flags, data_);
    add(flags, options::reading_for_model(data_.options));
  }

  void run() {
    const Analysis analysis = load_analysis(model_, options_.threads);
    if (!options_.rows_per_year && !analysis.rows_per_year())
      throw UsageError("return periods need --rows-per-year, since the model has no times");
    data_.options.model_variables = analysis.variables();
    Dataset rows = data_.read();
    const std::size_t told = rows.notes.size();
    maxpca::Rarity rated = analysis.rarity(std::move(rows), options_);
    tell(rated.periods.notes, told);
    json_ ? print_json(rarity_json(rated)) : print_dataset(rarity_table(std::move(rated)));
  }

 private:
  std::string model_;
  DataRequest data_;
  maxpca::RarityOptions options_;
  bool json_ = false;
};

}  // namespace

Command rarity_command() {
  return {"rarity",
          "Say how rare each event of a record was\nIt prints CSV with each event's return period "
          "as a whole, its driver, the variables that made it rare, and each variable's own return "
          "period in years. Events that are rated rarer than 100 years come once in 100 years.",
          "  maxpca rarity model.json gauges/ --top 10\n"
          "  maxpca rarity model.json last_week.csv --json",
          action_of<RarityCommand>};
}

}  // namespace cli
