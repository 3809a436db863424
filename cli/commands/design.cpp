#include <string>
#include <vector>

#include "commands.hpp"
#include "flags.hpp"
#include "options/decisions.hpp"
#include "summary.hpp"
#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

using maxpca::DesignEvents;

Json design_json(const DesignEvents& found) {
  Json json = {{"variables", found.variables},
               {"level", found.level ? Json(*found.level) : Json()},
               {"probability", found.probability},
               {"return_period", found.return_period ? Json(*found.return_period) : Json()}};
  const Json values = json_of(found.values);
  for (std::size_t e = 0; e < found.drivers.size(); ++e)
    json["events"].push_back(
        {{"driver", found.drivers[e]}, {"weight", found.weights[e]}, {"values", values[e]}});
  add_notes(json, found.notes);
  return json;
}

Dataset design_table(const DesignEvents& found) {
  Dataset table(found.values, found.variables);
  std::vector<std::string> weights;
  weights.reserve(found.weights.size());
  for (const double weight : found.weights) weights.push_back(significant(weight, 3));
  add_labels(table, {{"driver", maxpca::LabelKind::text, found.drivers},
                     {"weight", maxpca::LabelKind::text, weights}});
  return table;
}

class DesignCommand {
 public:
  void declare(Flags& flags) {
    add_model_argument(flags, model_);
    add(flags, options::design(target_, options_));
    add_json_flag(flags, json_);
  }

  void run() const {
    if (target_.levels.empty() && target_.sum.empty() && target_.damage.empty())
      throw UsageError("a design event needs --all, --sum or --damage");
    if (target_.levels.empty() && !target_.return_period && !target_.quantile && !target_.above)
      throw UsageError("a sum or a loss needs --return-period, --quantile or --above");
    const DesignEvents found =
        load_analysis(model_, options_.threads).design_events(target_, options_);
    tell(found.notes);
    tell("note", describe(found));
    json_ ? print_json(design_json(found)) : print_dataset(design_table(found));
  }

 private:
  std::string model_;
  maxpca::DesignTarget target_;
  maxpca::DesignOptions options_;
  bool json_ = false;
};

}  // namespace

Command design_command() {
  return {"design",
          "Give the most likely way in which a level or a loss is reached\nIt prints CSV with the "
          "values of all variables: first the most likely event, and then one for each other "
          "driver that matters. A weight is the share of the events beyond the target that are of "
          "that kind. Banks call this a reverse stress test.",
          "  maxpca design model.json --all Passau=100y\n"
          "  maxpca design model.json --damage damage.csv --return-period 200\n"
          "  maxpca design model.json --sum AAPL=0.6,XOM=0.4 --quantile 0.999",
          action_of<DesignCommand>};
}

}  // namespace cli
